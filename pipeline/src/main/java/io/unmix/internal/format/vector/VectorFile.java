package io.unmix.internal.format.vector;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.csv.Workbook;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of points or polygons.
 *
 * @param layer that of a GeoPackage, or empty
 */
public record VectorFile(Location file, String layer) {
  /** The second form is that of QGIS. */
  private static final Pattern LAYERED = Pattern.compile("(?i)(.*\\.gpkg)(?::|\\|layername=)(.+)");

  private static final Pattern GEOJSON =
      Pattern.compile(
          "(?is).{0,3}\\s*+(?>(//|#)[^\\n]*+\\s*+|/\\*.*?\\*/\\s*+){0,20}(\\[\\s*+)?\\{.*"
              + "\\b((features|geometry|coordinates)[\"']?\\s*+:|Feature(Collection)?[\"']).*");

  /** The values of a spectrum in a library of the EnMAP-Box. */
  private static final Pattern PROFILE = Pattern.compile("\"y\\\\?\"\\s*:\\s*\\[");

  /**
   * What tells the wanted layer from others.
   *
   * @param field one that it has, or empty
   * @param points whether it may be one of points. If not, only that field's values are kept
   */
  public record Wanted(String field, boolean points) {}

  /** From a path, which may end in a layer's name. */
  public static VectorFile of(String path, Storage storage) {
    Matcher layered = LAYERED.matcher(path);
    return layered.matches()
        ? new VectorFile(storage.resolve(layered.group(1)), layered.group(2))
        : new VectorFile(storage.resolve(path), "");
  }

  /** Whether the file holds places, rather than spectra or an image. */
  public boolean holdsPlaces(String field) {
    return holds(table -> PointTable.holdsOnlyPlaces(table, field));
  }

  /** Whether it holds places, even in a table that has spectra beside them. */
  public boolean hasCoordinates() {
    return holds(table -> true);
  }

  private boolean holds(Predicate<Records> tableCounts) {
    try {
      if (!file.isFile()) {
        return !layer.isEmpty();
      }
      Head head = Head.of(file);
      if (isGeoJson(head)) {
        return !PROFILE.matcher(Text.decode(file.head(1 << 20))).find();
      }
      return head.startsWith(GeoPackage.MARK, Shapefile.MARK)
          || (file.name().matches("(?i).*\\.(csv|tsv|txt|xlsx|xlsm)")
              && PointTable.start(file).filter(tableCounts).isPresent());
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }

  private static boolean isGeoJson(Head head) {
    return GEOJSON.matcher(head.start().replace("\0", "")).matches();
  }

  /** Reads all features. */
  public VectorLayer read(Wanted wanted, Consumer<Notice> notices) {
    try {
      Head head = Head.of(file);
      if ((head.startsWith("PK") && !Workbook.claims(head))
          || file.name().matches("(?i).*\\.(dbf|shx|prj)")) {
        throw file.refuse("name the .shp file of a shapefile, after unpacking any archive");
      }
      return head.startsWith(GeoPackage.MARK)
          ? GeoPackage.read(this, wanted, notices)
          : head.startsWith(Shapefile.MARK)
              ? Shapefile.read(file, wanted)
              : isGeoJson(head) ? GeoJson.read(file, wanted) : PointTable.read(file, wanted);
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }

  @Override
  public String toString() {
    return layer.isEmpty() ? file.toString() : file + ":" + layer;
  }
}
