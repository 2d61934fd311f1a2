package io.unmix.internal.georef;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A map projection and its parameters, by the names that {@link Term} gives them. */
record Projection(String method, Map<String, Double> values) {
  static final String LATITUDE = "latitude_of_origin";
  static final String LONGITUDE = "central_meridian";
  static final String PARALLEL = "standard_parallel_1";
  static final String SECOND_PARALLEL = "standard_parallel_2";
  static final String SCALE = "scale_factor";
  static final String EASTING = "false_easting";
  static final String NORTHING = "false_northing";

  static final String TRANSVERSE = "Transverse_Mercator";
  static final String SOUTHWARD = "Transverse_Mercator_South_Orientated";
  static final String POLAR = "Polar_Stereographic";
  static final String WEB_MERCATOR = "Mercator_Auxiliary_Sphere";

  /** Where one name has several variants the parameters decide, and are changed to suit. */
  static Projection of(String name, Map<String, Double> given) {
    String method = Term.named("projection", name).map(Term::name).orElse(name);
    Map<String, Double> values = new HashMap<>(given);
    double parallel = given.getOrDefault(PARALLEL, 0.0);
    boolean polar = Math.abs(given.getOrDefault(LATITUDE, 0.0)) == 90;
    if (method.equals(POLAR) || (method.equals("Stereographic") && polar)) {
      values.put(LATITUDE, given.getOrDefault(PARALLEL, given.getOrDefault(LATITUDE, 90.0)));
      values.remove(PARALLEL);
      method = POLAR;
    } else if (method.endsWith("Conic_2SP")
        && given.getOrDefault(SECOND_PARALLEL, parallel) == parallel
        && values.computeIfAbsent(LATITUDE, key -> parallel) == parallel) {
      values.keySet().removeAll(List.of(PARALLEL, SECOND_PARALLEL));
      method = "Lambert_Conformal_Conic_1SP";
    } else if (method.matches(".*Conic_(2SP|Equal_Area)")) {
      values.putIfAbsent(SECOND_PARALLEL, parallel);
    } else if (method.equals(TRANSVERSE) && given.getOrDefault(SCALE, 1.0) < 0) {
      values.computeIfPresent(SCALE, (key, scale) -> -scale);
      method = SOUTHWARD;
    } else if (method.startsWith("Hotine")) {
      values.putIfAbsent("rectified_grid_angle", given.getOrDefault("azimuth", 0.0));
    } else if (method.equals("Mercator_1SP")) {
      values.remove(LATITUDE);
      method = parallel != 0 ? "Mercator_2SP" : method;
    } else if (name.equalsIgnoreCase("Behrmann")) {
      values.putIfAbsent(PARALLEL, 30.0);
    }
    return new Projection(method, values);
  }

  /** A UTM zone, which is negative in the south, in a unit of so many metres. */
  static Projection utm(int zone, double metres) {
    Map<String, Double> values = new HashMap<>(Map.of(LATITUDE, 0.0, SCALE, 0.9996));
    values.put(LONGITUDE, 6.0 * Math.abs(zone) - 183);
    values.put(EASTING, 5e5 / metres);
    values.put(NORTHING, zone < 0 ? 1e7 / metres : 0);
    return new Projection(TRANSVERSE, values);
  }

  /** The UTM zone at a place in one of EPSG's series, whose southern half starts at 101; or 0. */
  static int zone(int place) {
    return place > 0 && place <= 160 && place % 100 <= 60
        ? place % 100 * (place > 100 ? -1 : 1)
        : 0;
  }

  /** What a parameter is unless it is given. */
  static double usual(String parameter) {
    return parameter.equals(SCALE) ? 1 : 0;
  }

  /** A projected system, if its angles are in degrees and its lengths in so many metres. */
  Wkt over(Wkt geographic, String name, double metres) {
    List<Wkt> parts = new ArrayList<>(List.of(geographic, Wkt.of("PROJECTION", method)));
    boolean centred = method.matches("Albers.*|.*Azimuth.*|Sinusoidal|Hotine.*");
    Map<String, String> labels =
        centred
            ? Map.of(LATITUDE, "latitude_of_center", LONGITUDE, "longitude_of_center")
            : Map.of();
    for (String key : Term.all("parameter").map(Term::name).filter(values::containsKey).toList()) {
      parts.add(Wkt.of("PARAMETER", labels.getOrDefault(key, key), values.getOrDefault(key, 0.0)));
    }
    return Wkt.projected(name, parts.stream(), metres);
  }
}
