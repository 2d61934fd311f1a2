package io.unmix.internal.georef;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The parameters of map projections, with their names in each notation. */
enum Parameter {
  LATITUDE(
      "latitude_of_origin",
      "lat.*(origin|cent..)",
      "latitude_of_projection_origin",
      3081,
      3085,
      3089),
  LONGITUDE(
      "central_meridian",
      "lon.*(origin|cent..)",
      "longitude_of_central_meridian straight_vertical_longitude_from_pole longitude_of_projection_origin",
      3095,
      3080,
      3084,
      3088),
  PARALLEL("standard_parallel_1", "latitude_of_(1st_)?standard.*", "standard_parallel", 3078),
  SECOND_PARALLEL("standard_parallel_2", "latitude_of_2nd.*", "standard_parallel", 3079),
  AZIMUTH("azimuth", "azimuth.*", "", 3094),
  GRID_ANGLE("rectified_grid_angle", "angle_from_rectified.*|xy_plane_rotation", "", 3096, 3094),
  SCALE(
      "scale_factor",
      "scale_factor.*",
      "scale_factor_at_central_meridian scale_factor_at_projection_origin",
      3092,
      3093),
  EASTING("false_easting", "easting_at.*", "false_easting", 3082, 3086, 3090),
  NORTHING("false_northing", "northing_at.*", "false_northing", 3083, 3087, 3091);

  final String wkt;
  final String cf;
  final int[] geoKeys;
  private final Pattern names;

  /** The aliases are a pattern. Of CF's names and of the keys, the first that is given counts. */
  Parameter(String wkt, String aliases, String cf, int... geoKeys) {
    this.wkt = wkt;
    this.cf = cf;
    this.geoKeys = geoKeys;
    names = Pattern.compile(wkt + "|" + aliases);
  }

  boolean isLength() {
    return this == EASTING || this == NORTHING;
  }

  double usual() {
    return this == SCALE ? 1 : 0;
  }

  /** The one that GDAL, Esri or EPSG names so. */
  static Optional<Parameter> named(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace(' ', '_');
    return Arrays.stream(values())
        .filter(known -> known.names.matcher(plain).matches())
        .findFirst();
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
