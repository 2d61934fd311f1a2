package io.unmix.internal.method.refinement;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.TabulatedPivoting;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Replaces one endmember at a time by another candidate while that lowers the NNLS error over the
 * data. For each place it solves for a few candidates only: those most like the present holder,
 * which refine a vertex, and those with the best first-order gain, which can move it elsewhere.
 */
final class SwapSearch {
  /** Fits are cheap at a low rank, so a sweep's trials are shared out among its places. */
  private static final int PUREST_PER_SWEEP = 128;

  private static final int LEAST_PUREST_PER_PLACE = 8;
  private static final int STEEPEST_PER_PLACE = 5;
  private static final double LEAST_IMPROVEMENT = 1e-6;
  private static final int MAX_SWEEPS = 30;

  /** Up to this rank, a few hundred data share each support's table often enough to repay it. */
  private static final int MOST_TABULATED = 7;

  private final Dictionary all;

  /** By candidate, then datum: their inner product. */
  private final Correlations correlations;

  /** Each candidate stands for the datum with the same index. */
  SwapSearch(double[][] candidates, double[][] data) {
    all = Dictionary.of(candidates);
    correlations = all.correlate(data);
  }

  /** The indices after the swaps. */
  int[] improve(int[] start) {
    int[] chosen = start.clone();
    Abundances current = fit(chosen);
    int settled = 0;
    int purest = Math.max(LEAST_PUREST_PER_PLACE, PUREST_PER_SWEEP / chosen.length);
    for (int turn = 0; settled < chosen.length && turn < MAX_SWEEPS * chosen.length; turn++) {
      int place = turn % chosen.length;
      settled++;
      int[] tried =
          IntStream.concat(
                  Arrays.stream(Spectra.largest(current.shares(place), purest)),
                  Arrays.stream(steepest(chosen, place)))
              .distinct()
              .toArray();
      for (int candidate : tried) {
        if (Arrays.stream(chosen).anyMatch(index -> index == candidate)) {
          continue;
        }
        int[] trial = chosen.clone();
        trial[place] = candidate;
        Abundances fitted = fit(trial);
        if (fitted.totalError() < current.totalError() * (1 - LEAST_IMPROVEMENT)) {
          chosen = trial;
          current = fitted;
          settled = 0;
        }
      }
    }
    return chosen;
  }

  /** The squared error of the data with these candidates. */
  double error(int[] chosen) {
    return fit(chosen).totalError();
  }

  /** NNLS for every datum, with coefficients for the unit-norm atoms. */
  private Abundances fit(int[] atoms) {
    double[][] gram = new double[atoms.length][atoms.length];
    for (int i = 0; i < atoms.length; i++) {
      for (int j = 0; j < atoms.length; j++) {
        gram[i][j] = all.products().row(atoms[i])[atoms[j]];
      }
    }
    double[] ones = new double[atoms.length];
    Arrays.fill(ones, 1);
    Dictionary dictionary = new Dictionary(Spectra.select(all.atoms(), atoms), ones, gram, false);
    Correlations data =
        new Correlations(
            Spectra.select(correlations.products(), atoms),
            correlations.energies(),
            correlations.valid());
    if (atoms.length == 0 || atoms.length > MOST_TABULATED) {
      return ActiveSet.solve(dictionary, data);
    }
    Abundances solved = Abundances.zero(atoms.length, data.pixels());
    TabulatedPivoting.orActiveSet(dictionary).solveAll(data, solved);
    return solved;
  }

  /** The candidates that promise most once the endmember at {@code place} is gone. */
  private int[] steepest(int[] chosen, int place) {
    int[] others =
        IntStream.range(0, chosen.length).filter(i -> i != place).map(i -> chosen[i]).toArray();
    Abundances without = fit(others);
    double[][] coefficients =
        Spectra.transpose(Products.unflatten(without.values(), all.rank(), others.length));
    double[] scores = new double[all.rank()];
    for (int candidate = 0; candidate < scores.length; candidate++) {
      double[] slopes = correlations.products()[candidate].clone();
      for (int i = 0; i < others.length; i++) {
        Spectra.addScaled(slopes, -all.products().row(candidate)[others[i]], coefficients[i]);
      }
      double[] descents = Spectra.clipped(slopes);
      // The curvature along a candidate is about its own squared distance from the others' cone.
      double distance = without.errors()[candidate] / correlations.energies()[candidate];
      scores[candidate] = distance > 1e-12 ? Spectra.dot(descents, descents) / distance : -1;
    }
    Arrays.stream(chosen).forEach(index -> scores[index] = -1);
    return Arrays.stream(Spectra.largest(scores, STEEPEST_PER_PLACE))
        .filter(i -> scores[i] > 0)
        .toArray();
  }
}
