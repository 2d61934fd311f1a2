package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.PackedRows;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.sparse.Supports;
import java.io.Serializable;

/**
 * A block as it waits for the final pass: of a settled pixel, only the products with its own atoms
 * are kept.
 *
 * @param kept the atoms of each pixel that have a product
 * @param values for each pixel its energy and those products
 */
record ThinnedBlock(
    long firstPixel, boolean[] valid, BlockSample sample, Supports kept, PackedRows values)
    implements Serializable {
  static ThinnedBlock of(CorrelatedBlock block, Supports kept) {
    Correlations all = block.correlations();
    int[] atoms = new int[all.products().length];
    double[] values = new double[all.pixels() + kept.total()];
    for (int p = 0, at = 0; p < all.pixels(); p++) {
      values[at++] = all.energies()[p];
      for (int i = 0, count = kept.atoms(p, atoms); i < count; i++) {
        values[at++] = all.products()[atoms[i]][p];
      }
    }
    return new ThinnedBlock(
        block.firstPixel(), all.valid(), block.sample(), kept, PackedRows.of(values));
  }

  /** The block, with zero for the products that were dropped. */
  CorrelatedBlock restore(int rank) {
    Correlations all =
        new Correlations(new double[rank][valid.length], new double[valid.length], valid);
    int[] atoms = new int[rank];
    double[] packed = values.rows()[0];
    for (int p = 0, at = 0; p < valid.length; p++) {
      all.energies()[p] = packed[at++];
      for (int i = 0, count = kept.atoms(p, atoms); i < count; i++) {
        all.products()[atoms[i]][p] = packed[at++];
      }
    }
    return new CorrelatedBlock(firstPixel, all, null, sample);
  }
}
