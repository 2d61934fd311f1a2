package io.unmix.internal.abundance;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.Correlations;
import io.unmix.internal.nnls.Dictionary;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A block of pixels reduced to what the solvers need.
 *
 * @param original the pixels as they were measured, if the others have been steadied
 */
public record CorrelatedBlock(
    long firstPixel, Correlations correlations, @Nullable Correlations original, Glimpse glimpse)
    implements Serializable {
  /** Makes a solution's errors those of the original pixels. */
  void restoreErrors(Dictionary dictionary, Abundances solved) {
    if (original == null) {
      return;
    }
    for (int p = 0; p < original.pixels(); p++) {
      double error = solved.errors()[p] + original.energies()[p] - correlations.energies()[p];
      for (int j = 0; j < solved.rank(); j++) {
        error -=
            2
                * solved.values()[p * solved.rank() + j]
                * dictionary.norms()[j]
                * (original.products()[j][p] - correlations.products()[j][p]);
      }
      solved.errors()[p] = Math.max(0, error);
    }
  }

  SolvedBlock solved(Abundances abundances, int unproven) {
    return new SolvedBlock(
        firstPixel, correlations.valid(), abundances, energy(), unproven, glimpse);
  }

  double energy() {
    return Spectra.total((original == null ? correlations : original).energies());
  }
}
