package io.unmix.internal.nnls;

import java.io.Serializable;

/**
 * A block of pixels as the solvers see it.
 *
 * @param products by atom, then pixel: their inner product
 * @param energies the squared norm of each pixel
 * @param valid which pixels count; the others are zero
 */
public record Correlations(double[][] products, double[] energies, boolean[] valid)
    implements Serializable {
  /** The number of pixels, valid or not. */
  public int pixels() {
    return energies.length;
  }
}
