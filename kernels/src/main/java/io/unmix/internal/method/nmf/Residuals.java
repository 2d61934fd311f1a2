package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;

/** The errors of given abundances, without touching the bands again. */
final class Residuals {
  private Residuals() {}

  /** Turns the pixels' squared norms into those of their residuals. */
  static void subtractFit(
      double[] energies, double[][] products, double[][] gram, double[][] abundances) {
    for (int j = 0; j < abundances.length; j++) {
      double[] mixed = Spectra.combine(abundances, gram[j]);
      for (int p = 0; p < energies.length; p++) {
        energies[p] += abundances[j][p] * (mixed[p] - 2 * products[j][p]);
      }
    }
    Arrays.setAll(energies, p -> Math.max(0, energies[p]));
  }
}
