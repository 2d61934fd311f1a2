package io.unmix.internal.clustering;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import java.io.Serializable;
import java.util.Arrays;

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

  /**
   * The leaves of the pixels with these coordinates. They descend level by level, so that none
   * waits for another's product.
   */
  public int[] route(double[][] coordinates) {
    int[] nodes = new int[coordinates.length];
    int[] descending = new int[nodes.length];
    Arrays.setAll(descending, p -> p);
    Arrays.fill(nodes, normals.length > 0 ? 0 : ~0);
    for (int count = normals.length > 0 ? nodes.length : 0; count > 0; ) {
      count = descend(coordinates, nodes, descending, count);
    }
    Arrays.setAll(nodes, p -> ~nodes[p]);
    return nodes;
  }

  /** Takes one step, without a branch that could be mispredicted; returns how many pixels go on. */
  private int descend(double[][] coordinates, int[] nodes, int[] descending, int count) {
    int left = 0;
    for (int i = 0; i < count; i++) {
      int p = descending[i];
      long side =
          Double.doubleToRawLongBits(0 - Spectra.dot(normals[nodes[p]], coordinates[p])) >>> 63;
      nodes[p] = children[2 * nodes[p] + (int) side];
      descending[left] = p;
      left += ~nodes[p] >>> 31;
    }
    return left;
  }

  /** The squared distance of a pixel from the ray of a leaf. */
  double misfit(int leaf, double[] coordinates, double energy) {
    double along = Spectra.dot(directions[leaf], coordinates);
    return energy - along * along;
  }
}
