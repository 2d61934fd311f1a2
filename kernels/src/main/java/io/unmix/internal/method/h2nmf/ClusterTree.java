package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.vectorization.ClusterLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A grown H2NMF tree. Its unit vectors lie end to end, each padded with zeros to one width.
 *
 * @param signal the subspace in whose coordinates the tree works
 * @param normals by inner node: pixels with a positive product go to its second child
 * @param children two per inner node: an inner node's index, or the complement of a leaf's
 * @param directions by leaf: the leading singular vector of its pixels
 */
public record ClusterTree(Subspace signal, double[] normals, int[] children, double[] directions)
    implements Serializable {
  /** So many pixels descend together, level by level, so that none waits for another's product. */
  private static final int STRIP = 128;

  /**
   * Where some pixels belong.
   *
   * @param misfits each one's squared distance from the ray of its leaf
   */
  record Routes(int[] leaves, double[] misfits) {}

  static ClusterTree of(
      Subspace signal, double[][] normals, int[] children, double[][] directions) {
    return new ClusterTree(
        signal,
        Products.flattenPadded(normals, width(signal)),
        children,
        Products.flattenPadded(directions, width(signal)));
  }

  private static int width(Subspace signal) {
    return (signal.dimension() + ClusterLanes.ROW - 1) / ClusterLanes.ROW * ClusterLanes.ROW;
  }

  /** The number of leaves. */
  public int leaves() {
    return directions.length / width(signal);
  }

  /** The leading singular vector of a leaf's pixels, as a spectrum. */
  double[] direction(int leaf) {
    int first = leaf * width(signal);
    return signal.spectrum(Arrays.copyOfRange(directions, first, first + signal.dimension()));
  }

  /** Takes pixels as one plane for each coordinate, with their squared norms in all bands. */
  Routes route(double[][] coordinates, double[] energies) {
    Routes routes = new Routes(new int[energies.length], new double[energies.length]);
    Strip strip = new Strip(this);
    for (int first = 0; first < energies.length; first += STRIP) {
      int count = Math.min(STRIP, energies.length - first);
      strip.load(coordinates, energies, first, count);
      int left = normals.length > 0 ? count : 0;
      while (left > 0) {
        left = strip.descend(left);
      }
      strip.store(energies, first, count, routes);
    }
    return routes;
  }

  /** Some pixels on their way down, each scaled to a norm of 1. */
  private static final class Strip {
    private final ClusterLanes lanes = Vectorization.chosen().lanes().clusters();
    private final ClusterTree tree;
    private final int width;
    private final double[] rays;
    private final double[] scales = new double[STRIP];
    private final int[] nodes = new int[STRIP];
    private final int[] descending = new int[STRIP];
    private final long[] cosines = new long[STRIP];

    Strip(ClusterTree tree) {
      this.tree = tree;
      width = width(tree.signal);
      rays = new double[STRIP * width];
    }

    void load(double[][] coordinates, double[] energies, int first, int count) {
      for (int p = 0; p < count; p++) {
        scales[p] = energies[first + p] > 0 ? 1 / Math.sqrt(energies[first + p]) : 0;
        nodes[p] = tree.normals.length > 0 ? 0 : ~0;
        descending[p] = p;
      }
      for (int k = 0; k < coordinates.length; k++) {
        place(coordinates[k], first, count, k);
      }
    }

    private void place(double[] plane, int first, int count, int coordinate) {
      for (int p = 0; p < count; p++) {
        rays[p * width + coordinate] = plane[first + p] * scales[p];
      }
    }

    /**
     * Takes one step, without a branch that could be mispredicted; returns how many pixels go on.
     */
    int descend(int count) {
      lanes.cosines(width, rays, descending, count, tree.normals, nodes, cosines);
      int left = 0;
      for (int i = 0; i < count; i++) {
        int p = descending[i];
        int next = tree.children[2 * nodes[p] + (int) (-cosines[i] >>> 63)];
        nodes[p] = next;
        descending[left] = p;
        left += ~next >>> 31;
      }
      return left;
    }

    void store(double[] energies, int first, int count, Routes routes) {
      for (int p = 0; p < count; p++) {
        nodes[p] = ~nodes[p];
        descending[p] = p;
      }
      lanes.cosines(width, rays, descending, count, tree.directions, nodes, cosines);
      System.arraycopy(nodes, 0, routes.leaves, first, count);
      for (int p = 0; p < count; p++) {
        double cosine = (double) cosines[p] * ClusterLanes.STEP;
        routes.misfits[first + p] = energies[first + p] * (1 - cosine * cosine);
      }
    }
  }
}
