package io.unmix.internal.endmembers;

import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Correlations;
import io.unmix.internal.nnls.Dictionary;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Replaces one endmember at a time by another candidate while that lowers the NNLS error over all
 * candidates. For each place, a first-order estimate of the gain picks the few worth solving for.
 */
final class SwapSearch {
  private static final int TRIED_PER_PLACE = 8;
  private static final double LEAST_IMPROVEMENT = 1e-6;
  private static final int MAX_SWEEPS = 30;

  private final Dictionary all;

  /** By atom, then candidate: their inner product. */
  private final Correlations correlations;

  SwapSearch(double[][] candidates) {
    all = Dictionary.of(candidates);
    correlations = all.correlate(candidates);
  }

  /** The indices after the swaps. */
  int[] improve(int[] start) {
    int[] chosen = start.clone();
    double error = fit(chosen).totalError();
    int settled = 0;
    for (int turn = 0; settled < chosen.length && turn < MAX_SWEEPS * chosen.length; turn++) {
      int place = turn % chosen.length;
      settled++;
      for (int candidate : promising(chosen, place)) {
        int[] trial = chosen.clone();
        trial[place] = candidate;
        double trialError = fit(trial).totalError();
        if (trialError < error * (1 - LEAST_IMPROVEMENT)) {
          chosen = trial;
          error = trialError;
          settled = 0;
        }
      }
    }
    return chosen;
  }

  /** NNLS for every candidate, with coefficients for the unit-norm atoms. */
  private Abundances fit(int[] atoms) {
    double[][] gram = new double[atoms.length][atoms.length];
    for (int i = 0; i < atoms.length; i++) {
      for (int j = 0; j < atoms.length; j++) {
        gram[i][j] = all.gram()[atoms[i]][atoms[j]];
      }
    }
    double[] ones = new double[atoms.length];
    Arrays.fill(ones, 1);
    return ActiveSet.solve(
        new Dictionary(Spectra.select(all.atoms(), atoms), ones, gram, false),
        new Correlations(
            Spectra.select(correlations.products(), atoms),
            correlations.energies(),
            correlations.valid()));
  }

  /** The candidates that promise most once the endmember at {@code place} is gone. */
  private int[] promising(int[] chosen, int place) {
    int[] others =
        IntStream.range(0, chosen.length).filter(i -> i != place).map(i -> chosen[i]).toArray();
    Abundances without = fit(others);
    double[][] coefficients =
        Spectra.transpose(Products.unflatten(without.values(), all.rank(), others.length));
    double[] scores = new double[all.rank()];
    for (int candidate = 0; candidate < scores.length; candidate++) {
      double[] slopes = correlations.products()[candidate].clone();
      for (int i = 0; i < others.length; i++) {
        Spectra.addScaled(slopes, -all.gram()[candidate][others[i]], coefficients[i]);
      }
      double[] descents = Spectra.clipped(slopes);
      // The curvature along a candidate is about its own squared distance from the others' cone.
      double distance = without.errors()[candidate] / correlations.energies()[candidate];
      scores[candidate] = distance > 1e-12 ? Spectra.dot(descents, descents) / distance : -1;
    }
    Arrays.stream(chosen).forEach(index -> scores[index] = -1);
    return Arrays.stream(Spectra.largest(scores, TRIED_PER_PLACE))
        .filter(i -> scores[i] > 0)
        .toArray();
  }
}
