package io.unmix.internal.method.refinement;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.method.h2nmf.Centroids;
import java.util.Arrays;

/**
 * Improves an extractor's choice among cluster means. The means are projected on the leading
 * singular subspace, which removes noise; endmembers are swapped for other means while the weighted
 * error falls; and each is then averaged with its neighbours as far as the error hardly notices.
 */
public final class Refinement {
  /** The largest rank at which a second search is cheap. */
  private static final int SECOND_START_RANK = 8;

  private Refinement() {}

  /** The refined endmembers, one per row, from the indices of the extractor's choice. */
  public static double[][] refine(Centroids centroids, int[] chosen) {
    double[][] weighted = centroids.weighted();
    Subspace signal = Subspace.of(weighted, chosen.length);
    double[][] candidates = Spectra.map(centroids.spectra(), mean -> denoise(mean, signal));
    SwapSearch search = new SwapSearch(candidates, weighted);
    int[] swapped = search.improve(chosen);
    // Single swaps can end in a local minimum, which a start at the extremes tends not to share.
    int[] extremes = Spa.select(candidates, chosen.length);
    if (extremes.length == chosen.length && chosen.length <= SECOND_START_RANK) {
      int[] other = search.improve(extremes);
      swapped = search.error(other) < search.error(swapped) ? other : swapped;
    }
    return new Averaging(new Centroids(candidates, centroids.counts()), weighted).apply(swapped);
  }

  /** A value stays negative only if it was measured so, as in dark water and in derivatives. */
  private static double[] denoise(double[] mean, Subspace signal) {
    double[] projected = signal.spectrum(signal.coordinates(mean));
    Arrays.setAll(
        projected, band -> mean[band] < 0 ? projected[band] : Math.max(0, projected[band]));
    return projected;
  }
}
