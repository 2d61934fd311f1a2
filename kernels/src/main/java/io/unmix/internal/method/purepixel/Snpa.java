package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The successive nonnegative projection algorithm (Nadisic's thesis, Algorithm 5.1): each step
 * takes the pixel farthest from the convex hull of the origin and the endmembers so far. Prefer it
 * to SPA when the endmembers are nearly dependent.
 */
public final class Snpa {
  private Snpa() {}

  /** The endmembers; fewer than {@code rank} if the pixels hold no more. */
  public static List<Pick> extract(Pixels pixels, int rank) {
    return Farthest.repeat(
        pixels.blocks(),
        rank,
        found -> {
          Dictionary hull = hull(found, pixels.bands());
          return block -> hull.fit(block).errors();
        },
        (found, farthest) -> farthest);
  }

  /** The dictionary whose errors are squared distances from that hull. */
  static Dictionary hull(double[][] vertices, int bands) {
    return Dictionary.of(
        Stream.concat(Stream.of(new double[bands]), Arrays.stream(vertices))
            .toArray(double[][]::new),
        true);
  }
}
