package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A block of pixels reduced to what the solvers need.
 *
 * @param original the pixels as they were measured, if the others have been smoothed or weighed
 */
public record CorrelatedBlock(
    long firstPixel, Correlations correlations, @Nullable Correlations original, BlockSample sample)
    implements Serializable {
  /** Makes a solution's errors those of the original pixels. */
  void restoreErrors(Dictionary plain, Abundances solved) {
    if (original == null) {
      return;
    }
    double[] x = new double[solved.rank()];
    for (int p = 0; p < original.pixels(); p++) {
      for (int j = 0; j < x.length; j++) {
        x[j] = solved.values()[p * x.length + j] * plain.norms()[j];
      }
      double error = original.energies()[p];
      for (int j = 0; j < x.length; j++) {
        if (x[j] != 0) {
          error += x[j] * (Spectra.dot(plain.products().row(j), x) - 2 * original.products()[j][p]);
        }
      }
      solved.errors()[p] = Math.max(0, error);
    }
  }

  SolvedBlock solved(Abundances abundances, int unproven) {
    return new SolvedBlock(
        firstPixel, correlations.valid(), abundances, energy(), unproven, sample);
  }

  double energy() {
    return Spectra.total((original == null ? correlations : original).energies());
  }
}
