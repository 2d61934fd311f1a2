package io.unmix.internal.library;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells the positions of bands from a spectrum by their values alone. */
public final class Axes {
  private Axes() {}

  /** Whether values run one way, but for the few steps back between a sensor's detectors. */
  public static boolean isAxis(double[] values) {
    if (values.length < 2 || !Arrays.stream(values).allMatch(value -> value >= 0)) {
      return false;
    }
    double direction = Math.signum(values[values.length - 1] - values[0]);
    long against =
        IntStream.range(1, values.length)
            .filter(i -> direction * (values[i] - values[i - 1]) <= 0)
            .count();
    return against <= Math.min(5, values.length / 20);
  }

  /** Whether unlabelled values are spaced as bands are, which a rising spectrum is not. */
  public static boolean isRegular(double[] values) {
    if (values.length < 3) {
      return false;
    }
    double largest = values[Spectra.argmax(values)];
    // Below this, a ramp is as likely to be reflectance as micrometres.
    return (largest > 1 && isEven(values))
        || (areNanometres(values) && values.length <= 16 && values[0] <= 500 && largest >= 800);
  }

  /** Whether most steps are as long as the one before. */
  public static boolean isEven(double[] values) {
    long even =
        IntStream.range(2, values.length)
            .filter(
                i ->
                    Math.abs(values[i] - 2 * values[i - 1] + values[i - 2])
                        <= 0.11 * Math.abs(values[i] - values[i - 1]))
            .count();
    return even >= 0.7 * (values.length - 2);
  }

  /** Whether all lie where optical sensors have bands, in nanometres. */
  public static boolean areNanometres(double[] values) {
    return Arrays.stream(values).allMatch(value -> value >= 300 && value <= 15_000);
  }

  /** Whether these are wavelengths that no spectrum could be, given the peak of the others. */
  public static boolean standsOut(double[] values, double peak) {
    if (!isAxis(values) || !(peak > 0)) {
      return false;
    }
    double least = Math.min(values[0], values[values.length - 1]);
    double largest = values[Spectra.argmax(values)];
    return (least >= 200 && largest <= 30_000 && peak <= 150)
        || (values.length > 3
            && least >= 0.3
            && least < 1
            && largest > 1.55
            && largest < 2.6
            && peak <= 1);
  }

  /** Whether values that nothing else marks as wavelengths would pass for them. */
  static boolean couldBeWavelengths(double[] values) {
    return values.length > 2
        && isAxis(values)
        && (areNanometres(values) || (values.length >= 10 && values[0] >= 0.3 && isEven(values)));
  }

  /** The largest value that is not missing; 0 if none is positive. */
  public static double peak(double[] values) {
    return Arrays.stream(values).filter(value -> value < 1e30).reduce(0, Math::max);
  }

  /** How many different values there are. */
  public static long distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || Double.compare(sorted[i - 1], sorted[i]) != 0)
        .count();
  }

  /** Whether there is no fraction among them, and none is missing. */
  public static boolean isWhole(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value));
  }

  /** Whether they count from 0 or from 1. */
  public static boolean counts(double[] values) {
    return values.length > 1 && (values[0] == 0 || values[0] == 1) && areConsecutive(values);
  }

  /** Whether each is one more than the last. */
  public static boolean areConsecutive(double[] values) {
    return IntStream.range(0, values.length).allMatch(i -> values[i] == values[0] + i);
  }
}
