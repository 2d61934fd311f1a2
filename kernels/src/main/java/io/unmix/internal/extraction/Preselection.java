package io.unmix.internal.extraction;

import io.unmix.internal.clustering.Centroids;
import io.unmix.internal.clustering.ClusterSums;
import io.unmix.internal.clustering.Representatives;
import io.unmix.internal.clustering.Router;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.passes.Pixels;
import java.io.Serializable;

/** Reduces an image to a few hundred clusters, to which every one of its pixels counts. */
public final class Preselection {
  private Preselection() {}

  private record Routed(ClusterSums sums, Representatives representatives) implements Serializable {
    Routed merge(Routed later) {
      return new Routed(sums.merge(later.sums), representatives.merge(later.representatives));
    }
  }

  /** Each cluster's mean. */
  public static Centroids means(Pixels pixels, Router router) {
    int bands = pixels.bands();
    return pixels
        .blocks()
        .aggregate(
            blocks -> {
              ClusterSums sums = new ClusterSums(router, bands);
              blocks.forEachRemaining(block -> route(router, block, sums));
              return sums;
            },
            ClusterSums::merge)
        .means();
  }

  /** Each cluster's most typical pixel. */
  static Centroids pixels(Pixels pixels, Router router) {
    int bands = pixels.bands();
    Routed routed =
        pixels
            .blocks()
            .aggregate(
                blocks -> {
                  ClusterSums sums = new ClusterSums(router, bands);
                  Representatives best = new Representatives(router.tree(), bands);
                  blocks.forEachRemaining(
                      block -> best.add(router.tree(), block.planes(), route(router, block, sums)));
                  return new Routed(sums, best);
                },
                Routed::merge);
    return routed.sums.pixels(routed.representatives);
  }

  private static int[] route(Router router, PixelBlock block, ClusterSums sums) {
    return router.route(block.planes(), block.valid(), sums);
  }
}
