package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.PackedRows;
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

  private Object writeReplace() {
    return new Packed(PackedRows.of(products), PackedRows.of(energies), valid);
  }

  private record Packed(PackedRows products, PackedRows energies, boolean[] valid)
      implements Serializable {
    private Object readResolve() {
      return new Correlations(products.rows(), energies.rows()[0], valid);
    }
  }
}
