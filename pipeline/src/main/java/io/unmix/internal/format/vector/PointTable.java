package io.unmix.internal.format.vector;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Reads a CSV file or a workbook with columns of coordinates, or one of well-known text. */
final class PointTable {
  private static final String LONGITUDE =
      "(?i)(decimal_?|gps_?)?(lon|long|lng|longitude)([ _(\\[].*)?";
  private static final String LATITUDE = "(?i)(decimal_?|gps_?)?(lat|latitude)([ _(\\[].*)?";
  private static final String EAST = "(?i)(map.?|point_|utm.?)?x(.?coord.*)?|easting.*";
  private static final String NORTH = "(?i)(map.?|point_|utm.?)?y(.?coord.*)?|northing.*";
  private static final String SHAPE = "(?i)wkt|geometry";

  /** A table with more columns is one of spectra. */
  private static final int MOST_COLUMNS = 40;

  private PointTable() {}

  /** A bare name goes before one with a suffix, as lat does before lat_error. */
  private static int find(List<String> header, String pattern) {
    return IntStream.range(0, header.size())
        .filter(c -> header.get(c).matches(pattern))
        .boxed()
        .min(Comparator.comparing(c -> !header.get(c).matches("\\p{L}+")))
        .orElse(-1);
  }

  private static boolean has(List<String> header, String... patterns) {
    return Arrays.stream(patterns).allMatch(pattern -> find(header, pattern) >= 0);
  }

  private static boolean isHeader(List<String> cells) {
    return has(cells, LONGITUDE, LATITUDE)
        || has(cells, EAST, NORTH)
        || (has(cells, SHAPE) && cells.size() > 1);
  }

  /** The columns of x and y, or none if the geometry is well-known text. */
  private static int[] axes(List<String> header) {
    return has(header, LONGITUDE, LATITUDE)
        ? new int[] {find(header, LONGITUDE), find(header, LATITUDE)}
        : has(header, EAST, NORTH)
            ? new int[] {find(header, EAST), find(header, NORTH)}
            : new int[0];
  }

  private static Records withoutNotes(Records table) {
    int[] axes = axes(table.header());
    return axes.length == 0 ? table : table.withoutNotes(axes);
  }

  /** The header and the first rows, if the file is a table with coordinates. */
  static Optional<Records> start(Location file) throws IOException {
    try {
      return Records.read(file, PointTable::isHeader, 2)
          .map(PointTable::withoutNotes)
          .filter(table -> !table.rows().isEmpty());
    } catch (BadInputException e) {
      // The readers of spectra and images have their own rules for such a table.
      return Optional.empty();
    }
  }

  /** Whether it holds places and no spectra. Plain x and y could also be a spectrum's. */
  static boolean holdsOnlyPlaces(Records table, String field) {
    return table.header().size() <= MOST_COLUMNS
        && !Records.namesBands(table.header())
        && (has(table.header(), LONGITUDE)
            || table.header().stream().anyMatch(field::equalsIgnoreCase)
            || table.rows().get(0).stream()
                .anyMatch(cell -> !cell.isEmpty() && Double.isNaN(Records.number(cell))));
  }

  static VectorLayer read(Location file, VectorFile.Wanted wanted) throws IOException {
    Records table =
        Records.read(file, PointTable::isHeader, Limits.FEATURES + 3)
            .map(PointTable::withoutNotes)
            .orElseThrow(
                () ->
                    file.refuse(
                        "this is no GeoJSON, GeoPackage or shapefile, and no table with the columns longitude and latitude, or x and y. Convert it with ogr2ogr"));
    List<String> header = table.header();
    boolean degrees = has(header, LONGITUDE, LATITUDE);
    int[] axes = axes(header);
    List<ToDoubleFunction<String>> readers =
        degrees
            ? List.of(x -> Degrees.parse(x, "EW"), y -> Degrees.parse(y, "NS"))
            : Collections.nCopies(2, table.styleOf(file, axes));
    LayerBuilder layer = new LayerBuilder(file, wanted);
    List<String> fields = header.stream().map(layer::declare).toList();
    int shapes = find(header, SHAPE);
    for (int r = 0; r < table.rows().size(); r++) {
      List<String> row = table.rows().get(r);
      if (axes.length == 0) {
        Wkb.readText(table.cell(r, shapes), layer);
      } else {
        addPoint(table, r, axes, readers, layer);
      }
      for (int c = 0; c < row.size(); c++) {
        layer.value(fields.get(c), Records.unguard(row.get(c)));
      }
      layer.end();
    }
    Optional<Location> projection = Shapefile.beside(file, ".prj");
    int column = find(header, "(?i)epsg|crs|srs|srid");
    List<String> stated =
        column >= 0
            ? IntStream.range(0, table.rows().size())
                .mapToObj(row -> table.cell(row, column))
                .filter(cell -> !cell.isEmpty())
                .distinct()
                .toList()
            : projection.isPresent() ? List.of(Shapefile.text(projection)) : List.of();
    if (degrees) {
      // A projected system is that of other columns.
      stated = stated.stream().filter(text -> MapGrid.ofSystem(text).geographic()).toList();
      stated = stated.isEmpty() ? List.of("4326") : stated;
    }
    if (stated.size() > 1) {
      throw file.refuse("its rows are in several coordinate systems. Convert them to one");
    }
    return layer.layer(
        projection.stream().toList(), stated.stream().findFirst().map(layer::system));
  }

  private static void addPoint(
      Records table,
      int r,
      int[] axes,
      List<ToDoubleFunction<String>> readers,
      LayerBuilder layer) {
    String x = table.cell(r, axes[0]);
    String y = table.cell(r, axes[1]);
    double east = readers.get(0).applyAsDouble(x);
    double north = readers.get(1).applyAsDouble(y);
    if (!Double.isNaN(east + north)) {
      layer.point(east, north);
    } else if (!NumberStyle.missing(x) || !NumberStyle.missing(y)) {
      throw layer.refuse(
          "on line "
              + table.lines().get(r)
              + " lies at "
              + Text.quote(x)
              + ", "
              + Text.quote(y)
              + ". Give both as decimal numbers");
    }
  }
}
