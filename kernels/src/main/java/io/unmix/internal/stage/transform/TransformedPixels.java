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
 * @param places the places of the bands that it sees. The others stay zero
 */
public record TransformedPixels(Pixels measured, Transform transform, int[] places)
    implements Pixels {
  /**
   * Under the transform that some settings choose, with all bands but some that are zero in every
   * pixel.
   */
  public static TransformedPixels of(Pixels measured, Settings settings, int[] silenced) {
    int[] places =
        IntStream.range(0, measured.bands())
            .filter(band -> Arrays.binarySearch(silenced, band) < 0)
            .toArray();
    return new TransformedPixels(
        measured,
        Transform.of(settings, measured.bandSet().using(measured.numbersOf(places))),
        places);
  }

  /** Whether it divides each pixel by its continuum. */
  public boolean removesContinuum() {
    return transform instanceof Continuum;
  }

  /** The bands that it sees. */
  public BandSet transformedBands() {
    return bandSet().using(numbersOf(places));
  }

  /** Transforms spectra, one per row, as it does the pixels. */
  public double[][] apply(double[][] spectra) {
    return spectra.length == 0
        ? spectra
        : Spectra.transpose(apply(transform, places, PixelBlock.of(0, spectra)).planes());
  }

  private static PixelBlock apply(Transform transform, int[] places, PixelBlock block) {
    if (places.length == block.values().bands()) {
      return transform.apply(block);
    }
    double[][] some = transform.apply(block.with(block.values().on(places))).planes();
    double[][] all = new double[block.values().bands()][];
    Arrays.fill(all, new double[block.pixels()]);
    for (int place = 0; place < places.length; place++) {
      all[places[place]] = some[place];
    }
    return new PixelBlock(block.firstPixel(), all, block.valid());
  }

  private static Blocks<PixelBlock> mapped(
      Blocks<PixelBlock> blocks, Transform transform, int[] places) {
    return blocks.map(block -> apply(transform, places, block));
  }

  @Override
  public Blocks<PixelBlock> blocks() {
    return mapped(measured.blocks(), transform, places);
  }

  @Override
  public Blocks<PixelBlock> every(int stride) {
    return mapped(measured.every(stride), transform, places);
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
