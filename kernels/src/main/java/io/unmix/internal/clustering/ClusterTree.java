package io.unmix.internal.clustering;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import java.io.Serializable;

/**
 * A grown H2NMF tree.
 *
 * @param signal the subspace in whose coordinates the tree works
 * @param normals by inner node: pixels with a positive product go to its second child
 * @param children two per inner node: an inner node's index, or the complement of a leaf's
 * @param directions by leaf: the leading singular vector of its pixels
 */
public record ClusterTree(
    Subspace signal, double[][] normals, int[] children, double[][] directions)
    implements Serializable {

  /** The number of leaves. */
  public int leaves() {
    return directions.length;
  }

  /** The leaf of the pixel with these coordinates. */
  public int route(double[] coordinates) {
    int node = normals.length > 0 ? 0 : ~0;
    while (node >= 0) {
      node = children[2 * node + (Spectra.dot(normals[node], coordinates) > 0 ? 1 : 0)];
    }
    return ~node;
  }

  /** The squared distance of a pixel from the ray of a leaf. */
  double misfit(int leaf, double[] coordinates, double energy) {
    double along = Spectra.dot(directions[leaf], coordinates);
    return energy - along * along;
  }
}
