package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/**
 * A block's preview colours and sampled pixels, kept for the report and the verdict.
 *
 * @param colours what a report shows of it
 * @param places those of its valid pixels that belong to a small, even sample of the image
 * @param spectra theirs
 */
public record BlockSample(double[] colours, int[] places, double[][] spectra)
    implements Serializable {
  static final BlockSample NONE = new BlockSample(new double[0], new int[0], new double[0][]);

  private static final long MOST_SPECTRA = 2000;
  private static final long MOST_VALUES = 400_000;

  /** Keeps one pixel at random from each of some equal stretches of the image. */
  public static Blocks.Step<PixelBlock, BlockSample> of(
      Pixels pixels, Blocks.Step<PixelBlock, double[]> colours) {
    long stretch = stretch(pixels.count(), pixels.bands());
    return block -> {
      int[] places = places(block, stretch);
      return new BlockSample(
          colours.apply(block),
          places,
          Arrays.stream(places).mapToObj(block::spectrum).toArray(double[][]::new));
    };
  }

  /** Of so many pixels, one in how many makes a full sample. */
  public static long stretch(long pixels, int bands) {
    return Math.max(0, pixels - 1) / Math.max(1, Math.min(MOST_SPECTRA, MOST_VALUES / bands)) + 1;
  }

  /** The valid pixels of a block among those that are drawn, one from each stretch of the image. */
  public static int[] places(PixelBlock block, long stretch) {
    long first = block.firstPixel();
    return LongStream.rangeClosed(first / stretch, (first + block.pixels() - 1) / stretch)
        .map(index -> index * stretch + new SplittableRandom(index).nextLong(stretch) - first)
        .filter(place -> place >= 0 && place < block.pixels() && block.valid()[(int) place])
        .mapToInt(place -> (int) place)
        .toArray();
  }
}
