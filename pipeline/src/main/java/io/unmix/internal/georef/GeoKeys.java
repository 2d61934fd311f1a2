package io.unmix.internal.georef;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The keys that state a GeoTIFF's coordinate system, by a code or parameter by parameter. */
record GeoKeys(int[] keys, double[] doubles) {
  static final int MODEL = 1024;
  static final int RASTER = 1025;
  static final int GEOGRAPHIC = 2048;
  static final int PROJECTED = 3072;
  static final int CITATION = 3073;
  static final int USER_DEFINED = 32767;

  private static final int DATUM = 2050;
  private static final int MERIDIAN_CODE = 2051;
  private static final int ANGULAR_UNIT = 2054;
  private static final int MAJOR_AXIS = 2057;
  private static final int MINOR_AXIS = 2058;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int MERIDIAN = 2061;
  private static final int DATUM_SHIFT = 2062;
  private static final int CONVERSION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNIT = 3076;
  private static final int UNIT_SIZE = 3077;

  /** EPSG's numbers for things other than systems. */
  private static final int DEGREE = 9102;

  private static final int GREENWICH = 8901;
  private static final int UTM_NORTH = 16000;
  private static final int UTM_SOUTH = 16100;
  private static final int DATUM_ABOVE_SYSTEM = 2000;

  /** A key's numbers, which it holds itself or points to; none if it is absent. */
  private double[] numbers(int key) {
    for (int i = 4; i + 3 < keys.length; i += 4) {
      if (keys[i] == key && keys[i + 1] == 0) {
        return new double[] {keys[i + 3]};
      }
      if (keys[i] == key && keys[i + 1] == GeoTiffFields.DOUBLES) {
        return Arrays.stream(doubles).skip(keys[i + 3]).limit(keys[i + 2]).toArray();
      }
    }
    return new double[0];
  }

  private double number(int key, double fallback) {
    return Arrays.stream(numbers(key)).findFirst().orElse(fallback);
  }

  /** A key's code; 0 if it is absent or user-defined. */
  int code(int key) {
    return (int) number(key, 0) % USER_DEFINED;
  }

  /** Whether they name any system at all. */
  boolean stateSystem() {
    return IntStream.of(GEOGRAPHIC, PROJECTED, METHOD, CONVERSION, MAJOR_AXIS)
        .anyMatch(key -> numbers(key).length > 0);
  }

  /** The grid in their system, which stays unnamed if it cannot be understood. */
  MapGrid grid(double[] transform) {
    boolean geographic = code(MODEL) == 2;
    int code = code(geographic ? GEOGRAPHIC : PROJECTED);
    Optional<Wkt> own = Optional.empty();
    if (code == 0) {
      own = geographic ? geographic() : geographic().flatMap(this::projected);
    } else if (!geographic && numbers(LINEAR_UNIT).length > 0) {
      // A unit beside a code overrides the code's.
      own =
          Epsg.definition(code)
              .filter(s -> Math.abs(Systems.unitSize(s) / metres() - 1) > 1e-9)
              .map(s -> Systems.inUnit(s, metres()));
    }
    return own.map(system -> MapGrid.of(transform, system.toString()))
        .orElse(new MapGrid(transform, code, "", geographic));
  }

  private double metres() {
    return Map.of(9001, 1.0, 9002, Systems.FOOT, 9003, Systems.SURVEY_FOOT, 9036, 1000.0)
        .getOrDefault((int) number(LINEAR_UNIT, 9001), number(UNIT_SIZE, Double.NaN));
  }

  private Optional<Wkt> geographic() {
    double meridian = number(MERIDIAN, code(MERIDIAN_CODE) % GREENWICH == 0 ? 0 : Double.NaN);
    if (number(ANGULAR_UNIT, DEGREE) != DEGREE || Double.isNaN(meridian)) {
      return Optional.empty();
    }
    if (code(GEOGRAPHIC) > 0 || code(DATUM) > 0) {
      boolean whole = code(GEOGRAPHIC) > 0;
      return Epsg.definition(whole ? code(GEOGRAPHIC) : code(DATUM) - DATUM_ABOVE_SYSTEM)
          .filter(found -> Systems.unitSize(found) == Systems.DEGREE && (whole || meridian == 0));
    }
    double major = number(MAJOR_AXIS, Double.NaN);
    double minor = number(MINOR_AXIS, Double.NaN);
    double flattening = number(INVERSE_FLATTENING, Systems.inverseFlattening(major, minor));
    return Optional.of(
            Systems.geographic("unknown", major, flattening, meridian, numbers(DATUM_SHIFT)))
        .filter(system -> Double.isFinite(major + flattening));
  }

  private Optional<Wkt> projected(Wkt geographic) {
    if (Double.isNaN(metres())) {
      return Optional.empty();
    }
    int conversion = code(CONVERSION);
    int zone = conversion > UTM_SOUTH ? UTM_SOUTH - conversion : conversion - UTM_NORTH;
    if (conversion > UTM_NORTH && Math.abs(zone) <= 60) {
      return Optional.of(Projection.utm(geographic, "unknown", zone, metres()));
    }
    Map<Parameter, Double> given =
        Parameter.given(
            parameter ->
                Arrays.stream(parameter.geoKeys).mapToDouble(key -> number(key, Double.NaN)));
    return Arrays.stream(Projection.values())
        .filter(known -> known.geoKey == code(METHOD))
        .findFirst()
        .map(projection -> projection.over(geographic, "unknown", given, metres()));
  }
}
