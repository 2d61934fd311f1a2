package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.CfMapping;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.storage.Location;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The map grid of a netCDF or Zarr array, from its coordinate variables and its grid mapping. */
public final class CfGrid {
  /** How far a coordinate may lie from an even grid, in pixels. */
  private static final double UNEVEN = 0.05;

  private final Location file;
  private final CfVariable image;
  private final ArrayLayout layout;
  private final Consumer<Notice> notices;
  private final Optional<CfVariable> mapping;
  private final StatedGrid attributes;

  /** Looks for the mapping of an array. */
  public CfGrid(Location file, CfVariable image, ArrayLayout layout, Consumer<Notice> notices) {
    this.file = file;
    this.image = image;
    this.layout = layout;
    this.notices = notices;
    attributes = new StatedGrid(image);
    // The long form is "crs: x y". xarray may leave only the name among the coordinates.
    String named = image.text("grid_mapping").split("[:\\s]", -1)[0];
    mapping =
        Stream.of(named, "spatial_ref")
            .filter(name -> !name.isEmpty() && (name.equals(named) || named.isEmpty()))
            .flatMap(name -> image.near(name).stream())
            .findFirst();
  }

  /** "y", "x" or "time" for a dimension that declares itself such an axis, else its own name. */
  public static String role(CfVariable dimension) {
    if (TimeStep.isTime(dimension)) {
      return TimeStep.ROLE;
    }
    String words =
        Stream.of("axis", "standard_name", "units")
            .map(name -> dimension.text(name))
            .collect(Collectors.joining(" ", " ", " "));
    if (words.matches(
        "(?is).* (y|projection_y_coordinate|(grid_)?latitude|degrees?_?n(orth)?) .*")) {
      return "y";
    }
    return words.matches(
            "(?is).* (x|projection_x_coordinate|(grid_)?longitude|degrees?_?e(ast)?) .*")
        ? "x"
        : dimension.name();
  }

  /** The georeference of the image once it is flipped, if its turn says that it must be. */
  public Georeference georeference() {
    List<CfVariable> dimensions = image.dimensions();
    if (layout.lineAxis() == layout.sampleAxis()) {
      return Georeference.NONE;
    }
    CfVariable none = new StatedAxis("", "", new double[0]);
    CfVariable lines = dimensions.isEmpty() ? none : dimensions.get(layout.lineAxis());
    double[] y = lines.values();
    double[] x = (dimensions.isEmpty() ? none : dimensions.get(layout.sampleAxis())).values();
    double[] affine = attributes.transform();
    boolean counts = x.length == 0 || y.length == 0 || (countsPixels(x) && countsPixels(y));
    if (affine.length > 0 && (counts || affine[2] != 0 || affine[4] != 0)) {
      return placed(affine, lines);
    }
    if (dimensions.isEmpty()) {
      return Georeference.NONE;
    }
    double[] stated =
        mapping
            .map(node -> node.numbers("GeoTransform"))
            .filter(six -> six.length == 6)
            .orElse(affine);
    if (x.length == 0 || y.length == 0) {
      // GDAL writes from the bottom up even where it has no coordinates to say so.
      boolean gdal = !image.root().text("GDAL").isEmpty();
      return turned(stated.length == 6 ? placed(stated, lines) : unplaced(), gdal && y.length == 0);
    }
    // Coordinates that nothing declares as a map's are often just pixel numbers.
    boolean declared =
        mapping.isPresent()
            || !image.text("AREA_OR_POINT").isEmpty()
            || (!counts && !attributes.system().isEmpty())
            || isLatitude(lines)
            || lines.text("standard_name").matches("projection_y.*");
    if (!declared || !ArrayLayout.namesLines(role(lines))) {
      if (mapping.isEmpty() && !counts) {
        lose("coordinates, which neither a grid_mapping nor a standard_name declares as a map's");
      }
      return turned(unplaced(), false);
    }
    double width = step(x, stated.length == 6 ? stated[1] : Double.NaN);
    double height = step(y, stated.length == 6 ? stated[5] : Double.NaN);
    if (Double.isNaN(width + height)) {
      lose("coordinates, which are not evenly spaced");
      return turned(Georeference.NONE, false);
    }
    double[] shift = attributes.toCentres(x[0], y[0], width, height);
    double top = Math.max(y[0], y[y.length - 1]) + shift[1] + Math.abs(height) / 2;
    return turned(
        placed(
            new double[] {x[0] + shift[0] - width / 2, width, 0, top, 0, -Math.abs(height)}, lines),
        height > 0);
  }

  private Georeference turned(Georeference georeference, boolean flipped) {
    if (flipped) {
      notices.accept(
          Notice.note(
              "north-up",
              file.name()
                  + " is stored from south to north. Its lines are reversed, so that north is up in the maps."));
    }
    return georeference.turned(
        new Georeference.Turn(layout.sampleAxis() < layout.lineAxis(), flipped));
  }

  private static boolean countsPixels(double[] axis) {
    double least = Math.min(axis[0], axis[axis.length - 1]);
    return Math.abs(axis[axis.length - 1] - axis[0]) == axis.length - 1 && least >= 0 && least <= 1;
  }

  private static boolean isLatitude(CfVariable axis) {
    String name = axis.text("standard_name");
    return name.equals("latitude") || (name.isEmpty() && axis.text("units").startsWith("degree"));
  }

  private Georeference unplaced() {
    if (mapping.isPresent() || image.text("coordinates").matches("(?is).*lat.*")) {
      lose("latitudes and longitudes, which are given pixel by pixel or not at all");
    }
    return Georeference.NONE;
  }

  private Georeference placed(double[] transform, CfVariable lines) {
    MapGrid named = MapGrid.of(transform, mapping.isEmpty() ? attributes.system() : "");
    if (named.hasSystem()) {
      return named.georeference();
    }
    if (mapping.isEmpty() && isLatitude(lines)) {
      notices.accept(
          Notice.note(
              "datum-assumed",
              file.name() + " names no datum for its latitudes; WGS 84 is assumed."));
      return MapGrid.of(transform, "EPSG:4326").georeference();
    }
    CfVariable source = mapping.orElse(image.root());
    MapGrid grid =
        new CfMapping(name -> source.text(name), name -> source.numbers(name))
            .grid(transform, lines.text("units"));
    if (!grid.hasSystem()) {
      String system = mapping.isPresent() ? source.text("grid_mapping_name") : attributes.system();
      lose(
          "coordinate system, "
              + (system.isEmpty()
                  ? "which it does not name"
                  : Text.quote(system) + ", which is not understood"));
    }
    return grid.georeference();
  }

  private void lose(String what) {
    notices.accept(
        Notice.note(
            "georeference-lost", "The maps of " + file.name() + " will lack its " + what + "."));
  }

  /** NaN unless all steps are equal; the fallback for a single coordinate. */
  private static double step(double[] values, double fallback) {
    if (values.length < 2) {
      return fallback;
    }
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    boolean even =
        IntStream.range(0, values.length)
            .allMatch(
                i ->
                    Math.abs(values[i] - values[0] - i * step)
                        < UNEVEN * Math.abs(step) + Math.ulp((float) values[i]));
    return even && step != 0 ? step : Double.NaN;
  }
}
