package io.unmix.internal.georef;

import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** ENVI's {@code map info}, with rotations and units as GDAL understands them. */
final class EnviMapInfo {
  private static final String MAP_INFO = "map info";
  private static final String SYSTEM = "coordinate system string";

  private static final Map<String, Double> METRES =
      Map.of(
          "meters",
          1.0,
          "feet",
          Systems.FOOT,
          "km",
          1000.0,
          "yards",
          0.9144,
          "miles",
          1609.344,
          "nautical miles",
          1852.0);
  private static final Map<String, Double> DEGREES =
      Map.of("minutes", 1 / 60.0, "seconds", 1 / 3600.0, "radians", 180 / Math.PI);

  /** The datums that ENVI names, by the codes of their geographic systems. */
  private static final Map<Integer, String> DATUMS =
      Map.ofEntries(
          Map.entry(4326, "WGS-84"),
          Map.entry(4322, "WGS-72"),
          Map.entry(4269, "North America 1983"),
          Map.entry(4267, "North America 1927"),
          Map.entry(4230, "European 1950"),
          Map.entry(4258, "ETRS-89"),
          Map.entry(4277, "Ordnance Survey of Great Britain '36"),
          Map.entry(4618, "SAD-69/Brazil"),
          Map.entry(4283, "Geocentric Datum of Australia 1994"),
          Map.entry(4203, "Australian Geodetic 1984"),
          Map.entry(4275, "Nouvelle Triangulation Francaise IGN"));

  private EnviMapInfo() {}

  static Optional<MapGrid> read(Map<String, String> fields) {
    List<String> items = new ArrayList<>();
    Map<String, String> named = new HashMap<>();
    for (String item : unbraced(fields.get(MAP_INFO)).split(",", -1)) {
      String[] pair = item.split("=", 2);
      if (pair.length == 2) {
        named.put(pair[0].strip().toLowerCase(Locale.ROOT), pair[1].strip());
      } else {
        items.add(item.strip());
      }
    }
    double[] n = items.stream().mapToDouble(Notation::parse).toArray();
    double degrees = Notation.parse(named.getOrDefault("rotation", "0"));
    if (n.length < 7
        || !Arrays.stream(n, 1, 7).allMatch(Double::isFinite)
        || !Double.isFinite(degrees)) {
      return Optional.empty();
    }
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    double x = n[3] - (n[1] - 1) * n[5];
    double y = n[4] + (n[2] - 1) * n[6];
    // GDAL marks an image whose lines run northwards by a half turn.
    double[] transform =
        Math.abs(degrees) == 180
            ? new double[] {x, n[5], 0, y, 0, n[6]}
            : new double[] {x, cos * n[5], sin * n[5], y, sin * n[6], -cos * n[6]};
    MapGrid grid = MapGrid.of(transform, unbraced(fields.get(SYSTEM)));
    return Optional.of(
        inUnits(
            grid.hasSystem() ? grid : named(transform, items),
            named.getOrDefault("units", "").toLowerCase(Locale.ROOT)));
  }

  /** Where the datum is left out, GDAL takes NAD27 for UTM and WGS 84 for degrees. */
  private static MapGrid named(double[] transform, List<String> items) {
    Optional<Wkt> system = Optional.empty();
    if (items.get(0).equalsIgnoreCase("UTM")
        && items.size() > 8
        && items.get(7).matches("0?[1-9]|[1-5]\\d|60")) {
      int zone = Integer.parseInt(items.get(7)) * (items.get(8).matches("(?i)s.*") ? -1 : 1);
      system = geographic(items, 9, "NAD27").map(base -> Projection.utm(base, "unknown", zone, 1));
    } else if (items.get(0).matches("(?i)geographic.*")) {
      system = geographic(items, 7, "WGS-84");
    }
    return MapGrid.of(transform, system.map(Wkt::toString).orElse(""));
  }

  private static Optional<Wkt> geographic(List<String> items, int at, String fallback) {
    String datum = Notation.key(items.size() > at ? items.get(at) : fallback);
    return DATUMS.entrySet().stream()
        .filter(known -> Notation.key(known.getValue()).equals(datum))
        .findFirst()
        .flatMap(known -> Epsg.definition(known.getKey()))
        .or(() -> Epsg.onDatum(datum).map(Definition::text).findFirst());
  }

  /** The units of the map info override those of the system. */
  private static MapGrid inUnits(MapGrid grid, String units) {
    if (grid.geographic()) {
      return grid.at(Spectra.scaled(grid.transform(), DEGREES.getOrDefault(units, 1.0)));
    }
    return grid.definition()
        .map(system -> Systems.inUnit(system, METRES.getOrDefault(units, Systems.unitSize(system))))
        .map(system -> MapGrid.of(grid.transform(), system.toString()))
        .orElse(grid);
  }

  /** Whether the fields name any system at all. */
  static boolean statesSystem(Map<String, String> fields) {
    return !unbraced(fields.get(MAP_INFO)).matches("(?i)(arbitrary.*)?")
        || fields.containsKey(SYSTEM);
  }

  private static String unbraced(@Nullable String text) {
    return text == null ? "" : Notation.oneLine(text.replaceAll("[{}]", ""));
  }

  /** No fields for a sheared grid, which ENVI cannot describe. */
  static Map<String, String> write(MapGrid grid) {
    double[] t = grid.transform();
    boolean northwards = t[2] == 0 && t[4] == 0 && t[1] > 0 && t[5] > 0;
    boolean upright = t[2] == 0 && t[4] == 0 && !northwards;
    double width = upright ? t[1] : Math.hypot(t[1], t[2]);
    double height = upright ? -t[5] : Math.hypot(t[4], t[5]);
    double angle = upright ? 0 : Math.atan2(t[2], t[1]);
    boolean rotated =
        Math.hypot(t[4] / height - Math.sin(angle), t[5] / height + Math.cos(angle)) < 1e-7;
    if (!northwards && (!rotated || Math.abs(angle) == Math.PI)) {
      return Map.of();
    }
    Optional<Wkt> system = grid.definition();
    Optional<Definition> meaning = system.map(Definition::of);
    Optional<String> datum = meaning.map(Epsg::base).map(DATUMS::get);
    int zone = datum.isPresent() ? meaning.orElseThrow().zone() : 0;
    String projection =
        system
            .flatMap(found -> found.child("PROJECTION"))
            .map(found -> found.name().replaceAll("[\\W_]+", " "))
            .orElse(grid.geographic() && system.isPresent() ? "Geographic Lat/Lon" : "Arbitrary");
    StringJoiner info = new StringJoiner(", ", "{", "}").add(zone != 0 ? "UTM" : projection);
    DoubleStream.of(1, 1, t[0], t[3], width, height).mapToObj(Notation::number).forEach(info::add);
    if (zone != 0) {
      info.add(Math.abs(zone) + (zone > 0 ? ", North" : ", South"));
    }
    datum.ifPresent(info::add);
    if (northwards || angle != 0) {
      info.add("rotation=" + Notation.number(northwards ? 180 : Math.toDegrees(angle)));
    }
    Map<String, String> fields = new TreeMap<>(Map.of(MAP_INFO, info.toString()));
    system.ifPresent(text -> fields.put(SYSTEM, "{" + unbraced(text.toString()) + "}"));
    return fields;
  }
}
