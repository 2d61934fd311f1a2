package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.h2nmf.ClusterSums;
import io.unmix.internal.method.h2nmf.ClusterTree;
import io.unmix.internal.method.h2nmf.Representatives;
import io.unmix.internal.method.h2nmf.Router;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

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
            blocks -> new ClusterSums(router, bands, blocks, (block, leaves) -> {}),
            ClusterSums::merge)
        .means();
  }

  /** Each cluster's most typical pixel. */
  static Centroids pixels(Pixels pixels, Router router) {
    Routed routed = routed(pixels, router);
    return routed.sums.pixels(routed.representatives);
  }

  /** The most typical pixel of each leaf that has any. */
  static List<Pick> representatives(Pixels pixels, ClusterTree tree) {
    Representatives best =
        routed(pixels, new Router(tree, Double.POSITIVE_INFINITY)).representatives;
    return IntStream.range(0, tree.leaves())
        .mapToObj(leaf -> new Pick(best.pixel(leaf), best.index(leaf)))
        .filter(pick -> Spectra.norm(pick.spectrum()) > 0)
        .toList();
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
