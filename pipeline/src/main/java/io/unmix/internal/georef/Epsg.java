package io.unmix.internal.georef;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * EPSG's systems in Esri's words, which SIS does not know, from the table that
 * scripts/tabulate-systems writes. It opens in a fraction of the time that SIS's database takes,
 * and WGS 84 and its UTM zones need not even that.
 */
final class Epsg {
  static final int WGS84 = 4326;

  private static final int WGS84_NORTH = 32600;
  private static final int WGS84_SOUTH = 32700;
  private static final Wkt WGS84_SYSTEM =
      Systems.geographic("D_WGS_1984", 6378137, 298.257223563, 0);

  private Epsg() {}

  /** Holds the rows, which are read when this class is first used. */
  private static final class Table {
    static final List<String[]> ROWS;

    static {
      try (InputStream bytes = new GZIPInputStream(Epsg.class.getResourceAsStream("epsg.tsv.gz"))) {
        String all = new String(bytes.readAllBytes(), StandardCharsets.ISO_8859_1);
        ROWS = Arrays.stream(all.split("\n")).map(row -> row.split("\t", -1)).toList();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static Optional<String[]> row(int code) {
    String key = Integer.toString(code);
    return code <= 0
        ? Optional.empty()
        : Table.ROWS.stream().filter(row -> row[0].equals(key)).findFirst();
  }

  /** The system of a code, without any heights. */
  static Optional<Wkt> definition(int code) {
    int zone = code > WGS84_SOUTH ? WGS84_SOUTH - code : code - WGS84_NORTH;
    if (zone != 0 && Math.abs(zone) <= 60 && code > WGS84_NORTH) {
      String name = "WGS_1984_UTM_Zone_" + Math.abs(zone) + (zone > 0 ? "N" : "S");
      return Optional.of(Projection.utm(WGS84_SYSTEM, name, zone, 1));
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
    return Table.ROWS.stream()
        .filter(test)
        .flatMap(row -> Wkt.parse(row[1]).stream())
        .map(Definition::of);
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
      return zone > 0 ? WGS84_NORTH + zone : WGS84_SOUTH - zone;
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
        Stream.of(name, Notation.key(system.geographic().name())).flatMap(Epsg::onDatum);
    String code = Integer.toString(system.geographic().code());
    return first(
        Stream.concat(parsed(row -> row[0].equals(code)), named).filter(system::hasEllipsoidOf));
  }
}
