package io.unmix.internal.zones;

import io.unmix.internal.format.vector.Rings;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.operation.overlayng.RingClipper;

/** Operations on the edges of closed rings, whose coordinates come in pairs of x and y. */
final class Edges {
  /** An edge is divided into at most 2 to this power pieces. */
  private static final int DEEPEST = 16;

  private Edges() {}

  static Envelope box(double[] ring) {
    Envelope box = new Envelope();
    for (int at = 0; at < ring.length; at += 2) {
      box.expandToInclude(ring[at], ring[at + 1]);
    }
    return box;
  }

  /** The part of a ring in a window; empty if there is none. */
  static double[] clipped(double[] ring, Envelope window) {
    if (window.contains(box(ring))) {
      return ring;
    }
    Coordinate[] corners = new Coordinate[ring.length / 2];
    Arrays.setAll(corners, i -> new Coordinate(ring[2 * i], ring[2 * i + 1]));
    double[] part =
        Arrays.stream(new RingClipper(window).clip(corners))
            .flatMapToDouble(corner -> DoubleStream.of(corner.x, corner.y))
            .toArray();
    return part.length < 8 || Rings.area(part) == 0 ? new double[0] : part;
  }

  /**
   * A ring of longitudes and latitudes without jumps across the 180th meridian.
   *
   * @param longest the most degrees that an edge spans; if that is over 180, one of 360 is meant so
   *     too, as in a box around the world
   * @param pole the latitude over which a ring that goes round the globe is closed
   */
  static double[] unwrapped(double[] ring, double longest, double pole) {
    double[] joined = ring.clone();
    double turn = 0;
    for (int at = 2; at < ring.length; at += 2) {
      double step = ring[at] - ring[at - 2];
      boolean meant = longest > 180 && Math.abs(step) > 360 - 1e-5;
      turn -= Math.abs(step) > longest && !meant ? 360 * Math.rint(step / 360) : 0;
      joined[at] += turn;
    }
    if (turn == 0) {
      return joined;
    }
    return DoubleStream.concat(
            Arrays.stream(joined),
            DoubleStream.of(ring[0] + turn, pole, ring[0], pole, ring[0], ring[1]))
        .toArray();
  }

  /**
   * Maps rings, and divides each edge until the straight pieces follow its curved image.
   *
   * @param shortest an edge that is shorter stays whole, in the units before the mapping
   * @param longest one that is longer is always divided, since its middle may hide a double bend
   * @param tolerance in the units after the mapping
   * @param toDegrees whether those are longitudes and latitudes
   */
  record Division(
      UnaryOperator<double[]> mapping,
      double shortest,
      double longest,
      double tolerance,
      boolean toDegrees) {
    double[] of(double[] ring) {
      DoubleStream.Builder mapped = DoubleStream.builder();
      double[] from = end(ring[0], ring[1]);
      mapped.add(from[2]).add(from[3]);
      for (int at = 2; at < ring.length; at += 2) {
        double[] to = end(ring[at], ring[at + 1]);
        divide(from, to, 0, mapped);
        from = to;
      }
      return mapped.build().toArray();
    }

    /** A place and its image. */
    private double[] end(double x, double y) {
      double[] image = mapping.apply(new double[] {x, y});
      return new double[] {x, y, image[0], image[1]};
    }

    private void divide(double[] from, double[] to, int depth, DoubleStream.Builder mapped) {
      double length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (length > shortest && depth < DEEPEST && Double.isFinite(from[2] + to[2])) {
        double[] middle = end((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
        double bend =
            Distance.pointToSegment(seen(middle, middle), seen(from, middle), seen(to, middle));
        if (length > longest || !(bend <= tolerance)) {
          divide(from, middle, depth + 1, mapped);
          divide(middle, to, depth + 1, mapped);
          return;
        }
      }
      mapped.add(to[2]).add(to[3]);
    }

    /** The image of one end in a plane around that of another. */
    private Coordinate seen(double[] end, double[] origin) {
      double across = end[2] - origin[2];
      return new Coordinate(
          toDegrees
              ? Math.IEEEremainder(across, 360) * Math.cos(Math.toRadians(origin[3]))
              : across,
          end[3] - origin[3]);
    }
  }
}
