package io.unmix.internal.zones;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import io.unmix.internal.scene.ImageInfo;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/** An image on the globe, in degrees of longitude and latitude on its own datum. */
final class Footprint {
  /** Metres in a degree of latitude, roughly. */
  static final double DEGREE = 111_000;

  /** The places along each side of the image that give its extent. */
  static final int PROBES = 16;

  /** Keeps a place on its side of the map's cut, and off a pole that lies at infinity. */
  private static final double HAIR = 1e-11;

  /** Rounding to this share of a pixel closes the crack that the hair leaves. */
  private static final double GRAIN = 0x1p-20;

  private final MapGrid grid;
  private final MapProjection projection;
  private final List<double[]> probes = new ArrayList<>();
  private final double pixelMetres;
  private final Envelope map;
  private final Envelope window;

  Footprint(ImageInfo image, MapGrid grid, MapProjection projection) {
    this.grid = grid;
    this.projection = projection;
    double[] centre = degrees(image.lines() / 2.0, image.samples() / 2.0);
    double[] t = grid.transform();
    double onMap = Math.sqrt(Math.abs(t[1] * t[5] - t[2] * t[4])) * projection.unit();
    double onGround = metres(centre, degrees(image.lines() / 2.0 + 1, image.samples() / 2.0));
    pixelMetres = onGround > 0 ? onGround : grid.geographic() ? onMap * DEGREE : onMap;
    // An image's own longitudes may run past 180.
    double meridian = grid.geographic() ? centre[0] : projection.meridian();
    double half = Math.max(180, grid.geographic() ? Math.abs(degrees(0, 0)[0] - meridian) : 0);
    map = new Envelope(meridian - half, meridian + half, -90, 90);
    Envelope box = new Envelope();
    for (int i = 0; i < (PROBES + 1) * (PROBES + 1); i++) {
      double line = (double) image.lines() * Math.floorDiv(i, PROBES + 1) / PROBES;
      double sample = (double) image.samples() * (i % (PROBES + 1)) / PROBES;
      double[] place = degrees(line, sample);
      double[] back = pixel(place);
      if (Math.hypot(back[0] - sample, back[1] - line) < 1 + 1 / pixelMetres) {
        probes.add(place);
        box.expandToInclude(centre[0] + Math.IEEEremainder(place[0] - centre[0], 360), place[1]);
      }
    }
    box.expandBy(box.getWidth() / PROBES, box.getHeight() / PROBES);
    Envelope near = new Envelope(0, image.samples(), 0, image.lines());
    near.expandBy(near.getDiameter() / PROBES);
    for (int pole : grid.geographic() ? new int[0] : new int[] {-90, 90}) {
      double[] there = pixel(new double[] {meridian, pole});
      if (near.contains(there[0], there[1])) {
        box.expandToInclude(box.getMinX() + 360, pole);
      }
    }
    window =
        !isOnGlobe()
            ? map
            : new Envelope(
                box.getWidth() > 180 ? map.getMinX() : box.getMinX(),
                box.getWidth() > 180 ? map.getMaxX() : box.getMaxX(),
                Math.max(-90, box.getMinY()),
                Math.min(90, box.getMaxY()));
  }

  private double[] degrees(double line, double sample) {
    double[] place = grid.place(line, sample);
    return projection.toDegrees(place);
  }

  /** The distance between two places that lie close together. */
  static double metres(double[] one, double[] other) {
    double across = Math.IEEEremainder(one[0] - other[0], 360) * Math.cos(Math.toRadians(one[1]));
    return DEGREE * Math.hypot(across, one[1] - other[1]);
  }

  /** Whether no part of the image lies beside the globe. */
  boolean isOnGlobe() {
    return probes.size() == (PROBES + 1) * (PROBES + 1);
  }

  /** Places that are spread over the image. */
  List<double[]> probes() {
    return probes;
  }

  /** A pixel's height on the ground, in the middle of the image. */
  double pixelMetres() {
    return pixelMetres;
  }

  /** What holds the image, with a margin. */
  Envelope window() {
    return window;
  }

  /** The image's window or the whole globe, in pieces that the map's cut does not run through. */
  List<Envelope> pieces(boolean whole) {
    if (whole || map.contains(window)) {
      return List.of(whole ? map : window);
    }
    List<Envelope> pieces = new ArrayList<>();
    for (int turn = -360; turn <= 360; turn += 360) {
      Envelope turned = new Envelope(window);
      turned.translate(turn, 0);
      pieces.add(turned.intersection(map));
    }
    return pieces.stream().filter(piece -> piece.getWidth() > 2 * HAIR).toList();
  }

  /** The sample and the line; NaN where the map does not reach, or folds back onto itself. */
  double[] pixel(double[] degrees) {
    if (grid.geographic()) {
      return grid.pixel(degrees[0] / projection.unit(), degrees[1] / projection.unit());
    }
    double east = Math.IEEEremainder(degrees[0] - projection.meridian(), 360);
    if (Math.abs(east) > 180 - HAIR) {
      east = Math.copySign(180 - HAIR, degrees[0] - projection.meridian());
    }
    double north = Math.max(HAIR - 90, Math.min(90 - HAIR, degrees[1]));
    double[] place = projection.fromDegrees(projection.meridian() + east, north);
    if (!(metres(degrees, projection.toDegrees(place)) < Math.max(0.1, pixelMetres / 10))) {
      return new double[] {Double.NaN, Double.NaN};
    }
    double[] pixel = grid.pixel(place[0], place[1]);
    return new double[] {GRAIN * Math.rint(pixel[0] / GRAIN), GRAIN * Math.rint(pixel[1] / GRAIN)};
  }

  /** The same place, with the longitude that the image's map has for it. */
  double[] onMap(double[] degrees) {
    double turn = 360 * Math.rint((map.centre().x - degrees[0]) / 360);
    return new double[] {degrees[0] + turn, degrees[1]};
  }
}
