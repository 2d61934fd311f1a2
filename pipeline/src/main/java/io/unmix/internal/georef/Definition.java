package io.unmix.internal.georef;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the text of a system means, whichever program has worded it.
 *
 * @param method empty for longitude and latitude; what is not understood makes it one of no library
 * @param values in degrees and metres
 */
record Definition(Wkt text, String method, Map<Parameter, Double> values) {
  static Definition of(Wkt text) {
    Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
    StringBuilder strange = new StringBuilder(text.is("PROJCS|GEOGCS") ? "" : text.toString());
    double degrees = Systems.unitSize(text.child("GEOGCS").orElse(text)) / Systems.DEGREE;
    for (Wkt node : text.children()) {
      Parameter known = node.is("PARAMETER") ? Parameter.named(node.name()).orElse(null) : null;
      if (known != null) {
        double unit = known.isLength() ? Systems.unitSize(text) : known.usual() == 1 ? 1 : degrees;
        values.put(known, node.number(1) * (isClose(unit, 1) ? 1 : unit));
      } else if (node.is("PARAMETER") && node.number(1) != 0) {
        strange.append(Notation.key(node.name())).append((float) node.number(1));
      }
    }
    String name = text.child("PROJECTION").map(Wkt::name).orElse("");
    // GDAL words Web Mercator as Mercator, and corrects that in an extension.
    boolean web = text.toString().matches("(?i).*(pseudo.mercator|=merc .*nadgrids=@null).*");
    if (name.equalsIgnoreCase("Behrmann")) {
      values.putIfAbsent(Parameter.PARALLEL, 30.0);
    }
    Optional<Projection> known = Projection.named(web ? Projection.WEB_MERCATOR.wkt : name);
    String method = known.map(projection -> projection.variant(values).wkt).orElse(name);
    if (!method.equals(Projection.SOUTHWARD.wkt) && text.toString().contains(",WEST]")) {
      strange.append("westward");
    }
    values.entrySet().removeIf(value -> value.getValue() == value.getKey().usual());
    return new Definition(text, method + strange, values);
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

  double value(Parameter parameter) {
    return values.getOrDefault(parameter, parameter.usual());
  }

  boolean is(Projection projection) {
    return method.equals(projection.wkt);
  }

  boolean hasEllipsoidOf(Definition other) {
    return isClose(radius(), other.radius())
        && isClose(flattening(), other.flattening())
        && Math.abs(primeMeridian() - other.primeMeridian()) < 1e-6;
  }

  /** Whether the two differ at most in their datums. */
  boolean isLike(Definition other) {
    return Notation.key(method).equals(Notation.key(other.method))
        && hasEllipsoidOf(other)
        && isClose(Systems.unitSize(text), Systems.unitSize(other.text))
        && Arrays.stream(Parameter.values()).allMatch(key -> isClose(value(key), other.value(key)));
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
    return Notation.key(datum().name());
  }

  boolean isUnnamed() {
    return datumKey().matches("|.*(unknown|unnamed|notspecified).*|grs80|wgs84");
  }

  private static boolean isClose(double one, double other) {
    return Math.abs(one - other) <= 1e-8 * Math.max(1, Math.abs(one));
  }

  /** The UTM zone that it is, negative in the south; 0 if it is none. */
  int zone() {
    int number = (int) (value(Parameter.LONGITUDE) + 183) / 6;
    int zone = value(Parameter.NORTHING) == 0 ? number : -number;
    return number >= 1 && number <= 60 && isLike(of(Projection.utm(geographic(), "", zone, 1)))
        ? zone
        : 0;
  }
}
