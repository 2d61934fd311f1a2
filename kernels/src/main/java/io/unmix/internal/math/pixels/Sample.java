package io.unmix.internal.math.pixels;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A seeded random sample of the valid, nonzero pixels, whose size does not grow with the image. A
 * small image is its own sample.
 *
 * @param rows one spectrum per row, in the order of the image
 * @param population an estimate of the pixels that it was drawn from
 */
public record Sample(double[][] rows, long population) {
  private static final int MOST_PIXELS = 1 << 15;
  private static final int MOST_VALUES = 1 << 23;

  /** It is drawn from at least this many runs of pixels. */
  private static final int LEAST_RUNS = 64;

  private static final int WIDEST_STRIDE = 128;

  private record Drawn(List<PickedRows> parts, int size, long nonzero) implements Serializable {
    Drawn merge(Drawn later) {
      return new Drawn(
          Streams.append(parts, later.parts), size + later.size, nonzero + later.nonzero);
    }
  }

  /** Draws the sample in one pass, or in more if most of the image is invalid. */
  public static Sample draw(Pixels pixels, long seed) {
    double wanted = Math.min(MOST_PIXELS, MOST_VALUES / pixels.bands());
    double rate = wanted / (double) pixels.count();
    // Odd, so that it does not fall in step with the lines of an image whose width is a power of 2.
    int thinning = (int) Math.min(WIDEST_STRIDE, pixels.runs() / LEAST_RUNS) | 1;
    Drawn drawn = atRate(pixels.every(thinning), rate * thinning, seed);
    long population = drawn.nonzero * thinning;
    if (drawn.size < wanted / 3 && thinning > 1) {
      drawn = atRate(pixels.blocks(), rate, seed);
      population = drawn.nonzero;
    }
    if (drawn.size < Math.min(wanted / 3, (double) drawn.nonzero)) {
      drawn = atRate(pixels.blocks(), wanted / (double) drawn.nonzero, seed);
    }
    return new Sample(
        drawn.parts.stream().flatMap(part -> Arrays.stream(part.rows())).toArray(double[][]::new),
        population);
  }

  private static Drawn atRate(Blocks<PixelBlock> blocks, double rate, long seed) {
    long stream = new SplittableRandom(seed).nextLong();
    return blocks.aggregate(partition -> fold(partition, rate, stream), Drawn::merge);
  }

  private static Drawn fold(Iterator<PixelBlock> blocks, double rate, long stream) {
    Drawn all = new Drawn(new ArrayList<>(), 0, 0);
    while (blocks.hasNext()) {
      all = all.merge(drawFrom(blocks.next(), rate, stream));
    }
    return all;
  }

  private static Drawn drawFrom(PixelBlock block, double rate, long stream) {
    int[] places = new int[block.pixels()];
    int size = 0;
    long nonzero = 0;
    for (int p = 0; p < places.length; p++) {
      if (block.isNonzero(p)) {
        nonzero++;
        places[size] = p;
        size += new SplittableRandom(stream + block.firstPixel() + p).nextDouble() < rate ? 1 : 0;
      }
    }
    return new Drawn(
        size == 0 ? List.of() : List.of(block.values().pick(Arrays.copyOf(places, size))),
        size,
        nonzero);
  }
}
