package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.Feature;
import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Takes coordinates of some system to the pixels of an image, on the driver or on executors. */
public final class Placement implements Serializable {
  /** How GDAL finds the points in a table. */
  private static final String COLUMNS = " -oo 'X_POSSIBLE_NAMES=%s' -oo 'Y_POSSIBLE_NAMES=%s'";

  private final Location file;
  private final ImageInfo image;
  private final MapGrid grid;

  /** Null if the coordinates are those of the image's own projection. */
  private final @Nullable Reprojection toImage;

  private final Envelope extent;

  /** Refuses an image that has no place, and a file whose system cannot be converted. */
  public Placement(MapGrid system, Location file, ImageInfo image) {
    this.file = file;
    this.image = image;
    grid = gridOf(image, file);
    if (!grid.hasSystem() && system.hasSystem()) {
      throw unplaced(image, "names no coordinate system", file, "Assign one with gdal_edit -a_srs");
    }
    // Longitudes need turning even within one system.
    boolean same =
        system.hasSystemOf(grid) && !(grid.geographic() && MapProjection.of(grid).isPresent());
    toImage =
        same ? null : new Reprojection(system, grid, image, cause -> unconverted(system, cause));
    Envelope pixels = new Envelope(0, image.samples(), 0, image.lines());
    extent =
        toImage != null ? toImage.extent : Footprint.around(pixels, at -> grid.place(at[1], at[0]));
  }

  /** That of a layer, which is in the image's system unless it names one. */
  static Placement forLayer(VectorLayer layer, ImageInfo image, Consumer<Notice> notices) {
    MapGrid own = gridOf(image, layer.file());
    if (layer.system().isEmpty()) {
      notices.accept(
          Notice.note(
              "same-system",
              Text.format(
                  "%s names no coordinate system, and is taken to be in that of %s. A column 'epsg' names another.",
                  layer.file().name(), image.file().name())));
    }
    return new Placement(layer.system().orElse(own), layer.file(), image);
  }

  private static MapGrid gridOf(ImageInfo image, Location file) {
    String remedy =
        "Georeference it first; of maps under --orthorectify, only --zones and evaluate know the places";
    return MapGrid.of(image.georeference())
        .orElseThrow(() -> unplaced(image, "lies on no map grid", file, remedy));
  }

  private static BadInputException unplaced(
      ImageInfo image, String cause, Location file, String remedy) {
    return image
        .file()
        .refuse("it " + cause + ", so " + file.name() + " cannot be placed on it. " + remedy);
  }

  /** With a command that can be pasted into a shell. A layer's system has no grid of its own. */
  private BadInputException unconverted(MapGrid from, String cause) {
    String systems =
        "-s_srs " + Words.forShell(from.system()) + " -t_srs " + Words.forShell(grid.system());
    String path = Words.forShell(file.toString().replaceFirst("(?i)\\.xls[xm]$", ".csv"));
    String command = "ogr2ogr " + systems + " converted.gpkg " + path;
    if (!Arrays.equals(from.transform(), MapGrid.ofSystem("").transform())) {
      command = "gdalwarp " + systems + " " + path + " converted.tif";
    } else if (file.name().matches("(?i).*\\.(csv|tsv|txt|xls[xm])")) {
      String x = from.geographic() ? "lon,long,lng,*longitude*" : "x,*_x,easting*";
      String y = from.geographic() ? "lat,*latitude*" : "y,*_y,northing*";
      command = "ogr2ogr " + systems + COLUMNS.formatted(x, y) + " converted.gpkg CSV:" + path;
    }
    String run = file.name().matches("(?i).*\\.xls[xm]") ? "Save it as CSV, run" : "Run";
    return file.refuse(
        Text.format(
            "Unmix cannot convert %s to %s, since %s. %s %s and use the converted file",
            from.systemName(), grid.systemName(), cause, run, command));
  }

  /** Whether places take more than the image's transform. */
  public boolean converts() {
    return toImage != null;
  }

  /** The image's extent in the other system, with a margin. */
  public Envelope extent() {
    return extent;
  }

  /** The sample and the line of an x and a y; NaN where the image's system does not reach. */
  public double[] pixel(double... place) {
    return toImage == null ? grid.pixel(place[0], place[1]) : toImage.pixel(place);
  }

  /** One outline for each feature, which is empty if that lies far from the image. */
  public static List<Outline> of(VectorLayer layer, ImageInfo image, Consumer<Notice> notices) {
    return layer.features().stream().map(forLayer(layer, image, notices)::outline).toList();
  }

  /** Those of a layer that must be one of polygons, of which some hold the centre of a pixel. */
  List<Outline> polygons(VectorLayer layer, Consumer<Notice> notices) {
    List<Outline> outlines = outlines(layer);
    report(
        layer, outlines.stream().filter(Outline::holdsNone).count(), "the pixels", image, notices);
    return outlines;
  }

  /** The same, wherever they lie. */
  List<Outline> outlines(VectorLayer layer) {
    for (Feature feature : layer.features()) {
      if (feature.points().length > 0) {
        throw file.refuse(
            "feature " + feature.number() + " is a point, and polygons are needed here");
      }
    }
    return layer.features().stream().map(this::outline).toList();
  }

  private Outline outline(Feature feature) {
    List<double[]> near = near(feature);
    String flaw = near.isEmpty() ? "" : flaw(feature);
    List<double[]> rings = flaw.isEmpty() ? placed(near, false) : List.of();
    if (!rings.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      flaw = "reaches beyond what " + grid.systemName() + " can map. Clip it with ogr2ogr -clipsrc";
    }
    if (!flaw.isEmpty()) {
      throw file.refuse("feature " + feature.number() + " " + flaw);
    }
    double[] points =
        Edges.mapped(feature.points(), at -> touches(at, extent) ? pixel(at) : Footprint.NOWHERE);
    return Outline.of(rings, points, image.lines(), image.samples());
  }

  /** What makes a feature's geometry unusable, with the remedy; or empty. */
  private String flaw(Feature feature) {
    if (!feature.defect().isEmpty()) {
      return feature.defect();
    }
    if (toImage != null && feature.rings().stream().anyMatch(toImage::isAmbiguous)) {
      return "has an edge that may go either way round the globe. Cut it at the 180th meridian with ogr2ogr -wrapdateline, or else divide it with ogr2ogr -segmentize 10";
    }
    return feature.rings().stream().anyMatch(Outline::crossesItself)
        ? "crosses itself, so its inside is not defined. Repair it with ogr2ogr -makevalid"
        : "";
  }

  /**
   * The whole rings of a zone's features, which are not finite if its size cannot be known. A zone
   * that lies further from the image than that is across is not converted at all.
   */
  List<double[]> whole(List<Feature> zone) {
    Envelope reach = new Envelope(extent);
    reach.expandBy(extent.getDiameter());
    List<double[]> rings = zone.stream().flatMap(feature -> feature.rings().stream()).toList();
    // A flaw in a feature that touches the image has been refused.
    Stream<Feature> unchecked = zone.stream().filter(feature -> near(feature).isEmpty());
    return rings.stream().anyMatch(ring -> touches(ring, reach))
            && unchecked.map(this::flaw).allMatch(String::isEmpty)
        ? placed(rings, true)
        : List.of(Footprint.NOWHERE);
  }

  private List<double[]> near(Feature feature) {
    return feature.rings().stream().filter(ring -> touches(ring, extent)).toList();
  }

  private boolean touches(double[] coordinates, Envelope other) {
    Envelope box = Rings.box(coordinates);
    return toImage == null ? other.intersects(box) : toImage.touch(box, other);
  }

  private List<double[]> placed(List<double[]> rings, boolean whole) {
    return toImage == null
        ? rings.stream().map(ring -> Edges.mapped(ring, this::pixel)).toList()
        : rings.stream().flatMap(ring -> toImage.rings(ring, whole)).toList();
  }

  /** Says how many features have missed, and refuses a layer of which all have. */
  public static void report(
      VectorLayer layer, long missed, String what, ImageInfo image, Consumer<Notice> notices) {
    int all = layer.features().size();
    String miss = " miss " + what + " of " + image.file().name() + ".";
    if (missed == all) {
      String system = layer.system().map(MapGrid::systemName).orElse("which it does not name");
      String remedy =
          " Check its coordinate system, " + system + ", and the order of its coordinates";
      throw layer.file().refuse("all " + all + " of its features" + miss + remedy);
    }
    if (missed > 0) {
      String some = missed + " of the " + all + " features of " + layer.file().name();
      notices.accept(Notice.note("features-outside", some + miss));
    }
  }
}
