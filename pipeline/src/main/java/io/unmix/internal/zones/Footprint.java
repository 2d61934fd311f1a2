package io.unmix.internal.zones;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import io.unmix.internal.scene.ImageInfo;
import java.io.Serializable;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Envelope;

/** An image on the globe, in degrees of longitude and latitude on its own datum. */
final class Footprint implements Serializable {
  /** Metres in a degree of latitude, roughly. */
  static final double DEGREE = 111_000;

  static final double[] NOWHERE = {Double.NaN, Double.NaN};

  /** The steps along each side of a box at which it is mapped. */
  private static final int STEPS = 16;

  /** Keeps a place on its side of the map's cut, and off a pole that lies at infinity. */
  private static final double HAIR = 1e-11;

  /** Rounding to this share of a pixel closes the crack that the hair leaves. */
  private static final double GRAIN = 0x1p-20;

  /** A pixel's height on the ground, in the middle of the image. */
  final double pixelMetres;

  /** The globe, cut open where the image's map is. */
  final Envelope map;

  /** The part of that which holds the image, with a margin. */
  final Envelope window;

  private final MapGrid grid;
  private final MapProjection projection;

  /** The x of the map's meridian. */
  private final double origin;

  /** The x for a degree, where x is a multiple of the longitude and may run past 180; else NaN. */
  private final double pace;

  Footprint(ImageInfo image, MapGrid grid, MapProjection projection) {
    this.grid = grid;
    this.projection = projection;
    double[] centre = degrees(image.samples() / 2.0, image.lines() / 2.0);
    double onMap = Math.hypot(grid.transform()[2], grid.transform()[5]) * projection.unit();
    double onGround = metres(centre, degrees(image.samples() / 2.0, image.lines() / 2.0 + 1));
    pixelMetres = onGround > 0 ? onGround : grid.geographic() ? onMap * DEGREE : onMap;
    origin = projection.fromDegrees(projection.meridian(), 0)[0];
    double east = projection.fromDegrees(projection.meridian() + 30, 0)[0] - origin;
    double northEast = projection.fromDegrees(projection.meridian() + 30, 60)[0] - origin;
    pace = Math.abs(northEast / east - 1) < 1e-9 ? east / 30 : Double.NaN;
    double x = grid.place(image.lines() / 2.0, image.samples() / 2.0)[0];
    double meridian = projection.meridian() + (Double.isNaN(pace) ? 0 : (x - origin) / pace);
    double half =
        Double.isNaN(pace) ? 180 : Math.max(180, Math.abs((grid.place(0, 0)[0] - x) / pace));
    map = new Envelope(meridian - half, meridian + half, -90, 90);
    Envelope pixels = new Envelope(0, image.samples(), 0, image.lines());
    Envelope box = around(pixels, this::onGlobe);
    pixels.expandBy(pixels.getDiameter() / STEPS);
    for (int pole : grid.geographic() ? new int[0] : new int[] {-90, 90}) {
      double[] there = pixel(new double[] {meridian, pole});
      if (pixels.contains(there[0], there[1])) {
        box.expandToInclude(new Envelope(map.getMinX(), map.getMaxX(), pole, pole));
      }
    }
    window = box.intersects(map) ? box.intersection(map) : map;
  }

  /**
   * What holds the image of a box, with a margin. It has no bounds if the mapping fails in a part
   * of the box, and is empty if it fails everywhere.
   */
  static Envelope around(Envelope box, UnaryOperator<double[]> mapping) {
    Envelope image = new Envelope();
    boolean whole = true;
    for (int i = 0; i < (STEPS + 1) * (STEPS + 1); i++) {
      double x = box.getMinX() + box.getWidth() * (i % (STEPS + 1)) / STEPS;
      double y = box.getMinY() + box.getHeight() * Math.floorDiv(i, STEPS + 1) / STEPS;
      double[] place = mapping.apply(new double[] {x, y});
      if (Double.isFinite(place[0] + place[1])) {
        image.expandToInclude(place[0], place[1]);
      } else {
        whole = false;
      }
    }
    image.expandBy(
        whole ? image.getWidth() / STEPS : 1e12, whole ? image.getHeight() / STEPS : 1e12);
    return image;
  }

  /** The distance between two places that lie close together. */
  static double metres(double[] one, double[] other) {
    double across = Math.IEEEremainder(one[0] - other[0], 360) * Math.cos(Math.toRadians(one[1]));
    return DEGREE * Math.hypot(across, one[1] - other[1]);
  }

  private double[] degrees(double sample, double line) {
    return projection.toDegrees(grid.place(line, sample));
  }

  /** The degrees at a sample and a line; NaN beside the globe. */
  double[] onGlobe(double[] pixel) {
    double[] place = onMap(degrees(pixel[0], pixel[1]));
    double[] back = pixel(place);
    return Math.hypot(back[0] - pixel[0], back[1] - pixel[1]) < 1 + 1 / pixelMetres
        ? place
        : NOWHERE;
  }

  /** The sample and the line; NaN where the map does not reach, or folds back onto itself. */
  double[] pixel(double[] degrees) {
    if (grid.geographic()) {
      return grid.pixel(degrees[0] / projection.unit(), degrees[1] / projection.unit());
    }
    double east = Math.max(map.getMinX() + HAIR, Math.min(map.getMaxX() - HAIR, degrees[0]));
    double north = Math.max(HAIR - 90, Math.min(90 - HAIR, degrees[1]));
    double[] place = projection.fromDegrees(east, north);
    double x = Double.isNaN(pace) ? place[0] : origin + pace * (east - projection.meridian());
    double[] pixel = grid.pixel(x, place[1]);
    return metres(degrees, projection.toDegrees(place)) < Math.max(0.1, pixelMetres / 10)
        ? new double[] {GRAIN * Math.rint(pixel[0] / GRAIN), GRAIN * Math.rint(pixel[1] / GRAIN)}
        : NOWHERE;
  }

  /** The same place, with a longitude that the image's map has for it. */
  double[] onMap(double[] degrees) {
    double turn = 360 * Math.rint((map.centre().x - degrees[0]) / 360);
    return map.contains(degrees[0], 0) ? degrees : new double[] {degrees[0] + turn, degrees[1]};
  }
}
