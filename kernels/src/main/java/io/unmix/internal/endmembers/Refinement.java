package io.unmix.internal.endmembers;

import io.unmix.internal.clustering.Centroids;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import java.util.Arrays;

/**
 * Improves an extractor's choice among cluster means: swaps endmembers for other means while the
 * weighted error falls, then removes noise by projecting them on the leading singular subspace.
 */
public final class Refinement {
  private Refinement() {}

  /** The refined endmembers, one per row, from the indices of the extractor's choice. */
  public static double[][] refine(Centroids centroids, int[] chosen) {
    double[][] weighted = centroids.weighted();
    int[] swapped = new SwapSearch(weighted).improve(chosen);
    Subspace signal = Subspace.of(weighted, chosen.length);
    return Arrays.stream(Spectra.select(centroids.spectra(), swapped))
        .map(mean -> denoise(mean, signal))
        .toArray(double[][]::new);
  }

  private static double[] denoise(double[] mean, Subspace signal) {
    double[] projected = signal.spectrum(signal.coordinates(mean));
    double[] clipped = Spectra.clipped(projected);
    // Data that is truly signed, such as derivatives, would be destroyed by clipping.
    return Spectra.norm(clipped) > 0.9 * Spectra.norm(projected) ? clipped : projected;
  }
}
