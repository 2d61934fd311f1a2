package io.unmix.internal.stage.transform;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.PixelView;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.option.Settings;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Pixels under a transform.
 *
 * @param places the places of the bands that it sees. The others stay zero
 */
public record TransformedPixels(Pixels source, Transform transform, int[] places)
    implements PixelView {
  /**
   * Under the transform that some settings choose, with all bands but some that are zero in every
   * pixel.
   */
  public static TransformedPixels of(Pixels source, Settings settings, int[] silenced) {
    int[] places =
        IntStream.range(0, source.bands())
            .filter(band -> Arrays.binarySearch(silenced, band) < 0)
            .toArray();
    return new TransformedPixels(
        source, Transform.of(settings, source.bandSet().using(source.numbersOf(places))), places);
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
    return mapped(source.blocks(), transform, places);
  }

  @Override
  public Blocks<PixelBlock> every(int stride) {
    return mapped(source.every(stride), transform, places);
  }
}
