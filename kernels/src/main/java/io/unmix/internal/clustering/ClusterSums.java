package io.unmix.internal.clustering;

import io.unmix.internal.linalg.Groups;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.passes.PixelBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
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

  /** Creates empty sums. */
  public ClusterSums(Router router, int bands) {
    tolerance = router.tolerance();
    counts = new long[router.tree().leaves() + 1];
    sums = new double[bands][counts.length];
  }

  void add(PixelBlock block, int[] leaves) {
    Groups groups = Groups.of(leaves, counts.length - 1);
    for (int group = 0; group < groups.labels().length; group++) {
      counts[groups.labels()[group]] += groups.size(group);
    }
    block.values().addSums(groups, sums);
  }

  void addStray(double[] pixel, int leaf, double misfit) {
    place(new StrayGroup(pixel, leaf, misfit));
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
