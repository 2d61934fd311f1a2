package io.unmix.internal.evaluation;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A first look at a reference's values and the maps' beside them, which shows what they mean. */
final class ReferenceSurvey implements Reference.Pairs {
  /** A modelled fraction may pass one by this much and still be scored. */
  static final double MOST = 1.2;

  /** From here on, a value is no overshoot but a mark, or on another scale. */
  private static final double NO_FRACTION = 2;

  /** Abundances above this are amounts, and so are the values that they are compared with. */
  private static final double AMOUNT = 5;

  private static final int SAMPLE = 4000;

  private final List<double[]> sample = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private final List<DoubleSummaryStatistics> columns;
  private long places;
  private long mappedWhole;
  private double largestMapped;

  ReferenceSurvey(int size) {
    columns = Stream.generate(DoubleSummaryStatistics::new).limit(size).toList();
  }

  @Override
  public void take(double[] truth, double[] mapped) {
    long slot = random.nextLong(++places);
    if (places <= SAMPLE) {
      sample.add(truth);
    } else if (slot < SAMPLE) {
      sample.set((int) slot, truth);
    }
    for (int c = 0; c < truth.length; c++) {
      columns.get(c).accept(truth[c]);
    }
    mappedWhole += Math.abs(Spectra.total(mapped) - 1) < 1e-3 ? 1 : 0;
    largestMapped = Math.max(largestMapped, mapped[Spectra.argmax(mapped)]);
  }

  long places() {
    return places;
  }

  /** The reference's values at places that are drawn evenly. */
  List<double[]> sample() {
    return sample;
  }

  boolean mapsFractions() {
    return (double) mappedWhole >= 0.9 * (double) places;
  }

  /** Whether a column is anywhere not zero. */
  boolean occurs(int column) {
    return columns.get(column).getMax() > 0;
  }

  /** The factor from some columns to the maps' unit. Refuses values that mean something else. */
  double scale(int[] classes, Location file) {
    double largest =
        Arrays.stream(classes).mapToDouble(c -> columns.get(c).getMax()).max().orElse(0);
    double least = Arrays.stream(classes).mapToDouble(c -> columns.get(c).getMin()).min().orElse(0);
    // Most values decide, so that a stray one cannot turn fractions into percentages.
    int votes =
        sample.stream()
            .mapToDouble(row -> Arrays.stream(classes).mapToDouble(c -> row[c]).max().orElse(0))
            .mapToInt(most -> most <= 0 ? 0 : most > 1.5 ? 1 : -1)
            .sum();
    boolean percent =
        votes > 0 && (mapsFractions() || (largest > AMOUNT && largestMapped <= AMOUNT));
    double scale = percent ? 0.01 : 1;
    // A modelled reference may dip below zero, but not as far as the usual marks of missing values.
    if (least == -1 || least < (percent ? -50 : -0.5 * Math.max(1, largest))) {
      throw neither(least, file);
    }
    if (holdsFractions(scale)
        ? scale * largest >= NO_FRACTION
        : largest > AMOUNT && largestMapped <= NO_FRACTION) {
      throw neither(largest, file);
    }
    return scale;
  }

  /** Whether the reference's values cannot be much above one, under a {@link #scale}. */
  boolean holdsFractions(double scale) {
    return scale != 1 || mapsFractions();
  }

  static BadInputException neither(double value, Location file) {
    return file.refuse(
        "it holds the value "
            + Words.rounded(value, 6)
            + ", which is neither a fraction nor a percentage. Declare an image's scale or no-data value with gdal_edit, and leave a missing value of a table empty");
  }
}
