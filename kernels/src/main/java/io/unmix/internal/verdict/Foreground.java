package io.unmix.internal.verdict;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Abundances;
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
 * @param uniform whether the values are spread more evenly than any noise, as random bytes are
 * @param photon the value of one count, if the residual is what counting would leave; else 0
 */
record Foreground(
    int[] members,
    double norm,
    double error,
    double binnedError,
    double bias,
    double smoothness,
    boolean uniform,
    double photon) {
  /** A pixel is background unless its squared norm is this many times the usual squared error. */
  private static final double ABOVE_NOISE = 4;

  private static final int LEAST_PIXELS = 30;
  private static final double WORST_SHARE = 0.05;
  private static final int EXAMINED_PIXELS = 200;
  private static final int EXAMINED_VALUES = 2000;

  /** The kurtosis is 3 for normal noise, more for photon noise, and 1.8 for uniform values. */
  private static final double UNIFORM_KURTOSIS = 2.6;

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
    double[] bias = Spectra.combine(residuals, Spectra.filled(count, 1));
    double left = Math.max(Double.MIN_NORMAL, Spectra.energy(residuals));
    double smoothness = neighbours / left;
    double step = step(pixels);
    double counting = left / (step * Spectra.total(sum));
    int values = count * sum.length;
    // By chance, the sum of the residuals has about their own squared norm, and seldom thrice that.
    double systematic = Math.max(0, Spectra.dot(bias, bias) - 3 * left);
    return new Foreground(
        members,
        Math.sqrt(Spectra.energy(pixels) / count),
        Math.sqrt(left / Spectra.energy(pixels)),
        Math.sqrt(
            Spectra.energy(Spectra.select(fit.residuals(), members))
                / Math.max(
                    Double.MIN_NORMAL, Spectra.energy(Spectra.select(fit.pixels(), members)))),
        systematic > 0 ? Math.sqrt(systematic / Spectra.dot(sum, sum)) : 0,
        smoothness,
        values >= EXAMINED_VALUES && fourth / left / left * values < UNIFORM_KURTOSIS,
        counting > LEAST_COUNTING && counting < MOST_COUNTING && smoothness < 0.2 ? step : 0);
  }

  private static int[] members(Refit fit) {
    double[] energies = fit.correlations().energies();
    double[] errors = fit.abundances().errors();
    int bands = fit.dictionary().bands();
    // The spectra take up a part of the noise.
    double noise =
        sorted(errors)[errors.length / 2]
            * bands
            / Math.max(bands / 4.0, bands - fit.dictionary().rank());
    double least =
        Math.min(
            ABOVE_NOISE * noise, sorted(energies)[Math.max(0, energies.length - LEAST_PIXELS)]);
    int[] bright = IntStream.range(0, energies.length).filter(p -> energies[p] >= least).toArray();
    double[] theirs = Arrays.stream(bright).mapToDouble(p -> errors[p]).sorted().toArray();
    double most = theirs[theirs.length - 1 - (int) (WORST_SHARE * theirs.length)];
    return Arrays.stream(bright).filter(p -> errors[p] <= most).toArray();
  }

  private static double[] sorted(double[] values) {
    double[] copy = values.clone();
    Arrays.sort(copy);
    return copy;
  }

  /** The least difference between two values. */
  private static double step(double[][] pixels) {
    double[] values =
        Arrays.stream(pixels)
            .flatMapToDouble(Arrays::stream)
            .limit(EXAMINED_VALUES)
            .sorted()
            .toArray();
    double step = Double.POSITIVE_INFINITY;
    for (int i = 1; i < values.length; i++) {
      step = values[i] > values[i - 1] ? Math.min(step, values[i] - values[i - 1]) : step;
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
    return Arrays.stream(members)
        .mapToDouble(p -> Spectra.total(solved.pixel(p)))
        .sorted()
        .toArray()[members.length / 2];
  }
}
