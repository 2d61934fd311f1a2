package io.unmix.internal.math.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Order statistics by Hoare's selection. The JDK's sort takes longer to compile than a job spends
 * in it.
 */
public final class Ranks {
  private Ranks() {}

  /** The value that sorting would put at some place. It reorders the values. */
  public static double select(double[] values, int place) {
    int low = 0;
    int high = values.length - 1;
    while (low < high) {
      int border = partition(values, low, high);
      if (place <= border) {
        high = border;
      } else {
        low = border + 1;
      }
    }
    return values[place];
  }

  /** The value below which a share of some values lies; 0 if there are none. It reorders them. */
  public static double quantile(double[] values, double share) {
    return values.length == 0 ? 0 : select(values, (int) (share * (values.length - 1)));
  }

  /** The middle value, or the greater of two. It leaves the values as they are. */
  public static double median(double[] values) {
    return select(values.clone(), values.length / 2);
  }

  /** The least difference between two of some values; 0 if there is none. It reorders them. */
  public static double step(double[] values) {
    Arrays.sort(values);
    return IntStream.range(1, values.length)
        .mapToDouble(i -> values[i] - values[i - 1])
        .filter(step -> step > 0)
        .min()
        .orElse(0);
  }

  /** Returns a place before the last, up to which no value is greater than any after it. */
  private static int partition(double[] values, int low, int high) {
    // A place that follows no pattern of the data, so that ordinary orders do not take quadratic
    // time.
    swap(
        values,
        low,
        low + (int) ((0x9e3779b97f4a7c15L * (low + 31L * high) >>> 33) % (high - low + 1)));
    double pivot = values[low];
    int left = low - 1;
    int right = high + 1;
    while (true) {
      do {
        left++;
      } while (Double.compare(values[left], pivot) < 0);
      do {
        right--;
      } while (Double.compare(values[right], pivot) > 0);
      if (left >= right) {
        return right;
      }
      swap(values, left, right);
    }
  }

  private static void swap(double[] values, int one, int other) {
    double first = values[one];
    values[one] = values[other];
    values[other] = first;
  }
}
