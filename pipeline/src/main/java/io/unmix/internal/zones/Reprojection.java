package io.unmix.internal.zones;

import static io.unmix.internal.zones.Footprint.DEGREE;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.georef.DatumShift;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import io.unmix.internal.scene.ImageInfo;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/**
 * Takes places and rings from a system to an image's pixels, by way of longitude and latitude on
 * the image's datum. There the rings are cut to the image and at the edge of its map.
 */
final class Reprojection implements Serializable {
  /** How far the pieces of an edge may stray from it, in pixels. */
  private static final double TOLERANCE = 0.002;

  /** An edge that spans more degrees of longitude goes the short way, across the 180th meridian. */
  private static final double JUMP = 350;

  /** One that spans fewer is straight, as the formats prescribe. In between, either is likely. */
  private static final double STRAIGHT = 270;

  /** The image's extent in the other system, with a margin. */
  final Envelope extent;

  private final boolean degrees;
  private final MapProjection source;
  private final Footprint image;
  private final DatumShift shift;

  /** Refuses, with a cause, what cannot be converted to within half a pixel. */
  Reprojection(
      MapGrid from, MapGrid grid, ImageInfo info, Function<String, BadInputException> refusal) {
    Function<MapGrid, MapProjection> known =
        system ->
            MapProjection.of(system)
                .orElseThrow(() -> refusal.apply("it does not know " + system.systemName()));
    degrees = from.geographic();
    source = known.apply(from);
    image = new Footprint(info, grid, known.apply(grid));
    shift =
        DatumShift.between(from, grid, image.window)
            .orElseThrow(() -> refusal.apply("it knows no shift between their datums here"));
    if (shift.accuracy() > image.pixelMetres / 2) {
      throw refusal.apply(
          Text.format(
              "the shift between their datums is known only to %s m, and a pixel has %.2f m",
              Text.number(shift.accuracy()), image.pixelMetres));
    }
    Envelope pixels = new Envelope(0, info.samples(), 0, info.lines());
    extent =
        degrees
            ? Footprint.around(image.window, this::fromGlobe)
            : Footprint.around(pixels, pixel -> fromGlobe(image.onGlobe(pixel)));
    if (extent.isNull()) {
      throw refusal.apply("the image lies beyond what " + from.systemName() + " can map");
    }
  }

  private double[] toGlobe(double[] place) {
    return shift.apply(source.toDegrees(place), false);
  }

  /** NaN where the other system does not reach. */
  private double[] fromGlobe(double[] onGlobe) {
    double[] own = shift.apply(onGlobe, true);
    double[] place = source.fromDegrees(own[0], own[1]);
    boolean mapped = Footprint.metres(onGlobe, toGlobe(place)) < 1 + image.pixelMetres / 2;
    return mapped ? place : Footprint.NOWHERE;
  }

  /** Whether two boxes of the other system may touch, be it after a turn round the globe. */
  boolean touch(Envelope one, Envelope other) {
    Envelope turned = new Envelope(one);
    double turn = 360 / source.unit();
    turned.translate(degrees ? turn * Math.rint((other.centre().x - one.centre().x) / turn) : 0, 0);
    if (degrees && one.getWidth() > turn * STRAIGHT / 360) {
      turned.expandBy(turn, 0);
    }
    return other.intersects(turned);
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

  /** The sample and the line; NaN where the image's system does not reach. */
  double[] pixel(double[] place) {
    return image.pixel(image.onMap(toGlobe(place)));
  }

  /** The parts of a ring, whole or around the image. They are not finite where a map ends. */
  Stream<double[]> rings(double[] ring, boolean whole) {
    double metres = source.unit() * (degrees ? DEGREE : 1);
    var toGlobe =
        new Edges.Division(this::toGlobe, metres, TOLERANCE * image.pixelMetres / DEGREE, 360);
    var toPixels = new Edges.Division(image::pixel, DEGREE, TOLERANCE, Double.POSITIVE_INFINITY);
    double[] north = source.fromDegrees(0, 90);
    double[] onGlobe =
        degrees
            ? toGlobe.of(Edges.unwrapped(ring, JUMP / source.unit(), Math.copySign(90, ring[1])))
            : Edges.unwrapped(
                toGlobe.of(ring), 180, Rings.box(ring).contains(north[0], north[1]) ? 90 : -90);
    if (!Arrays.stream(onGlobe).allMatch(Double::isFinite)) {
      return Stream.of(onGlobe);
    }
    // A ring across the 180th meridian runs the other way in longitudes than on the ground.
    if (Rings.area(onGlobe) * Rings.area(ring) < 0) {
      Rings.reverse(onGlobe);
    }
    Envelope box = Rings.box(onGlobe);
    Envelope window = whole ? image.map : image.window;
    double first = 360 * Math.ceil((window.getMinX() - box.getMaxX()) / 360);
    return DoubleStream.iterate(
            first, turn -> box.getMinX() + turn < window.getMaxX(), turn -> turn + 360)
        .limit(4)
        .mapToObj(turn -> Edges.mapped(onGlobe, at -> new double[] {at[0] + turn, at[1]}))
        .map(turned -> Edges.clipped(turned, window))
        .filter(part -> part.length > 0)
        .map(toPixels::of);
  }
}
