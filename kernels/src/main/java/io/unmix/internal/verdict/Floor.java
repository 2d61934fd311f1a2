package io.unmix.internal.verdict;

import io.unmix.internal.extraction.RankEstimate;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import java.util.Arrays;

/**
 * What the image's own leading directions leave of the probed bands, which no spectra can beat by
 * much.
 *
 * @param error relative to the pixels' norm
 * @param energy the mean squared norm that they leave of a pixel
 * @param noise whether that is noise alone, rather than the materials' variation too
 */
record Floor(int directions, double error, double energy, boolean noise) {
  static Floor of(double[][] pixels) {
    double[][] lit =
        Arrays.stream(pixels).filter(pixel -> Spectra.norm(pixel) > 0).toArray(double[][]::new);
    if (lit.length == 0) {
      return new Floor(0, 0, 0, false);
    }
    RankEstimate estimate = RankEstimate.of(lit, Spectra::scatter);
    // As many directions as bands or pixels fit anything, so what they leave says nothing.
    Subspace own =
        Subspace.ofScatter(
            Spectra.scatter(lit),
            Math.min(estimate.rank(), Math.max(1, Math.min(lit.length, lit[0].length) / 2)));
    double left = Math.max(0, Spectra.energy(lit) - Spectra.total(own.energies()));
    return new Floor(
        own.dimension(),
        Math.sqrt(left / Spectra.energy(lit)),
        left / lit.length,
        estimate.rank() == estimate.aboveNoise());
  }
}
