package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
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
    return sums(pixels.blocks(), pixels.bands(), router).means();
  }

  /** Each cluster's sum over some blocks. */
  public static ClusterSums sums(Blocks<PixelBlock> some, int bands, Router router) {
    return some.aggregate(
        blocks -> new ClusterSums(router, bands, blocks, (block, leaves) -> {}),
        ClusterSums::merge);
  }

  /** Each cluster's most typical pixel. */
  public static Centroids pixels(Pixels pixels, Router router) {
    Routed routed = routed(pixels, router);
    return routed.sums.pixels(routed.representatives);
  }

  /** The most typical pixel of each leaf. */
  public static Representatives representatives(Pixels pixels, ClusterTree tree) {
    return routed(pixels, new Router(tree, Double.POSITIVE_INFINITY)).representatives;
  }

  private static Routed routed(Pixels pixels, Router router) {
    int bands = pixels.bands();
    return pixels
        .blocks()
        .aggregate(
            blocks -> {
              Representatives best = new Representatives(router.tree(), bands);
              return new Routed(
                  new ClusterSums(
                      router,
                      bands,
                      blocks,
                      (block, leaves) ->
                          best.add(router.tree(), block.firstPixel(), block.planes(), leaves)),
                  best);
            },
            Routed::merge);
  }
}
