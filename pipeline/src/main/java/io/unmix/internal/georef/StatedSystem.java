package io.unmix.internal.georef;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A coordinate system that a file states part by part, as CF's attributes and GeoTIFF's keys do.
 * The two differ only in their names for each {@link Term}.
 *
 * @param numbers those of an attribute or a key; none if it is absent
 */
record StatedSystem(Function<String, double[]> numbers) {
  /** GeoTIFF's code for what has none. */
  static final int USER_DEFINED = 32767;

  /** EPSG's codes for things other than systems. */
  private static final int DEGREE = 9102;

  private static final int GREENWICH = 8901;
  private static final int UTM_ZONES = 16000;
  private static final int DATUM_ABOVE_SYSTEM = 2000;

  /** The numbers under the first of a term's names that the file has. */
  double[] given(String name) {
    return Term.ALL.stream()
        .filter(term -> term.name().equals(name))
        .flatMap(term -> term.aliases().stream().map(numbers))
        .filter(found -> found.length > 0 && Double.isFinite(found[0]))
        .findFirst()
        .orElse(new double[0]);
  }

  double number(String name, double fallback) {
    return Arrays.stream(given(name)).findFirst().orElse(fallback);
  }

  /** 0 if it is absent or user-defined. */
  int code(String name) {
    return (int) number(name, 0) % USER_DEFINED;
  }

  /** Longitude and latitude in degrees; nothing without a code or the figure of the Earth. */
  Optional<Wkt> geographic(String datumName) {
    double meridian = number("meridian", code("meridian_code") % GREENWICH == 0 ? 0 : Double.NaN);
    if (number("angular_unit", DEGREE) != DEGREE || Double.isNaN(meridian)) {
      return Optional.empty();
    }
    boolean whole = code("geographic_code") > 0;
    if (whole || code("datum_code") > 0) {
      return Epsg.definition(
              whole ? code("geographic_code") : code("datum_code") - DATUM_ABOVE_SYSTEM)
          .filter(found -> found.unit() == Wkt.DEGREE && (whole || meridian == 0));
    }
    double major = number("semi_major", Double.NaN);
    double minor = number("semi_minor", Double.NaN);
    double inverse = number("inverse_flattening", major == minor ? 0 : major / (major - minor));
    Wkt shift =
        Wkt.of("TOWGS84", Arrays.stream(Arrays.copyOf(given("shift"), 7)).boxed().toArray());
    Wkt datum = Wkt.of("DATUM", datumName, Wkt.of("SPHEROID", datumName, major, inverse), shift);
    Wkt prime = Wkt.of("PRIMEM", meridian == 0 ? "Greenwich" : "unknown", meridian);
    Wkt system = Wkt.of("GEOGCS", "unknown", datum, prime, Wkt.of("UNIT", "Degree", Wkt.DEGREE));
    return Optional.of(given("shift").length >= 3 ? system : system.without("TOWGS84"))
        .filter(stated -> Double.isFinite(major + inverse));
  }

  /** In a unit of so many metres; nothing if that or the method is not known. */
  Optional<Wkt> projected(Wkt geographic, String method, double metres) {
    Map<String, Double> values = new HashMap<>();
    for (String name : Term.all("parameter").map(Term::name).toList()) {
      Arrays.stream(given(name)).limit(1).forEach(value -> values.put(name, value));
    }
    int zone = Projection.zone(code("conversion_code") - UTM_ZONES);
    Optional<Projection> projection =
        zone != 0
            ? Optional.of(Projection.utm(zone, metres))
            : Term.named("projection", method).map(known -> Projection.of(method, values));
    return projection.filter(it -> metres > 0).map(it -> it.over(geographic, "unknown", metres));
  }
}
