package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The residual of the pixels that decide whether a map is right. They are without a dark
 * background, which is nothing but noise, and without the few that fit worst.
 *
 * @param members their places in the refit
 * @param norm their root-mean-square norm
 * @param error relative to their norm
 * @param binnedError the same on the binned bands
 * @param bias the same for their mean, in which noise cancels
 * @param smoothness the correlation of neighbouring bands, which is near 0 for noise
 * @param kurtosis 3 for normal noise, more for photon noise, and 1.8 for random bytes; NaN if the
 *     values are too few
 * @param photon the value of one count, if the residual is what counting would leave; else 0
 */
record Foreground(
    int[] members,
    double norm,
    double error,
    double binnedError,
    double bias,
    double smoothness,
    double kurtosis,
    double photon) {
  /** A pixel is background unless its squared norm is this many times the usual squared error. */
  private static final double ABOVE_NOISE = 4;

  private static final int LEAST_PIXELS = 30;
  private static final double WORST_SHARE = 0.05;
  private static final int EXAMINED_PIXELS = 200;
  private static final int LEAST_VALUES = 1000;

  /** Counting leaves a squared error of one count for each count, within these factors. */
  private static final double LEAST_COUNTING = 0.2;

  private static final double MOST_COUNTING = 1.5;

  static Foreground of(Refit fit) {
    int[] members = members(fit);
    int count = Math.min(members.length, EXAMINED_PIXELS);
    int[] some = IntStream.range(0, count).map(i -> members[i * members.length / count]).toArray();
    double[][] pixels = Spectra.select(fit.whole(), some);
    double[][] residuals =
        Arrays.stream(some).mapToObj(fit::wholeResidual).toArray(double[][]::new);
    double neighbours = 0;
    double fourth = 0;
    for (double[] residual : residuals) {
      for (int band = 0; band < residual.length; band++) {
        double square = residual[band] * residual[band];
        neighbours += band == 0 ? 0 : residual[band] * residual[band - 1];
        fourth += square * square;
      }
    }
    double[] sum = Spectra.combine(pixels, Spectra.filled(count, 1));
    double left = Math.max(Double.MIN_NORMAL, Spectra.energy(residuals));
    double smoothness = neighbours / left;
    double step = step(pixels);
    double counting = left / (step * Spectra.total(sum));
    int values = count * sum.length;
    return new Foreground(
        members,
        Math.sqrt(Spectra.energy(pixels) / count),
        Math.sqrt(left / Spectra.energy(pixels)),
        Math.sqrt(
            Spectra.energy(Spectra.select(fit.residuals(), members))
                / Math.max(
                    Double.MIN_NORMAL, Spectra.energy(Spectra.select(fit.pixels(), members)))),
        bias(pixels, residuals),
        smoothness,
        values < LEAST_VALUES ? Double.NaN : fourth / left / left * values,
        counting > LEAST_COUNTING && counting < MOST_COUNTING && smoothness < 0.2 ? step : 0);
  }

  /** Each pixel counts by its norm. */
  private static double bias(double[][] pixels, double[][] residuals) {
    double[] weights = Spectra.unit(Spectra.norms(pixels));
    double chance =
        IntStream.range(0, weights.length)
            .mapToDouble(p -> Math.pow(weights[p] * Spectra.norm(residuals[p]), 2))
            .sum();
    // Noise seldom gives three times what it does on average.
    double systematic = Math.pow(Spectra.norm(Spectra.combine(residuals, weights)), 2) - 3 * chance;
    return Math.sqrt(Math.max(0, systematic) / Spectra.energy(pixels));
  }

  private static int[] members(Refit fit) {
    double[] energies = fit.correlations().energies();
    double[] errors = fit.abundances().errors();
    int bands = fit.dictionary().bands();
    // The spectra take up a part of the noise.
    double noise =
        Ranks.median(errors) * bands / Math.max(bands / 4.0, bands - fit.dictionary().rank());
    double least =
        Math.min(
            ABOVE_NOISE * noise,
            Ranks.select(energies.clone(), Math.max(0, energies.length - LEAST_PIXELS)));
    int[] bright = IntStream.range(0, energies.length).filter(p -> energies[p] >= least).toArray();
    double most =
        Ranks.select(
            Spectra.select(errors, bright),
            bright.length - 1 - (int) (WORST_SHARE * bright.length));
    return Arrays.stream(bright).filter(p -> errors[p] <= most).toArray();
  }

  /** The least difference between the values of two pixels in one band. */
  private static double step(double[][] pixels) {
    double step = Double.POSITIVE_INFINITY;
    for (int p = 1; p < pixels.length; p++) {
      for (int band = 0; band < pixels[p].length; band++) {
        double difference = Math.abs(pixels[p][band] - pixels[p - 1][band]);
        step = difference > 0 && difference < step ? difference : step;
      }
    }
    return step;
  }

  /** By band of the maps, its mean share of these pixels' abundances. */
  double[] areas(Refit fit) {
    double[] areas = new double[fit.sample().get(0).abundances().length];
    for (int p : members) {
      double[] held = Spectra.clipped(fit.sample().get(p).abundances());
      double total = Spectra.total(held);
      Spectra.addScaled(areas, total > 0 ? 1 / total / members.length : 0, held);
    }
    return areas;
  }

  /** The median sum of its pixels' abundances. */
  double usualSum(Abundances solved) {
    return Ranks.median(
        Arrays.stream(members).mapToDouble(p -> Spectra.total(solved.pixel(p))).toArray());
  }
}
