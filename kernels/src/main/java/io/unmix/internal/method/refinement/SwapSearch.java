package io.unmix.internal.method.refinement;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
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

  private final SubsetFits fits;

  /** Each candidate stands for the datum with the same index. */
  SwapSearch(double[][] candidates, double[][] data) {
    Dictionary all = Dictionary.of(candidates);
    fits = new SubsetFits(all.atoms(), all.correlate(data), MOST_TABULATED);
  }

  /** The indices after the swaps. */
  int[] improve(int[] start) {
    int[] chosen = start.clone();
    Abundances current = fits.fit(chosen);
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
        Abundances fitted = fits.fit(trial);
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
    return fits.fit(chosen).totalError();
  }

  /** The candidates that promise most once the endmember at {@code place} is gone. */
  private int[] steepest(int[] chosen, int place) {
    int[] others =
        IntStream.range(0, chosen.length).filter(i -> i != place).map(i -> chosen[i]).toArray();
    Abundances without = fits.fit(others);
    double[] scores = fits.descents(others, without);
    for (int candidate = 0; candidate < scores.length; candidate++) {
      // The curvature along a candidate is about its own squared distance from the others' cone.
      double distance = without.errors()[candidate] / fits.data().energies()[candidate];
      scores[candidate] = distance > 1e-12 ? scores[candidate] / distance : -1;
    }
    Arrays.stream(chosen).forEach(index -> scores[index] = -1);
    return Arrays.stream(Spectra.largest(scores, STEEPEST_PER_PLACE))
        .filter(i -> scores[i] > 0)
        .toArray();
  }
}
