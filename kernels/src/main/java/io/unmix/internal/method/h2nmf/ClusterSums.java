package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.linalg.LabelSums;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The sum and the count of the pixels in each cluster, for one partition or for many.
 *
 * <p>A material that is too rare for the sample shows as pixels far from their leaf. These strays
 * are grouped among themselves, and the groups that would leave the most error become clusters too.
 * Every pixel counts towards exactly one cluster, and the size of the sums is bounded.
 */
public final class ClusterSums implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int MAX_STRAY_GROUPS = 32;

  /** A stray joins a group if that leaves at most this share of its misfit. */
  private static final double JOIN_SHARE = 0.1;

  private final double tolerance;

  /** By band, then leaf. The extra last leaf takes the pixels that do not count. */
  private final double[][] sums;

  private final long[] counts;
  private final List<StrayGroup> strays = new ArrayList<>();

  /**
   * Sums the valid pixels of some blocks.
   *
   * @param routed hears of each block with its pixels' leaves, which is the number of leaves for
   *     one that went to none
   */
  public ClusterSums(
      Router router, int bands, Iterator<PixelBlock> blocks, BiConsumer<PixelBlock, int[]> routed) {
    tolerance = router.tolerance();
    counts = new long[router.tree().leaves() + 1];
    sums = new double[bands][counts.length];
    LabelSums adding = new LabelSums(sums);
    while (blocks.hasNext()) {
      PixelBlock block = blocks.next();
      int[] leaves = route(router.tree(), block);
      block.values().addSums(leaves, adding);
      routed.accept(block, leaves);
    }
    adding.flush();
  }

  private int[] route(ClusterTree tree, PixelBlock block) {
    double[] energies = new double[block.pixels()];
    ClusterTree.Routes routes =
        tree.route(block.project(tree.signal().basis(), energies), energies);
    int[] leaves = routes.leaves();
    for (int p = 0; p < leaves.length; p++) {
      double misfit = routes.misfits()[p];
      if (misfit > tolerance) {
        place(new StrayGroup(block.spectrum(p), leaves[p], misfit));
      }
      // Zero pixels have no direction, and would only darken the cluster that they fell into.
      if (misfit > tolerance || energies[p] == 0) {
        leaves[p] = tree.leaves();
      }
      counts[leaves[p]]++;
    }
    return leaves;
  }

  private void place(StrayGroup group) {
    StrayGroup nearest = null;
    double least = Math.max(tolerance, JOIN_SHARE * group.misfit / (double) group.count);
    for (StrayGroup other : strays) {
      double distance = other.distance(group);
      if (distance < least) {
        least = distance;
        nearest = other;
      }
    }
    if (nearest != null) {
      nearest.absorb(group);
      return;
    }
    strays.add(group);
    if (strays.size() > MAX_STRAY_GROUPS) {
      StrayGroup lightest = Collections.min(strays, Comparator.comparingDouble(g -> g.misfit));
      strays.remove(lightest);
      counts[lightest.leaf] += lightest.count;
      for (int band = 0; band < sums.length; band++) {
        sums[band][lightest.leaf] += lightest.sum[band];
      }
    }
  }

  /** Adds the sums of a later partition; returns this. */
  public ClusterSums merge(ClusterSums later) {
    for (int band = 0; band < sums.length; band++) {
      Spectra.addScaled(sums[band], 1, later.sums[band]);
    }
    Arrays.setAll(counts, leaf -> counts[leaf] + later.counts[leaf]);
    later.strays.forEach(this::place);
    return this;
  }

  /** Whether any pixel lies far from its leaf. */
  public boolean hasStrays() {
    return !strays.isEmpty();
  }

  /** The mean of each cluster that has pixels. */
  public Centroids means() {
    return centroids(
        leaf -> Spectra.scaled(Spectra.column(sums, leaf), 1.0 / Math.max(1, counts[leaf])),
        group -> Spectra.scaled(group.sum, 1.0 / group.count));
  }

  /** A real pixel for each cluster that has any: the given one for a leaf, else the first. */
  public Centroids pixels(Representatives representatives) {
    return centroids(representatives::pixel, group -> group.founder);
  }

  private Centroids centroids(
      IntFunction<double[]> ofLeaf, Function<StrayGroup, double[]> ofStrays) {
    int leaves = counts.length - 1;
    Centroids all =
        new Centroids(
            Stream.concat(
                    IntStream.range(0, leaves).mapToObj(ofLeaf), strays.stream().map(ofStrays))
                .toArray(double[][]::new),
            LongStream.concat(
                    Arrays.stream(counts, 0, leaves), strays.stream().mapToLong(g -> g.count))
                .toArray());
    return all.filter(i -> all.counts()[i] > 0 && Spectra.norm(all.spectra()[i]) > 0);
  }
}
