package io.unmix.internal.scene;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The stored numbers of one band that are no measurements.
 *
 * @param markers the numbers that mark a missing value, as they compare once stored
 * @param least the smallest valid number
 * @param most the largest valid number
 */
public record Missing(double[] markers, double least, double most) implements Serializable {
  /** Every number is a measurement. */
  public static final Missing NONE = marked();

  /** All numbers but these are valid; NaN among them is passed over. */
  public static Missing marked(double... markers) {
    return new Missing(new double[0], Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
        .plus(markers);
  }

  /** A copy with further markers. */
  public Missing plus(double... more) {
    return new Missing(
        DoubleStream.concat(Arrays.stream(markers), Arrays.stream(more))
            .filter(marker -> !Double.isNaN(marker))
            .distinct()
            .toArray(),
        least,
        most);
  }

  /** The valid range alone. */
  public Missing range() {
    return new Missing(new double[0], least, most);
  }

  /** The valid range of some bands, if they all have the same and no markers. */
  static Optional<Missing> sharedRange(List<Missing> byBand, int[] bands) {
    Missing first = byBand.isEmpty() || bands.length == 0 ? NONE : byBand.get(bands[0]);
    return byBand.isEmpty()
            || Arrays.stream(bands)
                .mapToObj(byBand::get)
                .allMatch(
                    own ->
                        own.markers.length == 0
                            && own.least == first.least
                            && own.most == first.most)
        ? Optional.of(first)
        : Optional.empty();
  }

  /** Whether any number is missing. */
  boolean any() {
    return markers.length > 0 || Double.isFinite(least) || Double.isFinite(most);
  }

  /** Replaces the missing ones among some numbers by NaN. */
  public void erase(double[] values, int from, int count) {
    for (int i = from; i < from + count; i++) {
      boolean missing = values[i] < least || values[i] > most;
      for (double marker : markers) {
        missing |= values[i] == marker;
      }
      values[i] = missing ? Double.NaN : values[i];
    }
  }
}
