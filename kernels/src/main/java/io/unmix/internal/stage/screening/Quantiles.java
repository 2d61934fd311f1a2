package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Order statistics of a sample, which its defects do not move. */
final class Quantiles {
  private static final double GOLDEN = 0.6180339887498949;

  private Quantiles() {}

  /** The value below which a share of some values lies; 0 if there are none. It reorders them. */
  static double of(double[] values, double share) {
    return values.length == 0 ? 0 : Ranks.select(values, (int) (share * (values.length - 1)));
  }

  /** The least difference between two of some values; 0 if there is none. It reorders them. */
  static double step(double[] values) {
    Arrays.sort(values);
    return IntStream.range(1, values.length)
        .mapToDouble(i -> values[i] - values[i - 1])
        .filter(step -> step > 0)
        .min()
        .orElse(0);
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
