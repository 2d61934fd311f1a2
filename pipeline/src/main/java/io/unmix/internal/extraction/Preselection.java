package io.unmix.internal.extraction;

import io.unmix.internal.clustering.Centroids;
import io.unmix.internal.clustering.ClusterSums;
import io.unmix.internal.clustering.ClusterTree;
import io.unmix.internal.clustering.Representatives;
import io.unmix.internal.clustering.Router;
import io.unmix.internal.scene.PixelBlock;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.vectorization.Vectorization;
import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;

/** Reduces a scene to a few hundred clusters, to which every one of its pixels counts. */
final class Preselection {
  private Preselection() {}

  private record Routed(ClusterSums sums, Representatives representatives) implements Serializable {
    Routed merge(Routed later) {
      return new Routed(sums.merge(later.sums), representatives.merge(later.representatives));
    }
  }

  /** Each cluster's mean. */
  static Centroids means(Passes passes, Scene scene, Router router) {
    Broadcast<Router> shared = passes.broadcast(router);
    int bands = scene.bands().length;
    return passes
        .aggregate(
            passes.blocks(scene),
            blocks -> {
              ClusterSums sums = new ClusterSums(shared.value(), bands);
              blocks.forEachRemaining(block -> route(shared.value(), block, sums));
              return sums;
            },
            ClusterSums::merge)
        .means();
  }

  /** Each cluster's most typical pixel. */
  static Centroids pixels(Passes passes, Scene scene, Router router) {
    Broadcast<Router> shared = passes.broadcast(router);
    int bands = scene.bands().length;
    Routed routed =
        passes.aggregate(
            passes.blocks(scene),
            blocks -> {
              ClusterTree tree = shared.value().tree();
              ClusterSums sums = new ClusterSums(shared.value(), bands);
              Representatives best = new Representatives(tree, bands);
              blocks.forEachRemaining(
                  block -> best.add(tree, block.planes(), route(shared.value(), block, sums)));
              return new Routed(sums, best);
            },
            Routed::merge);
    return routed.sums.pixels(routed.representatives);
  }

  private static int[] route(Router router, PixelBlock block, ClusterSums sums) {
    return router.route(Vectorization.chosen().lanes(), block.planes(), block.valid(), sums);
  }
}
