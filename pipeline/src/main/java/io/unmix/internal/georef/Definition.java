package io.unmix.internal.georef;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the text of a system means, whichever program has worded it.
 *
 * @param method empty for longitude and latitude; what is not understood makes it one of no library
 * @param values in degrees and metres
 */
record Definition(Wkt text, String method, Map<String, Double> values) {
  static Definition of(Wkt text) {
    Map<String, Double> given = new HashMap<>();
    StringBuilder strange = new StringBuilder(text.is("PROJCS|GEOGCS") ? "" : text.toString());
    double degrees = text.child("GEOGCS").orElse(text).unit() / Wkt.DEGREE;
    for (Wkt node : text.children("PARAMETER").toList()) {
      String key = Term.named("parameter", node.name()).map(Term::name).orElse("");
      if (!key.isEmpty()) {
        double unit =
            key.startsWith("false") ? text.unit() : key.equals(Projection.SCALE) ? 1 : degrees;
        given.put(key, node.number(1) * (isClose(unit, 1) ? 1 : unit));
      } else if (node.number(1) != 0) {
        strange.append(Term.key(node.name())).append((float) node.number(1));
      }
    }
    String name = text.child("PROJECTION").map(Wkt::name).orElse("");
    // GDAL words Web Mercator as Mercator, and corrects that in an extension.
    boolean web = text.toString().matches("(?i).*(pseudo.mercator|=merc .*nadgrids=@null).*");
    Projection known = Projection.of(web ? Projection.WEB_MERCATOR : name, given);
    if (!known.method().equals(Projection.SOUTHWARD) && text.toString().contains(",WEST]")) {
      strange.append("westward");
    }
    return new Definition(text, known.method() + strange, known.values());
  }

  /** The system of a grid, in the register's words if its code or its name leads there. */
  static Optional<Definition> of(MapGrid grid) {
    Optional<Definition> own = grid.definition().map(Definition::of);
    return Epsg.definition(grid.epsg())
        .map(Definition::of)
        .filter(
            coded ->
                own.stream().allMatch(it -> !it.method.equals(coded.method) || it.isLike(coded)))
        .or(() -> own.flatMap(it -> Epsg.named(it.text.name()).filter(it::isLike).findFirst()))
        .or(() -> own);
  }

  Wkt geographic() {
    return text.child("GEOGCS").orElse(text);
  }

  Wkt datum() {
    return geographic().child("DATUM").orElse(text);
  }

  double radius() {
    return datum().child("SPHEROID").map(shape -> shape.number(1)).orElse(Double.NaN);
  }

  double flattening() {
    double inverse = datum().child("SPHEROID").map(shape -> shape.number(2)).orElse(0.0);
    return inverse > 0 ? 1 / inverse : 0;
  }

  double primeMeridian() {
    return geographic().child("PRIMEM").map(meridian -> meridian.number(1)).orElse(0.0);
  }

  double value(String parameter) {
    return values.getOrDefault(parameter, Projection.usual(parameter));
  }

  /** Whether its method matches a pattern. */
  boolean is(String methods) {
    return method.matches(methods);
  }

  boolean hasEllipsoidOf(Definition other) {
    return isClose(radius(), other.radius())
        && isClose(flattening(), other.flattening())
        && Math.abs(primeMeridian() - other.primeMeridian()) < 1e-6;
  }

  /** Whether the two differ at most in their datums. */
  boolean isLike(Definition other) {
    return Term.key(method).equals(Term.key(other.method))
        && hasEllipsoidOf(other)
        && isClose(text.unit(), other.text.unit())
        && Term.all("parameter")
            .map(Term::name)
            .allMatch(key -> isClose(value(key), other.value(key)));
  }

  boolean isSame(Definition other) {
    return isLike(other) && hasDatumOf(other);
  }

  /** A text that does not identify its datum is on that of a system that it equals otherwise. */
  boolean hasDatumOf(Definition other) {
    int own = Epsg.base(this);
    int theirs = Epsg.base(other);
    long shifts =
        Stream.of(this, other)
            .flatMap(it -> it.datum().child("TOWGS84").stream())
            .distinct()
            .count();
    boolean oneName =
        Stream.of(this, other).anyMatch(it -> it.isUnnamed() && Epsg.base(it) == 0)
            || datumKey().startsWith(other.datumKey())
            || other.datumKey().startsWith(datumKey());
    if (own == 0 && theirs == 0) {
      return hasEllipsoidOf(other) && shifts < 2 && oneName;
    }
    // Many datums share longitude and latitude and the UTM zones, but few a national grid.
    boolean plain = oneName || (!method.isEmpty() && zone() == 0);
    return own == theirs || (own * theirs == 0 && isLike(other) && shifts == 0 && plain);
  }

  String datumKey() {
    return Term.key(datum().name());
  }

  boolean isUnnamed() {
    return datumKey().matches("|.*(unknown|unnamed|notspecified).*|grs80|wgs84");
  }

  private static boolean isClose(double one, double other) {
    return Math.abs(one - other) <= 1e-8 * Math.max(1, Math.abs(one));
  }

  /** The UTM zone that it is, negative in the south; 0 if it is none. */
  int zone() {
    int number = (int) (value(Projection.LONGITUDE) + 183) / 6;
    int zone = value(Projection.NORTHING) == 0 ? number : -number;
    boolean possible = is(Projection.TRANSVERSE) && number >= 1 && number <= 60;
    return possible && isLike(of(Projection.utm(zone, 1).over(geographic(), "", 1))) ? zone : 0;
  }
}
