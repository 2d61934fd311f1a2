package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.vector.Feature;
import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.Reprojection;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/** Takes coordinates of some system to the pixels of an image. */
public final class Placement {
  /** The places along each side of the image that give its extent in the other system. */
  private static final int PROBES = 16;

  private final ImageInfo image;
  private final MapGrid grid;
  private final Reprojection toImage;
  private final boolean degrees;
  private final Envelope extent = new Envelope();

  /** Refuses an image that has no place, and systems that cannot be converted. */
  public Placement(MapGrid system, Location file, ImageInfo image) {
    this.image = image;
    grid = gridOf(image, file);
    if (!grid.hasSystem() && system.hasSystem()) {
      throw image
          .file()
          .refuse(
              "it names no coordinate system, so "
                  + file.name()
                  + " cannot be placed on it. Assign one with gdal_edit -a_srs");
    }
    degrees = system.geographic();
    toImage = Reprojection.between(system, grid, file);
    Reprojection back = Reprojection.between(grid, system, file);
    for (int i = 0; i < (PROBES + 1) * (PROBES + 1); i++) {
      double[] own =
          grid.place(
              (double) image.lines() * Math.floorDiv(i, PROBES + 1) / PROBES,
              (double) image.samples() * (i % (PROBES + 1)) / PROBES);
      double[] other = back.apply(own[0], own[1]);
      if (Double.isFinite(other[0] + other[1])) {
        extent.expandToInclude(
            other[0]
                + (degrees && grid.geographic() ? 360 * Math.rint((own[0] - other[0]) / 360) : 0),
            other[1]);
      }
    }
    extent.expandBy(extent.getWidth() / PROBES, extent.getHeight() / PROBES);
  }

  private static MapGrid gridOf(ImageInfo image, Location file) {
    return MapGrid.of(image.georeference())
        .orElseThrow(
            () ->
                image
                    .file()
                    .refuse(
                        "it lies on no map grid, so "
                            + file.name()
                            + " cannot be placed on it. Georeference it first; of maps under --orthorectify, only --zones and evaluate know the places"));
  }

  /** The image's extent in the other system, with a margin. */
  public Envelope extent() {
    return extent;
  }

  /** The sample and the line; NaN where the image's system does not reach. */
  public double[] pixel(double x, double y) {
    double[] own = toImage.apply(x, y);
    // An image's longitudes may run past 180.
    double near = degrees ? x : grid.centre(0, image.lines() / 2, image.samples() / 2);
    double turn = grid.geographic() ? 360 * Math.rint((near - own[0]) / 360) : 0;
    return grid.pixel(own[0] + turn, own[1]);
  }

  /** One outline for each feature, which is empty if that lies far from the image. */
  public static List<Outline> of(VectorLayer layer, ImageInfo image, Consumer<Notice> notices) {
    MapGrid own = gridOf(image, layer.file());
    if (layer.system().isEmpty()) {
      notices.accept(
          Notice.note(
              "same-system",
              layer.file().name()
                  + " names no coordinate system, and is taken to be in that of "
                  + image.file().name()
                  + ". A column 'epsg' names another."));
    }
    Placement placement = new Placement(layer.system().orElse(own), layer.file(), image);
    if (placement.toImage.shiftsDatum()) {
      notices.accept(
          Notice.note(
              "datum-shift",
              layer.file().name()
                  + " lies on another datum than "
                  + image.file().name()
                  + ". One shift for the whole country converts it, which can be metres off, and for some old datums hundreds. ogr2ogr -t_srs can be more exact."));
    }
    return layer.features().stream().map(feature -> placement.outline(feature, layer)).toList();
  }

  private Outline outline(Feature feature, VectorLayer layer) {
    Location file = layer.file();
    List<double[]> rings =
        feature.rings().stream()
            .map(ring -> placed(ring, false))
            .filter(ring -> ring.length > 0)
            .toList();
    if (!rings.isEmpty()) {
      layer.requireSound(feature);
    }
    if (!rings.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw file.refuse(
          "feature "
              + feature.number()
              + " reaches beyond what "
              + grid.systemName()
              + " can map. Clip it with ogr2ogr -clipsrc");
    }
    double[] points =
        IntStream.range(0, feature.points().length / 2)
            .mapToObj(p -> placed(Arrays.copyOfRange(feature.points(), 2 * p, 2 * p + 2), false))
            .filter(point -> Double.isFinite(Spectra.total(point)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return Outline.of(rings, points, image.lines(), image.samples());
  }

  /** Each feature's rings, also those that lie far from the image. They may not be finite. */
  static List<List<double[]>> wholeRings(VectorLayer layer, ImageInfo image, List<Outline> near) {
    Placement placement =
        new Placement(layer.system().orElse(gridOf(image, layer.file())), layer.file(), image);
    return IntStream.range(0, near.size())
        .mapToObj(
            i -> {
              List<double[]> rings = layer.features().get(i).rings();
              return rings.size() == near.get(i).rings().size()
                  ? near.get(i).rings()
                  : rings.stream().map(ring -> placement.placed(ring, true)).toList();
            })
        .toList();
  }

  /**
   * Unless it is wanted, nothing for what lies beside the image, where a projection may fold the
   * globe back onto it.
   */
  private double[] placed(double[] coordinates, boolean evenFar) {
    Envelope own = new Envelope();
    for (int at = 0; at < coordinates.length; at += 2) {
      own.expandToInclude(coordinates[at], coordinates[at + 1]);
    }
    // Longitudes may run from 0 to 360 on either side.
    double turn =
        degrees && !extent.isNull() && !extent.intersects(own)
            ? 360 * Math.rint((extent.centre().x - own.centre().x) / 360)
            : 0;
    own.translate(turn, 0);
    double[] pixels = new double[evenFar || extent.intersects(own) ? coordinates.length : 0];
    for (int at = 0; at < pixels.length; at += 2) {
      System.arraycopy(pixel(coordinates[at] + turn, coordinates[at + 1]), 0, pixels, at, 2);
    }
    // A ring across the 180th meridian runs the other way in longitudes than on the ground.
    if (Rings.area(pixels) * Rings.area(coordinates) < 0) {
      Rings.reverse(pixels);
    }
    return pixels;
  }

  /** Says how many features have missed, and refuses a layer of which all have. */
  public static void report(
      VectorLayer layer, long missed, String what, ImageInfo image, Consumer<Notice> notices) {
    int all = layer.features().size();
    if (missed == all) {
      throw layer
          .file()
          .refuse(
              "all "
                  + all
                  + " of its features miss "
                  + what
                  + " of "
                  + image.file().name()
                  + ". Check its coordinate system, "
                  + layer.system().map(MapGrid::systemName).orElse("which it does not name")
                  + ", and the order of its coordinates");
    }
    if (missed > 0) {
      notices.accept(
          Notice.note(
              "features-outside",
              missed
                  + " of the "
                  + all
                  + " features of "
                  + layer.file().name()
                  + " miss "
                  + what
                  + " of "
                  + image.file().name()
                  + "."));
    }
  }

  /**
   * The outlines of a layer that must be one of polygons, of which some hold the centre of a pixel.
   */
  static List<Outline> ofPolygons(VectorLayer layer, ImageInfo image, Consumer<Notice> notices) {
    layer.features().stream()
        .filter(feature -> feature.points().length > 0)
        .findFirst()
        .ifPresent(
            feature -> {
              throw layer
                  .file()
                  .refuse(
                      "feature " + feature.number() + " is a point, and polygons are needed here");
            });
    List<Outline> outlines = of(layer, image, notices);
    report(
        layer,
        outlines.stream().filter(outline -> !holdsAny(outline)).count(),
        "the pixels",
        image,
        notices);
    return outlines;
  }

  private static boolean holdsAny(Outline outline) {
    boolean[] any = {false};
    int middle = outline.box().line() + outline.box().lines() / 2;
    outline.scan(middle, middle + 1, (line, from, to) -> any[0] = true);
    outline.scan(0, any[0] ? 0 : Integer.MAX_VALUE, (line, from, to) -> any[0] = true);
    return any[0];
  }
}
