package io.unmix.internal.math.linalg;

import java.util.stream.IntStream;

/**
 * Standard deviations of abundances from the errors at held-out pixels. A deviation is its class's
 * spread times a difficulty that follows from the estimate. Nine held-out errors in ten were within
 * 1.645 deviations, as they would be if they were normal.
 */
public final class Conformal {
  private static final double COVERED = 0.9;
  private static final double NORMAL_QUANTILE = 1.6448536269514722;

  private Conformal() {}

  /** By class, from the true and the estimated abundances of some pixels. */
  public static double[] spreads(double[][] truth, double[][] mapped) {
    double[] ones = Spectra.filled(truth[0].length, 1);
    double[][] difficulties = Spectra.map(mapped, pixel -> deviations(ones, pixel));
    double[] spreads = new double[ones.length];
    for (int c = 0; c < spreads.length; c++) {
      int own = c;
      double[] errors =
          IntStream.range(0, truth.length)
              .mapToDouble(i -> Math.abs(mapped[i][own] - truth[i][own]) / difficulties[i][own])
              .toArray();
      spreads[c] = quantile(errors, COVERED) / NORMAL_QUANTILE;
    }
    return spreads;
  }

  /** Those of abundances that are given by pixel, then class. */
  public static double[] deviations(double[] spreads, double[] abundances) {
    double[] deviations = new double[abundances.length];
    for (int first = 0; first < abundances.length; first += spreads.length) {
      double total = 0;
      for (int c = 0; c < spreads.length; c++) {
        total += abundances[first + c];
      }
      // Mixed pixels are harder than pure ones. For a fraction f, this is 0.1 + sqrt(f (1 - f)).
      double floor = 0.1 * (total > 0 ? total : 1);
      for (int c = 0; c < spreads.length; c++) {
        double own = abundances[first + c];
        deviations[first + c] = spreads[c] * (floor + Math.sqrt(Math.max(0, own * (total - own))));
      }
    }
    return deviations;
  }

  /** A further such value stays within this with at least that chance. */
  public static double quantile(double[] values, double share) {
    int count = values.length;
    return Ranks.select(values, Math.min(count, (int) Math.ceil(share * (count + 1))) - 1);
  }
}
