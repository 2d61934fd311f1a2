package io.unmix.internal.evaluation;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;

/** A first look at a reference's values and an image's beside them, which shows what they mean. */
final class ReferenceSurvey implements Overlay.Sums<ReferenceSurvey> {
  /** A modelled fraction may pass one by this much and still be scored. */
  static final double MOST = 1.2;

  /** From here on, a value is no overshoot but a mark, or on another scale. */
  private static final double NO_FRACTION = 2;

  /** Abundances above this are amounts, and so are the values that they are compared with. */
  private static final double AMOUNT = 5;

  private static final int SAMPLE = 4000;

  private final PlaceSample sample;
  private final double[] lowest;
  private final double[] highest;
  private long places;
  private long mappedWhole;
  private double largestMapped;

  private ReferenceSurvey(int size, PlaceSample sample) {
    this.sample = sample;
    lowest = Spectra.filled(size, Double.POSITIVE_INFINITY);
    highest = Spectra.filled(size, Double.NEGATIVE_INFINITY);
  }

  /** Goes through the places of a reference with so many columns. */
  static ReferenceSurvey of(Overlay places, int size) {
    PlaceSample sample = new PlaceSample(SAMPLE);
    return places.gather(() -> new ReferenceSurvey(size, sample));
  }

  @Override
  public void accept(Pairs run) {
    places += run.count();
    sample.offer(run, run.truth());
    for (int c = 0; c < lowest.length; c++) {
      lowest[c] = -largest(-lowest[c], -1, run.truth()[c], run.count());
      highest[c] = largest(highest[c], 1, run.truth()[c], run.count());
    }
    for (double[] band : run.values()) {
      largestMapped = largest(largestMapped, 1, band, run.count());
    }
    for (double total : run.sum(run.values())) {
      mappedWhole += Math.abs(total - 1) < 1e-3 ? 1 : 0;
    }
  }

  /** The largest of a start and of some values times a sign. */
  private static double largest(double start, int sign, double[] values, int count) {
    double largest = start;
    for (int p = 0; p < count; p++) {
      if (sign * values[p] > largest) {
        largest = sign * values[p];
      }
    }
    return largest;
  }

  @Override
  public ReferenceSurvey merge(ReferenceSurvey later) {
    places += later.places;
    mappedWhole += later.mappedWhole;
    largestMapped = Math.max(largestMapped, later.largestMapped);
    Arrays.setAll(lowest, c -> Math.min(lowest[c], later.lowest[c]));
    Arrays.setAll(highest, c -> Math.max(highest[c], later.highest[c]));
    return this;
  }

  long places() {
    return places;
  }

  /** The reference's values at places that are drawn evenly. */
  List<double[]> sample() {
    return sample.rows();
  }

  AbundanceUnit unitOfImage() {
    return new AbundanceUnit((double) mappedWhole >= 0.9 * (double) places, largestMapped);
  }

  /** Whether a column is anywhere not zero. */
  boolean occurs(int column) {
    return highest[column] > 0;
  }

  /** The factor from some columns to a unit. Refuses values that mean something else. */
  double scale(int[] classes, AbundanceUnit unit, Location file) {
    double largest = Arrays.stream(classes).mapToDouble(c -> highest[c]).max().orElse(0);
    double least = Arrays.stream(classes).mapToDouble(c -> lowest[c]).min().orElse(0);
    // Most values decide, so that a stray one cannot turn fractions into percentages.
    int votes =
        sample().stream()
            .mapToDouble(row -> Arrays.stream(classes).mapToDouble(c -> row[c]).max().orElse(0))
            .mapToInt(most -> most <= 0 ? 0 : most > 1.5 ? 1 : -1)
            .sum();
    boolean percent =
        votes > 0 && (unit.fractions() || (largest > AMOUNT && unit.largest() <= AMOUNT));
    double scale = percent ? 0.01 : 1;
    // A modelled reference may dip below zero, but not as far as the usual marks of missing values.
    if (least == -1 || least < (percent ? -50 : -0.5 * Math.max(1, largest))) {
      throw neither(least, file);
    }
    if (percent || unit.fractions()
        ? scale * largest >= NO_FRACTION
        : largest > AMOUNT && unit.largest() <= NO_FRACTION) {
      throw neither(largest, file);
    }
    return scale;
  }

  static BadInputException neither(double value, Location file) {
    return file.refuse(
        "it holds the value "
            + Words.rounded(value, 6)
            + ", which is neither a fraction nor a percentage. Declare an image's scale or no-data value with gdal_edit, and leave a missing value of a table empty");
  }
}
