package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The nearest nonnegative unimodal vector, over all positions of the peak, in linear time (after
 * Bro and Sidiropoulos). Pooling adjacent violators gives the best rising fit of every prefix; the
 * same from the other end gives the best falling fit of every suffix.
 */
final class UnimodalRegression {
  private UnimodalRegression() {}

  static double[] fit(double[] target) {
    int length = target.length;
    double[] reversed = reversed(target);
    double[] rising = pool(target, length, new double[length]);
    double[] falling = pool(reversed, length, new double[length]);
    int split = Spectra.argmax(Spectra.sum(rising, reversed(falling)));
    double[] result = new double[length];
    pool(reversed, length - split, result);
    result = reversed(result);
    pool(target, split, result);
    return result;
  }

  private static double[] reversed(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[values.length - 1 - i])
        .toArray();
  }

  /** Writes the rising fit of a prefix; returns the squared norm of that of each shorter one. */
  private static double[] pool(double[] target, int length, double[] fit) {
    double[] gains = new double[length + 1];
    int[] starts = new int[length + 1];
    double[] sums = new double[length];
    int pools = 0;
    for (int i = 0; i < length; i++) {
      int start = i;
      double sum = target[i];
      while (pools > 0 && sums[pools - 1] / (start - starts[pools - 1]) >= sum / (i + 1 - start)) {
        start = starts[--pools];
        sum += sums[pools];
      }
      starts[pools] = start;
      sums[pools++] = sum;
      gains[i + 1] = gains[start] + (sum > 0 ? sum * sum / (i + 1 - start) : 0);
    }
    starts[pools] = length;
    for (int k = 0; k < pools; k++) {
      Arrays.fill(
          fit, starts[k], starts[k + 1], Math.max(0, sums[k] / (starts[k + 1] - starts[k])));
    }
    return gains;
  }
}
