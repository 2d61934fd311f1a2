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

  /**
   * Whether values that run one way are spaced as a sensor's bands are. A rising spectrum levels
   * off, and one of reflectances stays under 1.
   */
  public static boolean areSpacedAsBands(double[] values) {
    boolean multispectral =
        values.length <= 16 && areNanometres(values) && values[0] <= 500 && peak(values) >= 800;
    return values.length > 2
        && peak(values) > 1
        && (multispectral || (isEven(values) && (stepsAgree(values, 0.5) || spanSunlight(values))));
  }

  /**
   * Whether no spectrum could have these values beside some others. They run one way, and show two
   * of three marks: the range of reflected sunlight, equal steps, and a size unlike the others'.
   */
  public static boolean canOnlyBeWavelengths(double[] values, double[][] others) {
    double[] peaks =
        Arrays.stream(others).mapToDouble(Axes::peak).filter(p -> p > 0).sorted().toArray();
    if (!isAxis(values) || peaks.length == 0) {
      return false;
    }
    // Most of the others stay under this. A total or a further axis need not.
    double usual = peaks[(peaks.length - 1) * 2 / 3];
    boolean equal = values.length > 3 && peak(values) > 1 && stepsAgree(values, 0.01);
    boolean unlike =
        standsOut(values, usual)
            || (usual <= 2
                && (peak(values) > 200 || (equal && peak(values) > 2 && peak(values) < 2.6)))
            || (isEven(values)
                && !isWhole(values)
                && Arrays.stream(others).allMatch(Axes::isWhole));
    return (unlike && usual <= 2)
        || (unlike ? equal || spanSunlight(values) : equal && spanSunlight(values));
  }

  /** Whether values that run one way are micrometres: in equal steps, or dwarfed by the others. */
  public static boolean areMicrometres(double[] values, double[][] others) {
    return values.length > 3
        && peak(values) < 100
        && spanSunlight(values)
        && ((values.length > 16 && stepsAgree(values, 0.01))
            || (others.length > 0
                && Arrays.stream(others).allMatch(other -> peak(other) > 3 * peak(values))));
  }

  /** Whether they start in the blue and end by the short-wave infrared, in nm or µm. */
  public static boolean spanSunlight(double[] values) {
    double factor = peak(values) < 100 ? 1000 : 1;
    return factor * least(values) >= 300
        && factor * least(values) <= 500
        && factor * peak(values) <= 2600;
  }

  /** Whether nine steps in ten differ from the median step by at most some share of it. */
  private static boolean stepsAgree(double[] values, double share) {
    double[] steps =
        IntStream.range(1, values.length)
            .mapToDouble(i -> values[i] - values[i - 1])
            .sorted()
            .toArray();
    double median = steps[steps.length / 2];
    return Arrays.stream(steps)
            .filter(step -> Math.abs(step - median) <= share * Math.abs(median))
            .count()
        >= 0.9 * steps.length;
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

  /** The smallest value; 0 if there is none. */
  public static double least(double[] values) {
    return Arrays.stream(values).min().orElse(0);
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
