package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.Optional;

/**
 * One split of H2NMF (Gillis, Kuang and Park, Hierarchical Clustering of Hyperspectral Images Using
 * Rank-Two Nonnegative Matrix Factorization), in the coordinates of a signal subspace.
 *
 * <p>Two spectra are chosen by SPA in the cluster's rank-2 approximation, each pixel is fitted to
 * them by NNLS, and the share of the first is cut where the cut is both balanced and sparse in
 * pixels. A cut in that share is a hyperplane through the origin, so only its normal is kept.
 */
final class RankTwoSplit {
  private static final int STEPS = 100;
  private static final int HALF_WINDOW = 5;

  private RankTwoSplit() {}

  /**
   * The normal of the cut, or nothing if the pixels all point one way.
   *
   * @param plane the pixels' two leading directions
   */
  static Optional<double[]> normal(Subspace signal, double[][] pixels, Subspace plane) {
    if (plane.dimension() < 2) {
      return Optional.empty();
    }
    double[][] flat = Spectra.map(pixels, plane::coordinates);
    int[] extremes = Spa.select(flat, 2);
    if (extremes.length < 2) {
      return Optional.empty();
    }
    double[] first = plane.spectrum(flat[extremes[0]]);
    double[] second = plane.spectrum(flat[extremes[1]]);
    return cut(pixels, clip(signal, first), clip(signal, second))
        // Clipping can ruin the pair where the data is mostly negative, or merely noise around 0.
        .or(() -> cut(pixels, first, second));
  }

  private static double[] clip(Subspace signal, double[] coordinates) {
    return signal.coordinates(Spectra.clipped(signal.spectrum(coordinates)));
  }

  private static Optional<double[]> cut(double[][] pixels, double[] first, double[] second) {
    // The dual vectors give the unconstrained coefficients, times the determinant. With one of
    // them negative, two-variable NNLS uses the other spectrum alone.
    double cross = Spectra.dot(first, second);
    double[] dualFirst = Spectra.scaled(first, Spectra.dot(second, second));
    Spectra.addScaled(dualFirst, -cross, second);
    double[] dualSecond = Spectra.scaled(second, Spectra.dot(first, first));
    Spectra.addScaled(dualSecond, -cross, first);
    int[] counts = new int[STEPS + 1];
    for (double[] pixel : pixels) {
      double h1 = Math.max(0, Spectra.dot(dualFirst, pixel));
      double h2 = Math.max(0, Spectra.dot(dualSecond, pixel));
      counts[h1 > 0 ? (int) Math.ceil(STEPS * (h1 / (h1 + h2))) : 0]++;
    }
    int step = bestStep(counts, pixels.length);
    if (step < 0) {
      return Optional.empty();
    }
    double threshold = (double) step / STEPS;
    double[] normal = Spectra.scaled(dualFirst, 1 - threshold);
    Spectra.addScaled(normal, -threshold, dualSecond);
    return Optional.of(Spectra.unit(normal));
  }

  /** Minimizes {@code -log(F (1 - F)) + exp(G)}; {@code counts[i]} ends at a share of i / 100. */
  private static int bestStep(int[] counts, int total) {
    int[] atMost = counts.clone();
    for (int step = 1; step <= STEPS; step++) {
      atMost[step] += atMost[step - 1];
    }
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    // A cut at 0 passes through one of the two pixels, whose side rounding would decide.
    for (int step = 1; step < STEPS; step++) {
      double below = (double) atMost[step] / total;
      int low = Math.max(0, step - HALF_WINDOW);
      int high = Math.min(STEPS, step + HALF_WINDOW);
      double near = (double) (atMost[high] - (low > 0 ? atMost[low] : 0)) / total;
      double cost = -Math.log(below * (1 - below)) + Math.exp(near * STEPS / (high - low));
      if (cost < least) {
        least = cost;
        best = step;
      }
    }
    return best;
  }
}
