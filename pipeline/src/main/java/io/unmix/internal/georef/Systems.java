package io.unmix.internal.georef;

import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Builds and changes coordinate systems in version 1 of well-known text, which ENVI takes. */
final class Systems {
  static final double FOOT = 0.3048;
  static final double SURVEY_FOOT = 1200.0 / 3937;
  static final double DEGREE = 0.0174532925199433;

  private Systems() {}

  /**
   * Longitude and latitude in degrees, on an ellipsoid whose inverse flattening is 0 if it is
   * round.
   */
  static Wkt geographic(
      String name, String datum, double radius, double inverseFlattening, double meridian) {
    return Wkt.of(
        "GEOGCS",
        name,
        Wkt.of(
            "DATUM",
            datum,
            Wkt.of("SPHEROID", datum.replaceFirst("^D_", ""), radius, inverseFlattening)),
        Wkt.of("PRIMEM", meridian == 0 ? "Greenwich" : "unknown", meridian),
        Wkt.of("UNIT", "Degree", DEGREE));
  }

  static double inverseFlattening(double major, double minor) {
    return major == minor ? 0 : major / (major - minor);
  }

  /**
   * A copy of the system with the three or seven numbers that take its datum to WGS 84; unchanged
   * without.
   */
  static Wkt shifted(Wkt geographic, double[] shift) {
    Wkt numbers =
        new Wkt(
            "TOWGS84",
            Arrays.stream(Arrays.copyOf(shift, 7)).mapToObj(Notation::real).toList(),
            List.of());
    return new Wkt(
        geographic.keyword(),
        geographic.values(),
        geographic.children().stream()
            .map(c -> c.is("DATUM") && shift.length >= 3 ? c.plus(numbers) : c)
            .toList());
  }

  static Wkt unit(double metres) {
    Map<Double, String> names =
        Map.of(1.0, "Meter", FOOT, "Foot", SURVEY_FOOT, "Foot_US", 1000.0, "Kilometer");
    return Wkt.of("UNIT", names.getOrDefault(metres, "unknown"), metres);
  }

  /** The length of a projected system's unit. */
  static double metres(Wkt projected) {
    return projected.child("UNIT").map(unit -> unit.number(1)).orElse(1.0);
  }

  /** The same projection with coordinates in another unit, which no code then names. */
  static Wkt inUnit(Wkt system, double metres) {
    double factor = metres(system) / metres;
    if (!system.is("PROJCS") || !(Math.abs(factor - 1) > 1e-9)) {
      return system;
    }
    Wkt scaled = Wkt.of("PROJCS", "unknown");
    for (Wkt child : system.children()) {
      if (child.is("PARAMETER") && child.name().matches("(?i)false_(east|north)ing")) {
        scaled = scaled.plus(Wkt.of("PARAMETER", child.name(), child.number(1) * factor));
      } else if (!child.is("AUTHORITY|EXTENSION|UNIT|AXIS")) {
        scaled = scaled.plus(child);
      }
    }
    return scaled.plus(unit(metres));
  }

  /** The UTM zone that a system is, negative in the south; 0 if it is none. */
  static int zone(Wkt system) {
    Map<Parameter, Double> given =
        Parameter.given(
            parameter ->
                system.children().stream()
                    .filter(
                        child ->
                            child.is("PARAMETER") && child.name().equalsIgnoreCase(parameter.wkt))
                    .mapToDouble(child -> child.number(1)));
    given.values().removeIf(value -> value == 0);
    int number = (int) (given.getOrDefault(Parameter.LONGITUDE, 0.0) + 183) / 6;
    int zone = given.containsKey(Parameter.NORTHING) ? -number : number;
    given.putIfAbsent(Parameter.NORTHING, 0.0);
    boolean transverse =
        system
            .child("PROJECTION")
            .filter(p -> p.name().equalsIgnoreCase(Projection.TRANSVERSE_MERCATOR.wkt))
            .isPresent();
    return transverse
            && metres(system) == 1
            && number >= 1
            && number <= 60
            && given.equals(Projection.utm(zone, 1))
        ? zone
        : 0;
  }
}
