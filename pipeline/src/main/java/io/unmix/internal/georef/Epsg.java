package io.unmix.internal.georef;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * EPSG's systems in Esri's words, which SIS does not know, from the table that
 * scripts/tabulate-systems writes. It opens in a fraction of the time that SIS's database takes,
 * and WGS 84 and its UTM zones need not even that.
 */
final class Epsg {
  static final int WGS84 = 4326;

  static final Wkt WGS84_SYSTEM =
      Wkt.parse(
              "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]")
          .orElseThrow();

  private static final int WGS84_ZONES = 32600;

  private Epsg() {}

  /** Holds the rows, which are read when this class is first used. */
  private static final class Table {
    static final List<String[]> ROWS = Term.table("epsg.tsv.gz").toList();
  }

  private static Optional<String[]> row(int code) {
    // A missing code must not open the table.
    String key = Integer.toString(code);
    return code <= 0 ? Optional.empty() : rows(row -> row[0].equals(key)).findFirst();
  }

  private static Stream<String[]> rows(Predicate<String[]> test) {
    return Table.ROWS.stream().filter(test);
  }

  /** The system of a code, without any heights. */
  static Optional<Wkt> definition(int code) {
    int zone = Projection.zone(code - WGS84_ZONES);
    if (zone != 0) {
      String name = "WGS_1984_UTM_Zone_" + Math.abs(zone) + (zone > 0 ? "N" : "S");
      return Optional.of(Projection.utm(zone, 1).over(WGS84_SYSTEM, name, 1));
    }
    return code == WGS84
        ? Optional.of(WGS84_SYSTEM)
        : row(code)
            .flatMap(row -> Wkt.parse(row[1]).or(() -> definition(Integer.parseInt(row[1]))));
  }

  /** Whether Esri's words for a code leave out something that its coordinates depend on. */
  static boolean isLossy(int code) {
    return row(code).filter(row -> row[2].equals("lossy")).isPresent();
  }

  private static Stream<Definition> parsed(Predicate<String[]> test) {
    return rows(test).flatMap(row -> Wkt.parse(row[1]).stream()).map(Definition::of);
  }

  static Stream<Definition> named(String name) {
    return parsed(row -> row[1].startsWith(name + '"', "PROJCS['".length()));
  }

  static Stream<Definition> onDatum(String key) {
    return parsed(row -> row[2].contains(" " + key + " "));
  }

  /** The code of a text that names none, if it is geographic or a UTM zone; else 0. */
  static int code(Definition system) {
    int zone = system.zone();
    int base = zone != 0 || system.method().isEmpty() ? base(system) : 0;
    if (base == WGS84 && zone != 0) {
      return WGS84_ZONES + (zone > 0 ? zone : 100 - zone);
    }
    String end = "\"" + base + "\"]],PROJECTION[\"Transverse_Mercator\"]";
    return zone == 0 || base == 0
        ? definition(base).map(Definition::of).filter(system::isLike).map(same -> base).orElse(0)
        : first(
            parsed(row -> row[1].contains(end) && row[1].contains("_" + Math.abs(zone)))
                .filter(system::isLike));
  }

  private static int first(Stream<Definition> systems) {
    return systems.mapToInt(found -> found.text().code()).findFirst().orElse(0);
  }

  /** The code of the geographic system under another, by its datum's name if need be; or 0. */
  static int base(Definition system) {
    String name = system.datumKey();
    if (name.matches("wgs84|worldgeodeticsystem84")
        && system.hasEllipsoidOf(Definition.of(WGS84_SYSTEM))) {
      return WGS84;
    }
    Stream<Definition> named =
        Stream.of(name, Term.key(system.geographic().name())).flatMap(Epsg::onDatum);
    String code = Integer.toString(system.geographic().code());
    return first(
        Stream.concat(parsed(row -> row[0].equals(code)), named).filter(system::hasEllipsoidOf));
  }
}
