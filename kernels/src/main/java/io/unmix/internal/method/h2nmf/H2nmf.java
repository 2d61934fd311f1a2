package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/**
 * Grows the H2NMF tree (Gillis, Kuang and Park): it always splits the leaf whose rank-one error
 * falls most, until it has the wanted number of leaves or none can be split.
 */
final class H2nmf {
  private final Subspace signal;

  /** Pixels and their two leading directions. */
  private record Cluster(double[][] pixels, Subspace plane) {
    Cluster(double[][] pixels) {
      this(pixels, Subspace.of(pixels, 2));
    }

    double captured() {
      return plane.dimension() > 0 ? plane.energies()[0] : 0;
    }
  }

  /** A possible split of the leaf that hangs at a place in the array of children. */
  private record Split(int place, int leaf, double[] normal, List<Cluster> sides, double gain) {}

  private H2nmf(Subspace signal) {
    this.signal = signal;
  }

  /** Grows a tree of at most {@code leaves} leaves on pixels given by their coordinates. */
  static ClusterTree grow(Subspace signal, double[][] coordinates, int leaves) {
    return new H2nmf(signal).grow(new Cluster(coordinates), leaves);
  }

  private ClusterTree grow(Cluster root, int wanted) {
    PriorityQueue<Split> splits =
        new PriorityQueue<>(
            Comparator.<Split>comparingDouble(split -> -split.gain).thenComparingInt(Split::place));
    List<Cluster> leaves = new ArrayList<>(List.of(root));
    List<double[]> normals = new ArrayList<>();
    int[] children = new int[2 * Math.min(wanted, root.pixels.length)];
    split(root, -1, 0).ifPresent(splits::add);
    while (leaves.size() < wanted && !splits.isEmpty()) {
      Split split = splits.remove();
      int node = normals.size();
      normals.add(split.normal);
      if (split.place >= 0) {
        children[split.place] = node;
      }
      leaves.set(split.leaf, split.sides.get(0));
      leaves.add(split.sides.get(1));
      for (int side = 0; side < 2; side++) {
        int leaf = side == 0 ? split.leaf : leaves.size() - 1;
        children[2 * node + side] = ~leaf;
        split(split.sides.get(side), 2 * node + side, leaf).ifPresent(splits::add);
      }
    }
    double[][] directions = leaves.stream().map(this::direction).toArray(double[][]::new);
    return ClusterTree.of(signal, normals.toArray(double[][]::new), children, directions);
  }

  private double[] direction(Cluster leaf) {
    if (leaf.plane.dimension() == 0) {
      return new double[signal.dimension()];
    }
    double[] direction = leaf.plane.basis()[0];
    double side = Arrays.stream(leaf.pixels).mapToDouble(p -> Spectra.dot(p, direction)).sum();
    return Spectra.scaled(direction, side < 0 ? -1 : 1);
  }

  private Optional<Split> split(Cluster cluster, int place, int leaf) {
    Optional<double[]> cut = RankTwoSplit.normal(signal, cluster.pixels, cluster.plane);
    if (cut.isEmpty()) {
      return Optional.empty();
    }
    double[] normal = cut.get();
    List<double[]> below = new ArrayList<>();
    List<double[]> above = new ArrayList<>();
    for (double[] pixel : cluster.pixels) {
      (Spectra.dot(normal, pixel) > 0 ? above : below).add(pixel);
    }
    if (below.isEmpty() || above.isEmpty()) {
      return Optional.empty();
    }
    Cluster first = new Cluster(below.toArray(double[][]::new));
    Cluster second = new Cluster(above.toArray(double[][]::new));
    double gain = first.captured() + second.captured() - cluster.captured();
    return Optional.of(new Split(place, leaf, normal, List.of(first, second), gain));
  }
}
