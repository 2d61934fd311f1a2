package io.unmix.internal.method.fgnsr;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * FGNSR (Gillis and Luce, A Fast Gradient Method for Nonnegative Sparse Regression with Self
 * Dictionary): explains all columns by as few of them as possible, in one convex problem.
 *
 * <p>It weighs all candidates at once, which makes it more robust to noise than the greedy
 * extractors, at a cost that is quadratic in their number: run it on a few hundred centroids. The
 * penalty balances the two terms at SPA's solution, or is steered towards a given noise level.
 */
public final class Fgnsr {
  /** The heuristic takes the residual to be at least this share of the data, in squared norm. */
  private static final double RESIDUAL_FLOOR = 1e-6;

  private static final int STEERING_ROUNDS = 10;

  private Fgnsr() {}

  /** The indices of {@code rank} of the spectra, which must be as many, and not all zero. */
  public static int[] select(double[][] spectra, int rank, FgnsrOptions options, long seed) {
    double[][] rows = solve(spectra, rank, options, seed);
    double[] diagonal = Spectra.diagonal(rows);
    int[] chosen =
        options.postprocessing() == Postprocessing.SPA
            ? Spa.select(rows, rank)
            : Arrays.stream(Spectra.largest(diagonal, rank)).filter(i -> diagonal[i] > 0).toArray();
    return complete(spectra, chosen, rank);
  }

  /** The rows of the solution {@code X}. */
  static double[][] solve(double[][] spectra, int rank, FgnsrOptions options, long seed) {
    // Slightly different prices make one of two equal columns win.
    double[] preference =
        new SplittableRandom(seed).doubles(spectra.length, 0.995, 1.005).toArray();
    double energy = Spectra.energy(spectra);
    double mu = heuristicPenalty(spectra, rank, preference, energy);
    double noise = options.noisePercent() / 100 * Math.sqrt(energy);
    int round = Math.max(1, options.iterations() / STEERING_ROUNDS);
    SelfRegression regression = new SelfRegression(spectra, preference);
    for (int step = 1; step <= options.iterations(); step++) {
      regression.step(mu);
      if (noise > 0 && step % round == 0 && step + round <= options.iterations()) {
        // The residual grows about as the square root of the penalty, or faster.
        mu *= Math.max(0.25, Math.min(4, Math.pow(noise / regression.residualNorm(), 1.5)));
      }
    }
    return regression.rows();
  }

  private static double heuristicPenalty(
      double[][] spectra, int rank, double[] preference, double energy) {
    int[] start = Spa.select(spectra, rank);
    double error = Dictionary.of(Spectra.select(spectra, start)).fit(spectra).totalError();
    // Each chosen column is its own best fit, so its diagonal entry is one.
    double trace = Arrays.stream(start).mapToDouble(i -> preference[i]).sum();
    return Math.max(error, RESIDUAL_FLOOR * energy) / trace;
  }

  /** If the solution has too few nonzero rows, adds the spectra that are explained worst. */
  private static int[] complete(double[][] spectra, int[] start, int rank) {
    int[] chosen = start.length > 0 ? start : Spa.select(spectra, 1);
    while (chosen.length < rank) {
      double[] errors = Dictionary.of(Spectra.select(spectra, chosen)).fit(spectra).errors();
      Arrays.stream(chosen).forEach(i -> errors[i] = -1);
      chosen = Arrays.copyOf(chosen, chosen.length + 1);
      chosen[chosen.length - 1] = Spectra.argmax(errors);
    }
    return chosen;
  }
}
