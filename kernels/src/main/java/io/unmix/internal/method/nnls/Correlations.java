package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.PackedRows;
import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;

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

  /** A copy of some valid pixels. */
  public Correlations select(int[] pixels) {
    boolean[] all = new boolean[pixels.length];
    Arrays.fill(all, true);
    return new Correlations(
        Spectra.columns(products, pixels),
        Spectra.columns(new double[][] {energies}, pixels)[0],
        all);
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
