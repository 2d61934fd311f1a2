package io.unmix.internal.zones;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.georef.DatumShift;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.locationtech.jts.geom.Envelope;

/**
 * Takes places and rings from a system to an image's pixels, by way of longitude and latitude on
 * the image's datum. There the rings are cut to the image and at the edge of its map.
 */
final class Reprojection {
  /** How far the pieces of an edge may stray from it, in pixels. */
  private static final double TOLERANCE = 0.002;

  private static final double SHORTEST_METRES = 20;
  private static final double LONGEST_METRES = 50_000;

  /** An edge that spans more degrees of longitude goes the short way, across the 180th meridian. */
  private static final double JUMP = 350;

  /** One that spans fewer is straight, as the formats prescribe. In between, either is likely. */
  private static final double STRAIGHT = 270;

  private final boolean degrees;
  private final MapProjection source;
  private final double[] north;
  private final Footprint image;
  private final DatumShift shift;
  private final Envelope extent = new Envelope();
  private final Edges.Division toGlobe;
  private final Edges.Division toPixels;

  /** Refuses what cannot be converted to within half a pixel, in the name of a file. */
  Reprojection(MapGrid from, Location file, MapGrid grid, ImageInfo info) {
    Function<String, BadInputException> refusal = cause -> refusal(cause, from, file, grid, info);
    Function<MapGrid, MapProjection> known =
        system ->
            MapProjection.of(system)
                .orElseThrow(() -> refusal.apply("it does not know " + system.systemName()));
    degrees = from.geographic();
    source = known.apply(from);
    image = new Footprint(info, grid, known.apply(grid));
    shift =
        DatumShift.between(from, grid, image.window())
            .orElseThrow(
                () -> refusal.apply("it knows no shift between their datums at this place"));
    if (shift.accuracy() > image.pixelMetres() / 2) {
      throw refusal.apply(
          Text.format(
              "the shift between their datums is known only to %s m, and a pixel has %.2f m",
              Text.number(shift.accuracy()), image.pixelMetres()));
    }
    north = source.fromDegrees(0, 90);
    if (!findExtent()) {
      throw refusal.apply("the image lies beyond what " + from.systemName() + " can map");
    }
    double unit = source.unit() * (degrees ? Footprint.DEGREE : 1);
    double tolerance = TOLERANCE * image.pixelMetres() / Footprint.DEGREE;
    toGlobe =
        new Edges.Division(
            this::toGlobe,
            SHORTEST_METRES / unit,
            degrees ? Double.MAX_VALUE : LONGEST_METRES / unit,
            tolerance,
            true);
    toPixels =
        new Edges.Division(
            image::pixel,
            SHORTEST_METRES / Footprint.DEGREE,
            grid.geographic() ? Double.MAX_VALUE : LONGEST_METRES / Footprint.DEGREE,
            TOLERANCE,
            false);
  }

  private static BadInputException refusal(
      String cause, MapGrid from, Location file, MapGrid grid, ImageInfo image) {
    String target =
        grid.epsg() > 0 ? grid.system() : "\"$(gdalsrsinfo -o wkt " + image.file().name() + ")\"";
    String command =
        Arrays.equals(from.transform(), MapGrid.ofSystem("").transform())
            ? "ogr2ogr -t_srs " + target + " converted.gpkg " + file.name()
            : "gdalwarp -t_srs " + target + " " + file.name() + " converted.tif";
    return file.refuse(
        Text.format(
            "Unmix cannot convert %s to %s, since %s. Convert the file with %s",
            from.systemName(), grid.systemName(), cause, command));
  }

  /** Whether the system maps any of the image. Unless it maps all, the extent has no bounds. */
  private boolean findExtent() {
    int mapped = 0;
    for (double[] probe : image.probes()) {
      double[] own = shift.apply(probe, true);
      double[] place = source.fromDegrees(own[0], own[1]);
      mapped += Footprint.metres(probe, toGlobe(place)) < 1 + image.pixelMetres() / 2 ? 1 : 0;
      extent.expandToInclude(place[0], place[1]);
    }
    if (degrees) {
      Envelope window = image.window();
      double[] centre = {window.centre().x, window.centre().y};
      double[] own = shift.apply(centre, true);
      extent.init(window);
      extent.translate(own[0] - centre[0], own[1] - centre[1]);
      extent.expandBy(shift.accuracy() / Footprint.DEGREE);
      extent.init(
          extent.getMinX() / source.unit(),
          extent.getMaxX() / source.unit(),
          extent.getMinY() / source.unit(),
          extent.getMaxY() / source.unit());
    } else if (image.isOnGlobe() && mapped == image.probes().size()) {
      extent.expandBy(extent.getDiameter() / Footprint.PROBES);
    } else {
      extent.init(-1e12, 1e12, -1e12, 1e12);
    }
    return mapped > 0 || degrees;
  }

  /** The image's extent in the other system, with a margin. */
  Envelope extent() {
    return extent;
  }

  /** Whether a box of the other system may touch the image. */
  boolean isNear(Envelope box) {
    Envelope turned = new Envelope(box);
    double turn = 360 / source.unit();
    turned.translate(
        degrees ? turn * Math.rint((extent.centre().x - box.centre().x) / turn) : 0, 0);
    return extent.intersects(turned) || (degrees && box.getWidth() > turn * STRAIGHT / 360);
  }

  /** Whether a ring has an edge that may be meant to go either way round the globe. */
  boolean isAmbiguous(double[] ring) {
    for (int at = 2; degrees && at < ring.length; at += 2) {
      double span = Math.abs(ring[at] - ring[at - 2]) * source.unit();
      boolean cut = Math.max(Math.abs(ring[at]), Math.abs(ring[at - 2])) * source.unit() >= 180;
      if (span > STRAIGHT && span <= JUMP && !cut) {
        return true;
      }
    }
    return false;
  }

  private double[] toGlobe(double[] place) {
    return shift.apply(source.toDegrees(place), false);
  }

  /** The sample and the line; NaN where the image's system does not reach. */
  double[] pixel(double x, double y) {
    double[] place = toGlobe(new double[] {x, y});
    return image.pixel(
        degrees && image.window().contains(place[0], place[1]) ? place : image.onMap(place));
  }

  /** The parts of a ring, whole or around the image. They are not finite where a map ends. */
  List<double[]> rings(double[] ring, boolean whole) {
    double[] onGlobe =
        degrees
            ? toGlobe.of(Edges.unwrapped(ring, JUMP / source.unit(), Math.copySign(90, ring[1])))
            : Edges.unwrapped(
                toGlobe.of(ring), 180, Edges.box(ring).contains(north[0], north[1]) ? 90 : -90);
    if (!Arrays.stream(onGlobe).allMatch(Double::isFinite)) {
      return List.of(onGlobe);
    }
    // A ring across the 180th meridian runs the other way in longitudes than on the ground.
    if (Rings.area(onGlobe) * Rings.area(ring) < 0) {
      Rings.reverse(onGlobe);
    }
    Envelope box = Edges.box(onGlobe);
    List<double[]> parts = new ArrayList<>();
    for (Envelope piece : image.pieces(whole)) {
      double first = Math.ceil((piece.getMinX() - box.getMaxX()) / 360);
      for (double turns = first;
          turns < first + 4 && box.getMinX() + 360 * turns < piece.getMaxX();
          turns++) {
        double[] turned = onGlobe.clone();
        for (int at = 0; at < turned.length; at += 2) {
          turned[at] += 360 * turns;
        }
        double[] part = Edges.clipped(turned, piece);
        if (part.length > 0) {
          parts.add(toPixels.of(part));
        }
      }
    }
    return parts;
  }
}
