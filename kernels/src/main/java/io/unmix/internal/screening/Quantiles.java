package io.unmix.internal.screening;

import io.unmix.internal.linalg.Ranks;
import java.util.stream.IntStream;

/** Order statistics of a sample, which its defects do not move. */
final class Quantiles {
  private static final double GOLDEN = 0.6180339887498949;

  private Quantiles() {}

  /** The value below which a share of some values lies; 0 if there are none. It reorders them. */
  static double of(double[] values, double share) {
    return values.length == 0 ? 0 : Ranks.select(values, (int) (share * (values.length - 1)));
  }

  /** At most so many rows, at steps that do not fall in with the columns of an image. */
  static double[][] scattered(double[][] rows, int count) {
    return rows.length <= count
        ? rows
        : IntStream.range(0, count)
            .mapToObj(i -> rows[(int) ((i + i * GOLDEN % 1) * rows.length / count)])
            .toArray(double[][]::new);
  }
}
