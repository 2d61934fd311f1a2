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
   * Longitude and latitude in degrees.
   *
   * @param inverseFlattening 0 for a sphere
   * @param shift the three or seven numbers that take the datum to WGS 84, or none
   */
  static Wkt geographic(
      String name, double radius, double inverseFlattening, double meridian, double... shift) {
    Wkt datum =
        Wkt.of(
            "DATUM",
            name,
            Wkt.of("SPHEROID", name.replaceFirst("^D_", ""), radius, inverseFlattening));
    List<String> numbers = Arrays.stream(Arrays.copyOf(shift, 7)).mapToObj(Notation::real).toList();
    return Wkt.of(
        "GEOGCS",
        name.startsWith("D_") ? "GCS" + name.substring(1) : "unknown",
        shift.length >= 3 ? datum.plus(new Wkt("TOWGS84", numbers, List.of())) : datum,
        Wkt.of("PRIMEM", meridian == 0 ? "Greenwich" : "unknown", meridian),
        Wkt.of("UNIT", "Degree", DEGREE));
  }

  static double inverseFlattening(double major, double minor) {
    return major == minor ? 0 : major / (major - minor);
  }

  static Wkt unit(double metres) {
    Map<Double, String> names =
        Map.of(1.0, "Meter", FOOT, "Foot", SURVEY_FOOT, "Foot_US", 1000.0, "Kilometer");
    return Wkt.of("UNIT", names.getOrDefault(metres, "unknown"), metres);
  }

  /** The size of a system's unit, in metres or in radians. */
  static double unitSize(Wkt system) {
    return system.child("UNIT").map(unit -> unit.number(1)).orElse(1.0);
  }

  /** The same projection with coordinates in another unit, which no code then names. */
  static Wkt inUnit(Wkt system, double metres) {
    double factor = unitSize(system) / metres;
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
}
