package io.unmix.internal.georef;

import static io.unmix.internal.georef.Parameter.LATITUDE;
import static io.unmix.internal.georef.Parameter.LONGITUDE;
import static io.unmix.internal.georef.Parameter.PARALLEL;
import static io.unmix.internal.georef.Parameter.SCALE;
import static io.unmix.internal.georef.Parameter.SECOND_PARALLEL;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The map projections that are translated and converted, with their names in each notation. */
enum Projection {
  TRANSVERSE_MERCATOR("Transverse_Mercator", 1, "gausskruger"),
  SOUTHWARD("Transverse_Mercator_South_Orientated", 27),
  LAMBERT("Lambert_Conformal_Conic_2SP", 8, "lambertconformalconic"),
  TANGENT_LAMBERT("Lambert_Conformal_Conic_1SP", 9),
  ALBERS("Albers_Conic_Equal_Area", 11, "albers.*"),
  AZIMUTHAL("Lambert_Azimuthal_Equal_Area", 10),
  EQUIDISTANT("Azimuthal_Equidistant", 12),
  STEREOGRAPHIC("Stereographic", 14),
  POLAR("Polar_Stereographic", 15, "stereographic.*pole", "polar.*variant[ab]"),
  DOUBLE_STEREOGRAPHIC("Oblique_Stereographic", 16, "doublestereographic"),
  MERCATOR("Mercator_1SP", 7, "mercator"),
  SECANT_MERCATOR("Mercator_2SP", -1),
  WEB_MERCATOR("Mercator_Auxiliary_Sphere", -1),
  HOTINE("Hotine_Oblique_Mercator", 3, "(hot.*azimuth|rect.*)naturalorigin"),
  CENTRED_HOTINE("Hotine_Oblique_Mercator_Azimuth_Center", 9815, "rect.*center", "obliquemercator"),
  CYLINDRICAL("Cylindrical_Equal_Area", 28, "behrmann", "lambertcylindricalequalarea"),
  EQUIRECTANGULAR("Equirectangular", 17, "equidistantcylindrical", "platecarree"),
  SINUSOIDAL("Sinusoidal", 24),
  ORTHOGRAPHIC("Orthographic", 21, "local"),
  MOLLWEIDE("Mollweide", -1),
  POLYCONIC("Polyconic", 22),
  CASSINI("Cassini_Soldner", 18, "cassini"),
  NEW_ZEALAND("New_Zealand_Map_Grid", 26);

  final String wkt;
  final int geoKey;
  private final String names;

  /** The aliases are patterns for the keys of Esri's and CF's names. */
  Projection(String wkt, int geoKey, String... aliases) {
    this.wkt = wkt;
    this.geoKey = geoKey;
    names = Notation.key(wkt) + (aliases.length > 0 ? "|" : "") + String.join("|", aliases);
  }

  static Optional<Projection> named(String name) {
    String key = Notation.key(name);
    return Arrays.stream(values()).filter(known -> key.matches(known.names)).findFirst();
  }

  /** A UTM zone, which is negative in the south, in a unit of so many metres. */
  static Wkt utm(Wkt geographic, String name, int zone, double metres) {
    Map<Parameter, Double> given = new EnumMap<>(Map.of(LATITUDE, 0.0, SCALE, 0.9996));
    given.put(LONGITUDE, 6.0 * Math.abs(zone) - 183);
    given.put(Parameter.EASTING, 5e5 / metres);
    given.put(Parameter.NORTHING, zone < 0 ? 1e7 / metres : 0);
    return TRANSVERSE_MERCATOR.over(geographic, name, given, metres);
  }

  /** A projected system, from angles in degrees and lengths in a unit of so many metres. */
  Wkt over(Wkt geographic, String name, Map<Parameter, Double> given, double metres) {
    Wkt system = Wkt.of("PROJCS", name, geographic, Wkt.of("PROJECTION", variant(given).wkt));
    boolean centred = wkt.matches("Albers.*|.*Azimuth.*|Sinusoidal|Hotine.*");
    for (Parameter key : given.keySet()) {
      boolean ofCentre = centred && (key == LATITUDE || key == LONGITUDE);
      String label = ofCentre ? Notation.key(key.name()) + "_of_center" : key.wkt;
      system = system.plus(Wkt.of("PARAMETER", label, given.getOrDefault(key, 0.0)));
    }
    return system.plus(Systems.unit(metres));
  }

  /** Where one name has several variants the parameters decide, and are changed to suit. */
  Projection variant(Map<Parameter, Double> values) {
    double parallel = values.getOrDefault(PARALLEL, 0.0);
    boolean polar = Math.abs(values.getOrDefault(LATITUDE, 0.0)) == 90;
    if (this == POLAR || (this == STEREOGRAPHIC && polar)) {
      values.put(LATITUDE, values.getOrDefault(PARALLEL, values.getOrDefault(LATITUDE, 90.0)));
      values.remove(PARALLEL);
      return POLAR;
    }
    if (this == LAMBERT
        && values.getOrDefault(SECOND_PARALLEL, parallel) == parallel
        && values.computeIfAbsent(LATITUDE, key -> parallel) == parallel) {
      values.keySet().removeAll(List.of(PARALLEL, SECOND_PARALLEL));
      return TANGENT_LAMBERT;
    }
    if (this == TRANSVERSE_MERCATOR && values.getOrDefault(SCALE, 1.0) < 0) {
      values.computeIfPresent(SCALE, (key, scale) -> -scale);
      return SOUTHWARD;
    }
    if (this == LAMBERT || this == ALBERS) {
      values.putIfAbsent(SECOND_PARALLEL, parallel);
    } else if (this == HOTINE || this == CENTRED_HOTINE) {
      values.putIfAbsent(Parameter.GRID_ANGLE, values.getOrDefault(Parameter.AZIMUTH, 0.0));
    } else if (this == MERCATOR) {
      values.remove(LATITUDE);
    }
    return this == MERCATOR && parallel != 0 ? SECANT_MERCATOR : this;
  }
}
