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
    double[] n = items.stream().mapToDouble(Wkt::decimal).toArray();
    double degrees = Wkt.decimal(named.getOrDefault("rotation", "0"));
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
    grid = grid.hasSystem() ? grid : grid.in(named(items));
    // The units of the map info override those of the system.
    String units = named.getOrDefault("units", "");
    double metres = Term.valueOf("length", units, Double.NaN);
    return Optional.of(
        grid.geographic()
            ? grid.at(Spectra.scaled(transform, Term.valueOf("angle", units, 1)))
            : grid.in(grid.definition().map(system -> system.inUnit(metres).orElse(system))));
  }

  /** Where the datum is left out, GDAL takes NAD27 for UTM and WGS 84 for degrees. */
  private static Optional<Wkt> named(List<String> items) {
    if (items.get(0).equalsIgnoreCase("UTM")
        && items.size() > 8
        && items.get(7).matches("0?[1-9]|[1-5]\\d|60")) {
      int zone = Integer.parseInt(items.get(7)) * (items.get(8).matches("(?i)s.*") ? -1 : 1);
      return geographic(items, 9, "NAD27")
          .map(base -> Projection.utm(zone, 1).over(base, "unknown", 1));
    }
    return items.get(0).matches("(?i)geographic.*")
        ? geographic(items, 7, "WGS-84")
        : Optional.empty();
  }

  private static Optional<Wkt> geographic(List<String> items, int at, String fallback) {
    String datum = items.size() > at ? items.get(at) : fallback;
    return Epsg.definition((int) Term.valueOf("datum", datum, 0))
        .or(() -> Epsg.onDatum(Term.key(datum)).map(Definition::text).findFirst());
  }

  /** Whether the fields name any system at all. */
  static boolean statesSystem(Map<String, String> fields) {
    return !unbraced(fields.get(MAP_INFO)).matches("(?is)(arbitrary.*)?")
        || fields.containsKey(SYSTEM);
  }

  private static String unbraced(@Nullable String text) {
    return text == null ? "" : text.replaceAll("[{}]", "").strip();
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
    Optional<String> datum = meaning.map(Epsg::base).flatMap(code -> Term.nameOf("datum", code));
    int zone = datum.isPresent() ? meaning.orElseThrow().zone() : 0;
    String projection =
        system
            .flatMap(found -> found.child("PROJECTION"))
            .map(found -> found.name().replaceAll("[\\W_]+", " "))
            .orElse(grid.geographic() && system.isPresent() ? "Geographic Lat/Lon" : "Arbitrary");
    StringJoiner info = new StringJoiner(", ", "{", "}").add(zone != 0 ? "UTM" : projection);
    DoubleStream.of(1, 1, t[0], t[3], width, height)
        .forEach(value -> info.add(Wkt.decimal(value).replaceFirst("\\.0$", "")));
    if (zone != 0) {
      info.add(Math.abs(zone) + (zone > 0 ? ", North" : ", South"));
    }
    datum.ifPresent(info::add);
    if (northwards || angle != 0) {
      info.add("rotation=" + (northwards ? "180" : Wkt.decimal(Math.toDegrees(angle))));
    }
    Map<String, String> fields = new TreeMap<>(Map.of(MAP_INFO, info.toString()));
    system.ifPresent(text -> fields.put(SYSTEM, "{" + unbraced(text.toString()) + "}"));
    return fields;
  }
}
