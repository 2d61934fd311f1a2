package io.unmix.internal.stage.transform;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.option.Settings;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Pixels under a transform.
 *
 * @param lit the places of the bands that it sees. The others stay zero
 */
public record TransformedPixels(Pixels measured, Transform transform, int[] lit) implements Pixels {
  /**
   * Under the transform that some settings choose, with all bands but some that are zero in every
   * pixel.
   */
  public static TransformedPixels of(Pixels measured, Settings settings, int[] silenced) {
    int[] lit =
        IntStream.range(0, measured.bands())
            .filter(band -> Arrays.binarySearch(silenced, band) < 0)
            .toArray();
    return new TransformedPixels(
        measured, Transform.of(settings, measured.bandSet().using(measured.numbersOf(lit))), lit);
  }

  /** Whether it divides each pixel by its continuum. */
  public boolean removesContinuum() {
    return transform instanceof Continuum;
  }

  /** The bands that it sees. */
  public BandSet litBands() {
    return bandSet().using(numbersOf(lit));
  }

  /** Transforms spectra, one per row, as it does the pixels. */
  public double[][] apply(double[][] spectra) {
    return spectra.length == 0
        ? spectra
        : Spectra.transpose(apply(transform, lit, PixelBlock.of(0, spectra)).planes());
  }

  private static PixelBlock apply(Transform transform, int[] lit, PixelBlock block) {
    if (lit.length == block.values().bands()) {
      return transform.apply(block);
    }
    double[][] some = transform.apply(block.with(block.values().on(lit))).planes();
    double[][] all = new double[block.values().bands()][];
    Arrays.fill(all, new double[block.pixels()]);
    for (int place = 0; place < lit.length; place++) {
      all[lit[place]] = some[place];
    }
    return new PixelBlock(block.firstPixel(), all, block.valid());
  }

  private static Blocks<PixelBlock> mapped(
      Blocks<PixelBlock> blocks, Transform transform, int[] lit) {
    return blocks.map(block -> apply(transform, lit, block));
  }

  @Override
  public Blocks<PixelBlock> blocks() {
    return mapped(measured.blocks(), transform, lit);
  }

  @Override
  public Blocks<PixelBlock> every(int stride) {
    return mapped(measured.every(stride), transform, lit);
  }

  @Override
  public long count() {
    return measured.count();
  }

  @Override
  public BandSet bandSet() {
    return measured.bandSet();
  }

  @Override
  public int parallelism() {
    return measured.parallelism();
  }

  @Override
  public BadInputException refuse(String cause) {
    return measured.refuse(cause);
  }
}
