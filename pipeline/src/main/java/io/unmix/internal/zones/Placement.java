package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.vector.Feature;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Takes coordinates of some system to the pixels of an image. */
public final class Placement {
  private final ImageInfo image;
  private final MapGrid grid;

  /** Null if the coordinates are those of the image's own projection. */
  private final @Nullable Reprojection toImage;

  private final Envelope extent;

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
    // Longitudes need turning even within one system.
    boolean same =
        system.hasSystemOf(grid) && !(grid.geographic() && MapProjection.of(grid).isPresent());
    toImage = same ? null : new Reprojection(system, file, grid, image);
    extent = toImage == null ? ownExtent() : toImage.extent();
  }

  private Envelope ownExtent() {
    Envelope own = new Envelope();
    for (int corner = 0; corner < 4; corner++) {
      double[] place = grid.place(image.lines() * (corner >> 1), image.samples() * (corner & 1));
      own.expandToInclude(place[0], place[1]);
    }
    own.expandBy(own.getDiameter() / Footprint.PROBES);
    return own;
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
    return toImage == null ? grid.pixel(x, y) : toImage.pixel(x, y);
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
    return layer.features().stream().map(feature -> placement.outline(feature, layer)).toList();
  }

  private Outline outline(Feature feature, VectorLayer layer) {
    Location file = layer.file();
    List<double[]> near = feature.rings().stream().filter(this::isNear).toList();
    if (!near.isEmpty()) {
      layer.requireSound(feature);
    }
    if (toImage != null && near.stream().anyMatch(toImage::isAmbiguous)) {
      throw file.refuse(
          "feature "
              + feature.number()
              + " has an edge that may go either way round the globe. Cut it at the 180th meridian with ogr2ogr -wrapdateline, or else divide it with ogr2ogr -segmentize 10");
    }
    List<double[]> rings = near.stream().flatMap(ring -> placed(ring, false)).toList();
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
            .mapToObj(p -> Arrays.copyOfRange(feature.points(), 2 * p, 2 * p + 2))
            .filter(this::isNear)
            .map(point -> pixel(point[0], point[1]))
            .filter(point -> Double.isFinite(Spectra.total(point)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return Outline.of(rings, points, image.lines(), image.samples());
  }

  /** Each feature's rings, also those that lie far from the image. They may not be finite. */
  static List<List<double[]>> wholeRings(VectorLayer layer, ImageInfo image) {
    Placement placement =
        new Placement(layer.system().orElse(gridOf(image, layer.file())), layer.file(), image);
    return layer.features().stream().map(placement::wholeRings).toList();
  }

  private List<double[]> wholeRings(Feature feature) {
    boolean inDoubt =
        feature.rings().stream().noneMatch(this::isNear)
            && (feature.flaw().isPresent()
                || (toImage != null && feature.rings().stream().anyMatch(toImage::isAmbiguous)));
    return inDoubt
        ? List.of(new double[] {Double.NaN, Double.NaN})
        : feature.rings().stream().flatMap(ring -> placed(ring, true)).toList();
  }

  private boolean isNear(double[] coordinates) {
    Envelope box = Edges.box(coordinates);
    return toImage == null ? extent.intersects(box) : toImage.isNear(box);
  }

  private Stream<double[]> placed(double[] ring, boolean whole) {
    if (toImage != null) {
      return toImage.rings(ring, whole).stream();
    }
    double[] pixels = new double[ring.length];
    for (int at = 0; at < pixels.length; at += 2) {
      System.arraycopy(grid.pixel(ring[at], ring[at + 1]), 0, pixels, at, 2);
    }
    return Stream.of(pixels);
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
