package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The spectra of an iteration.
 *
 * @param spectra one per row
 * @param rescaling by material, what the stored abundances must be multiplied by to go with them
 * @param firstSum the mean sum of a spectrum at the start, which gives the penalties their scale
 * @param firstEnergy the mean squared norm of one, likewise
 * @param fixed how many of the first spectra never change
 */
public record Factor(
    double[][] spectra,
    double[][] gram,
    double[] rescaling,
    double firstSum,
    double firstEnergy,
    int fixed)
    implements Serializable {
  public static Factor first(double[][] spectra, int fixed) {
    return new Factor(
        spectra,
        Spectra.gram(spectra),
        Spectra.filled(spectra.length, 1),
        Arrays.stream(spectra).mapToDouble(Spectra::total).average().orElseThrow(),
        Arrays.stream(spectra).mapToDouble(s -> Spectra.dot(s, s)).average().orElseThrow(),
        fixed);
  }

  Factor next(double[][] newSpectra, double[] newRescaling) {
    return new Factor(
        newSpectra, Spectra.gram(newSpectra), newRescaling, firstSum, firstEnergy, fixed);
  }

  public int rank() {
    return spectra.length;
  }

  /** Turns the pixels' squared norms into those of their residuals, without touching the bands. */
  public void subtractFit(double[] energies, double[][] products, double[][] abundances) {
    for (int j = 0; j < abundances.length; j++) {
      double[] mixed = Spectra.combine(abundances, gram[j]);
      for (int p = 0; p < energies.length; p++) {
        energies[p] += abundances[j][p] * (mixed[p] - 2 * products[j][p]);
      }
    }
    Arrays.setAll(energies, p -> Math.max(0, energies[p]));
  }

  int bands() {
    return spectra[0].length;
  }
}
