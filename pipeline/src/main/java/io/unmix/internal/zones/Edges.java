package io.unmix.internal.zones;

import io.unmix.internal.format.vector.Rings;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.operation.overlayng.RingClipper;

/** Cuts and maps closed rings, whose coordinates come in pairs of x and y. */
final class Edges {
  private Edges() {}

  /** Each place mapped, with the edges left straight. */
  static double[] mapped(double[] ring, UnaryOperator<double[]> mapping) {
    double[] mapped = new double[ring.length];
    for (int at = 0; at < ring.length; at += 2) {
      System.arraycopy(mapping.apply(new double[] {ring[at], ring[at + 1]}), 0, mapped, at, 2);
    }
    return mapped;
  }

  /** The part of a ring in a window; empty if there is none. */
  static double[] clipped(double[] ring, Envelope window) {
    if (window.contains(Rings.box(ring))) {
      return ring;
    }
    Coordinate[] corners = new RingClipper(window).clip(Rings.view(ring).toCoordinateArray());
    double[] part =
        Arrays.stream(corners).flatMapToDouble(c -> DoubleStream.of(c.x, c.y)).toArray();
    return Rings.area(part) == 0 ? new double[0] : part;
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
    DoubleStream back = DoubleStream.of(ring[0] + turn, pole, ring[0], pole, ring[0], ring[1]);
    return turn == 0 ? joined : DoubleStream.concat(Arrays.stream(joined), back).toArray();
  }

  /**
   * Maps rings, and halves each edge until the straight pieces follow its curved image.
   *
   * @param metres the length of a unit before the mapping
   * @param tolerance in the units after it
   * @param period of x after it: 360 for longitudes, and else infinite
   */
  record Division(UnaryOperator<double[]> mapping, double metres, double tolerance, double period) {
    private static final double SHORTEST_METRES = 20;

    /** A longer edge is always halved, since its middle may hide a double bend. */
    private static final double LONGEST_METRES = 50_000;

    private static final int MOST_HALVINGS = 16;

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
      double length = metres * Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (length > SHORTEST_METRES && depth < MOST_HALVINGS && Double.isFinite(from[2] + to[2])) {
        double[] middle = end((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
        double bend =
            Distance.pointToSegment(new Coordinate(), seen(from, middle), seen(to, middle));
        if (length > LONGEST_METRES || !(bend <= tolerance)) {
          divide(from, middle, depth + 1, mapped);
          divide(middle, to, depth + 1, mapped);
          return;
        }
      }
      mapped.add(to[2]).add(to[3]);
    }

    /** The image of one end, from that of another. */
    private Coordinate seen(double[] end, double[] origin) {
      return new Coordinate(Math.IEEEremainder(end[2] - origin[2], period), end[3] - origin[3]);
    }
  }
}
