package io.unmix.internal.stage.training;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.learning.Folds;
import io.unmix.internal.method.learning.Learner;
import io.unmix.internal.text.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pixels whose fractions are known, in a random order.
 *
 * @param name what a message calls their source
 * @param census whether that is a map, which shows a class to be absent where plots may miss it
 */
public record TrainingSet(String name, List<String> classes, List<Plot> plots, boolean census) {
  public static final int MOST_CLASSES = 64;

  /** Fractions that were rounded may miss the whole by this much. */
  public static final double ROUNDING = 0.05;

  private static final int MOST_PLOTS = 10_000;
  private static final int MOST_VALUES = 1 << 22;

  /** A pixel is pure if one class has this share of it. */
  private static final double PURE = 0.98;

  /**
   * One pixel, or the mean of those of a plot.
   *
   * @param place two coordinates, in which neighbours are near
   */
  public record Plot(double[] spectrum, double[] fractions, double[] place)
      implements Serializable {
    /** Whether no fraction is negative and their sum is one, but for rounding. */
    public boolean addsUp() {
      return Math.abs(Spectra.total(fractions) - 1) <= ROUNDING + 1e-6
          && Arrays.stream(fractions).allMatch(fraction -> fraction >= -ROUNDING);
    }

    /** This plot with fractions that add up to exactly one. */
    public Plot rescaled() {
      double[] shares = Spectra.clipped(fractions);
      return new Plot(spectrum, Spectra.scaled(shares, 1 / Spectra.total(shares)), place);
    }

    boolean isPure() {
      return fractions[Spectra.argmax(fractions)] >= PURE;
    }
  }

  /** Refuses classes that no map can have, and fractions that do not add up. */
  public TrainingSet {
    if (classes.size() < 2 || classes.size() > MOST_CLASSES) {
      throw new BadInputException(
          "%s: it has %s class(es), and a map of fractions needs from 2 to %s. %s"
              .formatted(
                  name,
                  classes.size(),
                  MOST_CLASSES,
                  classes.size() < 2 ? "Add a class for the rest of the ground" : "Group them"));
    }
    List<Plot> wrong = plots.stream().filter(plot -> !plot.addsUp()).toList();
    if (!wrong.isEmpty()) {
      throw new BadInputException(
          "%s: the fractions do not add up in %s of its %s plots, as in %s for %s. Each must be 0 or more, and their sum within 5%% of the whole"
              .formatted(
                  name,
                  wrong.size(),
                  plots.size(),
                  Arrays.stream(wrong.get(0).fractions).mapToObj(f -> Words.rounded(f, 3)).toList(),
                  classes));
    }
    plots = plots.stream().map(Plot::rescaled).toList();
  }

  /** How many pixels of so many bands are drawn. More would not improve the map. */
  public static int mostPlots(int bands) {
    return Math.min(MOST_PLOTS, MOST_VALUES / bands);
  }

  /** One spectrum for each plot. */
  public double[][] spectra() {
    return plots.stream().map(Plot::spectrum).toArray(double[][]::new);
  }

  /** By plot, the fractions of the classes with these numbers. */
  public double[][] fractions(int[] order) {
    return Spectra.columns(plots.stream().map(Plot::fractions).toArray(double[][]::new), order);
  }

  /** The strips that are held out in turn. Refuses too few places. */
  public Folds folds() {
    Folds folds = Folds.across(plots.stream().map(Plot::place).toArray(double[][]::new));
    if (folds.places() < Learner.LEAST_PLACES) {
      throw refusal(
          "it gives fractions for only %s place(s) on valid pixels, and learning needs at least %s. Add plots; 50 or more are better"
              .formatted(folds.places(), Learner.LEAST_PLACES));
    }
    return folds;
  }

  /** Whether any plot holds a class. */
  public boolean holds(int index) {
    return plots.stream().anyMatch(plot -> plot.fractions[index] > 0);
  }

  /**
   * Whether 99 in 100 are pure, and some of each class that is met. The rest are then the rims of
   * polygons that happen to touch.
   */
  public boolean isPure() {
    return 100 * plots.stream().filter(Plot::isPure).count() >= 99L * plots.size()
        && IntStream.range(0, classes.size())
            .allMatch(c -> !holds(c) || pure(c).findAny().isPresent());
  }

  /** The spectra of a class's pure pixels. */
  public Stream<double[]> pure(int index) {
    return plots.stream().filter(plot -> plot.fractions[index] >= PURE).map(Plot::spectrum);
  }

  /** An exception that names their source and what is wrong. */
  public BadInputException refusal(String cause) {
    return new BadInputException(name + ": " + cause);
  }
}
