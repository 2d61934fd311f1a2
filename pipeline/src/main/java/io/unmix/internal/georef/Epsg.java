package io.unmix.internal.georef;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The systems of the EPSG register, from the tables that Proj4J publishes. They are read only for a
 * system that is neither WGS 84 nor one of its UTM zones.
 */
final class Epsg {
  static final int WGS84 = 4326;

  private static final int WGS84_NORTH = 32600;
  private static final int WGS84_SOUTH = 32700;
  static final int WEB_MERCATOR = 3857;
  private static final Wkt WGS84_SYSTEM =
      Systems.geographic("GCS_WGS_1984", "D_WGS_1984", 6378137, 298.257223563, 0);

  /** The tables define these otherwise than the register now does. */
  private static final Set<Integer> OUTDATED =
      Set.of(
          2063, 2064, 2065, 3164, 3167, 3343, 3344, 3345, 3752, 4181, 4474, 4740, 5458, 5513, 6956,
          6957, 6958, 6959, 6996, 6997, 22700, 23433);

  /**
   * The geographic systems that the names of projected ones abbreviate, and that are too recent for
   * the table of texts.
   */
  private static final Map<String, Integer> ABBREVIATED = Map.of("CGCS2000", 4490);

  private Epsg() {}

  /** A system's name and its parameters in PROJ's notation. */
  private record Entry(int code, String name, String definition) {
    String text(String key) {
      Matcher value = Pattern.compile("\\+" + key + "=(\\S+)").matcher(definition);
      return value.find() ? value.group(1) : "";
    }

    boolean has(String flag) {
      return definition.contains("+" + flag);
    }

    int zone() {
      return (int) Notation.parse(text("zone")) * (has("south") ? -1 : 1);
    }
  }

  /** Holds the table, which is read when this class is first used. */
  private static final class Table {
    static final List<Entry> ENTRIES = read();

    private static List<Entry> read() {
      List<String> lines = lines("/proj4/nad/epsg", Stream::toList);
      return IntStream.range(1, lines.size())
          .filter(i -> lines.get(i).startsWith("<"))
          .mapToObj(
              i -> {
                String line = lines.get(i);
                int code = Integer.parseInt(line.substring(1, line.indexOf('>')));
                return new Entry(code, lines.get(i - 1).substring(1).strip(), line);
              })
          .toList();
    }
  }

  private static <T> T lines(String resource, Function<Stream<String>, T> use) {
    InputStream bytes = Objects.requireNonNull(Epsg.class.getResourceAsStream(resource), resource);
    try (BufferedReader reader =
        new BufferedReader(new InputStreamReader(bytes, StandardCharsets.ISO_8859_1))) {
      return use.apply(reader.lines());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<Entry> find(Predicate<Entry> test) {
    return Table.ENTRIES.stream().filter(test).findFirst();
  }

  /** The code of a UTM zone, negative in the south, over a geographic system; 0 if it has none. */
  static int utm(int geographic, int zone) {
    if (geographic == WGS84) {
      return zone > 0 ? WGS84_NORTH + zone : WGS84_SOUTH - zone;
    }
    String name = find(entry -> entry.code == geographic).map(Entry::name).orElse("") + " / ";
    return find(entry ->
            entry.name.startsWith(name)
                && entry.name.matches(".* / (UTM|[AM][GM][AG]) zone \\d+[NS]?")
                && entry.zone() == zone)
        .map(Entry::code)
        .orElse(0);
  }

  /**
   * Nothing for a code that is not listed, includes heights, or whose projection, axes or meridian
   * are unusual.
   */
  static Optional<Wkt> definition(int code) {
    int zone = code > WGS84_SOUTH ? WGS84_SOUTH - code : code - WGS84_NORTH;
    if (zone != 0 && Math.abs(zone) <= 60 && code > WGS84_NORTH) {
      String name = "WGS_1984_UTM_Zone_" + Math.abs(zone) + (zone > 0 ? "N" : "S");
      return Optional.of(
          Projection.TRANSVERSE_MERCATOR.over(WGS84_SYSTEM, name, Projection.utm(zone, 1), 1));
    }
    if (code == WEB_MERCATOR) {
      return Optional.of(
          Projection.WEB_MERCATOR.over(
              WGS84_SYSTEM, "WGS_1984_Web_Mercator_Auxiliary_Sphere", Map.of(), 1));
    }
    if (code == WGS84 || code <= 0 || OUTDATED.contains(code)) {
      return Optional.of(WGS84_SYSTEM).filter(system -> code == WGS84);
    }
    return find(entry ->
            entry.code == code
                && !entry.name.contains(" + ")
                && !entry.has("axis")
                && !entry.has("pm="))
        .flatMap(entry -> entry.has("proj=longlat") ? geographic(entry) : projected(entry));
  }

  private static Optional<Wkt> geographic(Entry entry) {
    return text(entry.code)
        .map(system -> system.without("AXIS|TOWGS84"))
        .or(() -> recent(entry))
        .filter(system -> Math.abs(Systems.metres(system) / Systems.DEGREE - 1) < 1e-9);
  }

  /** The table of texts is the older one. It lacks datums of today's satellite geodesy. */
  private static Optional<Wkt> recent(Entry entry) {
    return Optional.ofNullable(
            Map.of("GRS80", 298.257222101, "WGS84", 298.257223563).get(entry.text("ellps")))
        .map(
            flattening ->
                Systems.geographic(
                    entry.name,
                    "D_" + entry.name.replaceAll("\\W+", "_").replaceFirst("_$", ""),
                    6378137,
                    flattening,
                    0))
        .map(system -> system.plus(Wkt.of("AUTHORITY", "EPSG", entry.code)));
  }

  /**
   * The geographic system under a projected one. It is the one that starts its name, else the one
   * that the table of texts gives it.
   */
  private static Optional<Wkt> base(Entry entry) {
    String name = entry.name.split(" / ", -1)[0];
    return find(other -> other.name.equals(name) && other.has("proj=longlat"))
        .flatMap(other -> definition(other.code))
        .or(
            () ->
                text(entry.code)
                    .flatMap(system -> system.child("GEOGCS"))
                    .flatMap(geographic -> definition(geographic.code())))
        .or(
            () ->
                Optional.ofNullable(ABBREVIATED.get(name.split(" ", -1)[0]))
                    .flatMap(Epsg::definition));
  }

  private static Optional<Wkt> text(int code) {
    String key = code + "=";
    return lines(
            "/proj4/wkt/epsg.properties",
            all -> all.filter(line -> line.startsWith(key)).findFirst())
        .flatMap(line -> Wkt.parse(line.substring(key.length())));
  }

  private static Optional<Wkt> projected(Entry entry) {
    double metres =
        Map.of("m", 1.0, "ft", Systems.FOOT, "us-ft", Systems.SURVEY_FOOT)
            .getOrDefault(entry.text("units"), Notation.parse(entry.text("to_meter")));
    Map<Parameter, Double> given =
        Parameter.given(
            parameter ->
                Stream.of(parameter.proj.split(" "))
                    .mapToDouble(
                        key ->
                            Notation.parse(entry.text(key)) / (parameter.isLength() ? metres : 1)));
    if (entry.has("proj=utm")) {
      given.putAll(Projection.utm(entry.zone(), metres));
    } else if (entry.has("proj=somerc")) {
      given.putAll(Map.of(Parameter.AZIMUTH, 90.0, Parameter.GRID_ANGLE, 90.0));
    }
    String method = entry.text("proj").replace("utm", "tmerc").replace("somerc", "omerc");
    Optional<Projection> projection =
        entry.has("no_uoff")
            ? Optional.of(Projection.OBLIQUE_MERCATOR)
            : Projection.find(p -> p.proj.equals(method));
    return base(entry)
        .filter(geographic -> Double.isFinite(metres))
        .flatMap(geographic -> projection.map(p -> p.over(geographic, entry.name, given, metres)))
        .map(system -> system.plus(Wkt.of("AUTHORITY", "EPSG", entry.code)));
  }

  /** A system in PROJ's notation. Many deprecated ones were withdrawn for their errors. */
  static Optional<String> proj(int code) {
    return find(entry ->
            entry.code == code && !OUTDATED.contains(code) && !entry.name.contains("(deprecated)"))
        .map(entry -> entry.definition.replaceAll("<\\d*>", "").strip());
  }

  /**
   * The code of a geographic system on a datum, which ESRI or EPSG names so; 0 if there is none.
   */
  static int onDatum(String name) {
    Pattern datum = Pattern.compile("(\\d{4})=GEOGCS\\[.*?DATUM\\[\"([^\"]*)\".*");
    return lines(
        "/proj4/wkt/epsg.properties",
        all ->
            all.map(datum::matcher)
                .filter(line -> line.matches() && datumKey(line.group(2)).equals(datumKey(name)))
                .mapToInt(line -> Integer.parseInt(line.group(1)))
                .findFirst()
                .orElseGet(
                    () ->
                        find(entry ->
                                entry.has("proj=longlat")
                                    && datumKey(entry.name).equals(datumKey(name)))
                            .map(Entry::code)
                            .orElse(0)));
  }

  private static String datumKey(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("^d_|datum|19(?=\\d\\d)|[^a-z0-9+]", "");
  }
}
