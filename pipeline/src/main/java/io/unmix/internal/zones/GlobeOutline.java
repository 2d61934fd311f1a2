package io.unmix.internal.zones;

import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Envelope;

/** An image's outline in longitude and latitude, as GeoJSON has it. */
public final class GlobeOutline {
  private static final int STEPS = 8;

  private GlobeOutline() {}

  /**
   * Closed, counterclockwise rings from west to east, cut at the 180th meridian; none if the system
   * is unknown or the image reaches beyond the globe. They are on the image's own datum, since a
   * shift would take a second and move them by no more than some hundred metres.
   */
  public static List<double[]> of(MapGrid grid, int lines, int samples) {
    MapProjection projection = MapProjection.of(grid).orElse(null);
    if (projection == null) {
      return List.of();
    }
    double[] ring = new double[2 * (4 * STEPS + 1)];
    for (int i = 0; i <= 4 * STEPS; i++) {
      // Along the top, down the right side, and back.
      double across = Math.max(0, Math.min(STEPS, Math.min(i, 3 * STEPS - i)));
      double down = Math.max(0, Math.min(STEPS, Math.min(i - STEPS, 4 * STEPS - i)));
      double[] degrees =
          projection.toDegrees(grid.place(lines * down / STEPS, samples * across / STEPS));
      ring[2 * i] = degrees[0] + grid.primeMeridian();
      ring[2 * i + 1] = degrees[1];
    }
    if (!Arrays.stream(ring).allMatch(Double::isFinite)) {
      return List.of();
    }

    double[] joined = Edges.unwrapped(ring, 180, Math.copySign(90, Rings.box(ring).centre().y));
    if (Rings.area(joined) < 0) {
      Rings.reverse(joined);
    }
    return DoubleStream.of(360, 0, -360)
        .mapToObj(turn -> Edges.mapped(joined, at -> new double[] {at[0] + turn, at[1]}))
        .map(turned -> Edges.clipped(turned, new Envelope(-180, 180, -90, 90)))
        .filter(part -> part.length > 0)
        .toList();
  }
}
