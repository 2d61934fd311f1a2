package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Gives less weight to the directions in which a material's pixels vary. It multiplies a spectrum
 * by {@code (I + S / l)^(-1/2)}, where S is the covariance within materials, cut to its leading
 * directions, and l a share of its mean eigenvalue.
 *
 * @param directions orthonormal spectra
 * @param factors by direction, what is left of it
 */
public record Weighting(double[][] directions, double[] factors) implements Serializable {
  /** Every direction counts alike. */
  public static final Weighting NONE = new Weighting(new double[0][], new double[0]);

  private static final double LOADING = 0.1;
  private static final int MOST_DIRECTIONS = 32;

  /** From pixels less the means of their materials. */
  public static Weighting of(double[][] deviations) {
    double load =
        deviations.length == 0 ? 0 : LOADING * Spectra.energy(deviations) / deviations[0].length;
    if (load == 0) {
      return NONE;
    }
    Subspace leading = Subspace.ofSample(deviations, MOST_DIRECTIONS);
    double[] factors =
        Arrays.stream(leading.energies())
            .filter(energy -> energy > load)
            .map(energy -> Math.sqrt(load / (energy + load)))
            .toArray();
    return new Weighting(Arrays.copyOf(leading.basis(), factors.length), factors);
  }

  /** Whether it changes anything. */
  public boolean weighs() {
    return factors.length > 0;
  }

  /** Weighs spectra, one per row. */
  double[][] apply(double[][] spectra) {
    return Arrays.stream(spectra)
        .map(
            spectrum -> {
              double[] weighed = spectrum.clone();
              for (int k = 0; k < factors.length; k++) {
                Spectra.addScaled(
                    weighed,
                    (factors[k] - 1) * Spectra.dot(directions[k], spectrum),
                    directions[k]);
              }
              return weighed;
            })
        .toArray(double[][]::new);
  }

  /**
   * The squared norms of weighed pixels, from their plain ones and their products with the
   * directions.
   */
  double[] energies(double[] plain, double[][] products) {
    double[] energies = plain.clone();
    for (int k = 0; k < factors.length; k++) {
      double lost = 1 - factors[k] * factors[k];
      for (int p = 0; p < energies.length; p++) {
        energies[p] = Math.max(0, energies[p] - lost * products[k][p] * products[k][p]);
      }
    }
    return energies;
  }
}
