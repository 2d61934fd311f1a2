package io.unmix.internal.georef;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** The parameters of map projections, with their names in each notation. */
enum Parameter {
  LATITUDE("latitude_of_origin", "latitude_of_projection_origin", 3081, 3085, 3089),
  LONGITUDE(
      "central_meridian",
      "longitude_of_central_meridian straight_vertical_longitude_from_pole longitude_of_projection_origin",
      3095,
      3080,
      3084,
      3088),
  PARALLEL("standard_parallel_1", "standard_parallel", 3078),
  SECOND_PARALLEL("standard_parallel_2", "standard_parallel", 3079),
  AZIMUTH("azimuth", "", 3094),
  GRID_ANGLE("rectified_grid_angle", "", 3096, 3094),
  SCALE(
      "scale_factor",
      "scale_factor_at_central_meridian scale_factor_at_projection_origin",
      3092,
      3093),
  EASTING("false_easting", "false_easting", 3082, 3086, 3090),
  NORTHING("false_northing", "false_northing", 3083, 3087, 3091);

  final String wkt;
  final String cf;
  final int[] geoKeys;

  /** Of CF's names and of the keys, the first that is given counts. */
  Parameter(String wkt, String cf, int... geoKeys) {
    this.wkt = wkt;
    this.cf = cf;
    this.geoKeys = geoKeys;
  }

  boolean isLength() {
    return this == EASTING || this == NORTHING;
  }

  double usual() {
    return this == SCALE ? 1 : 0;
  }

  /** The one that GDAL, Esri or EPSG names so. */
  static Optional<Parameter> named(String name) {
    String plain =
        name.toLowerCase(Locale.ROOT)
            .replace(' ', '_')
            .replaceFirst("^latitude_of_(1st_)?standard_parallel$", PARALLEL.wkt)
            .replace("latitude_of_2nd_standard_parallel", SECOND_PARALLEL.wkt)
            .replaceFirst("^latitude_of_.*(origin|center|centre)$", LATITUDE.wkt)
            .replaceFirst("^longitude_of_.*(origin|center|centre)$", LONGITUDE.wkt)
            .replaceFirst("^(angle_from_rectified.*|xy_plane_rotation)", GRID_ANGLE.wkt)
            .replaceFirst("^(east|north)ing_at_.*", "false_$1ing");
    return Arrays.stream(values()).filter(known -> plain.startsWith(known.wkt)).findFirst();
  }

  /** The values that a notation gives, each the first finite one of its candidates. */
  static Map<Parameter, Double> given(Function<Parameter, DoubleStream> candidates) {
    Map<Parameter, Double> given = new EnumMap<>(Parameter.class);
    for (Parameter parameter : values()) {
      candidates
          .apply(parameter)
          .filter(Double::isFinite)
          .findFirst()
          .ifPresent(value -> given.put(parameter, value));
    }
    return given;
  }
}
