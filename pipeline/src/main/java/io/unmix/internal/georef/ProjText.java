package io.unmix.internal.georef;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** States a coordinate system in PROJ's notation. */
final class ProjText {
  /** ESRI's names, where they are not those of {@link Projection}. */
  private static final Map<String, Projection> ESRI =
      Map.of(
          "lambert_conformal_conic",
          Projection.LAMBERT,
          "albers",
          Projection.ALBERS,
          "gauss_kruger",
          Projection.TRANSVERSE_MERCATOR,
          "double_stereographic",
          Projection.DOUBLE_STEREOGRAPHIC,
          "stereographic_north_pole",
          Projection.POLAR,
          "stereographic_south_pole",
          Projection.POLAR,
          "mercator",
          Projection.MERCATOR,
          "cassini",
          Projection.CASSINI,
          "equidistant_cylindrical",
          Projection.EQUIRECTANGULAR);

  private static final Pattern SHIFT = Pattern.compile("\\+(towgs84|datum)=\\S+");
  private static final double WGS84_RADIUS = 6378137;

  private ProjText() {}

  /** Nothing if the system is unknown, or its projection is. */
  static Optional<String> of(MapGrid grid) {
    return Epsg.proj(grid.epsg())
        .or(() -> grid.wkt().isEmpty() ? Optional.empty() : grid.definition().flatMap(ProjText::of))
        // Proj4J is kilometres off in these projections.
        .filter(text -> !text.matches(".*\\+proj=(omerc.*|poly .*|merc .*lat_ts=(?!0(\\.0)? ).*)"))
        // Unlike the classical series, this form holds far from the central meridian.
        .map(text -> text.replace("+proj=tmerc", "+proj=etmerc"))
        // Proj4J takes a unit that it does not know for the metre.
        .map(text -> text.replace("+units=link", "+to_meter=0.201168"));
  }

  private static Optional<String> of(Wkt system) {
    Wkt geographic = system.child("GEOGCS").orElse(system);
    Optional<String> earth =
        geographic
            .child("DATUM")
            .filter(
                datum ->
                    Math.abs(Systems.metres(geographic) / Systems.DEGREE - 1) < 1e-9
                        && geographic
                            .child("PRIMEM")
                            .filter(meridian -> meridian.number(1) != 0)
                            .isEmpty())
            .flatMap(ProjText::earth);
    if (system.is("GEOGCS")) {
      return earth.map(text -> "+proj=longlat" + text);
    }
    String name = system.child("PROJECTION").map(Wkt::name).orElse("").toLowerCase(Locale.ROOT);
    Projection projection =
        Projection.find(known -> known.wkt.equalsIgnoreCase(name)).orElse(ESRI.get(name));
    if (projection == Projection.WEB_MERCATOR || system.name().matches("(?i).*pseudo.mercator.*")) {
      return Epsg.proj(Epsg.WEB_MERCATOR);
    }
    return projection == null || (projection.proj.isEmpty() && method(projection).isEmpty())
        ? Optional.empty()
        : earth.map(text -> projected(system, projection) + text);
  }

  private static String method(Projection projection) {
    return switch (projection) {
      case TANGENT_LAMBERT -> "lcc";
      case POLAR -> "stere";
      case SECANT_MERCATOR -> "merc";
      default -> projection.proj;
    };
  }

  private static String projected(Wkt system, Projection projection) {
    Map<Parameter, Double> given =
        Parameter.given(
            parameter ->
                system.children().stream()
                    .filter(
                        child ->
                            child.is("PARAMETER")
                                && child
                                    .name()
                                    .toLowerCase(Locale.ROOT)
                                    .replaceFirst(
                                        "longitude_of_(center|origin)", "central_meridian")
                                    .replace("of_center", "of_origin")
                                    .equals(parameter.wkt))
                    .mapToDouble(child -> child.number(1)));
    String method = method(projection);
    if (projection == Projection.POLAR) {
      double parallel =
          given.getOrDefault(Parameter.PARALLEL, given.getOrDefault(Parameter.LATITUDE, 90.0));
      given.putAll(
          Map.of(Parameter.PARALLEL, parallel, Parameter.LATITUDE, Math.copySign(90, parallel)));
    } else if (method.equals("lcc")) {
      double parallel =
          given.computeIfAbsent(
              Parameter.PARALLEL, key -> given.getOrDefault(Parameter.LATITUDE, 0.0));
      given.putIfAbsent(Parameter.SECOND_PARALLEL, parallel);
    } else if (method.equals("omerc")) {
      method = given.getOrDefault(Parameter.AZIMUTH, 0.0) == 90 ? "somerc" : method;
    }
    StringBuilder text = new StringBuilder("+proj=" + method);
    for (Map.Entry<Parameter, Double> entry : given.entrySet()) {
      Parameter parameter = entry.getKey();
      boolean second = parameter == Parameter.PARALLEL && !method.matches("lcc|aea");
      text.append(" +")
          .append(parameter.proj.split(" ", -1)[second ? 1 : 0])
          .append('=')
          .append(
              Notation.real(
                  entry.getValue() * (parameter.isLength() ? Systems.metres(system) : 1)));
    }
    return text + " +to_meter=" + Systems.metres(system);
  }

  /**
   * The ellipsoid, and the shift to WGS 84 that the text states or that the register has for the
   * datum's name.
   */
  private static Optional<String> earth(Wkt datum) {
    String shift =
        datum
            .child("TOWGS84")
            .map(numbers -> "+towgs84=" + String.join(",", numbers.values()))
            .or(
                () ->
                    Epsg.proj(Epsg.onDatum(datum.name()))
                        .flatMap(text -> SHIFT.matcher(text).results().findFirst())
                        .map(MatchResult::group))
            .orElse("");
    return datum
        .child("SPHEROID")
        .map(
            ellipsoid -> {
              double radius = ellipsoid.number(1);
              double flattening = ellipsoid.number(2) == 0 ? 0 : 1 / ellipsoid.number(2);
              return shift.startsWith("+datum")
                  ? " " + shift
                  : " +a=" + radius + " +b=" + radius * (1 - flattening) + " " + shift;
            });
  }

  /** Whether an ellipsoid is that of satellite geodesy, whose datums agree to a few metres. */
  static boolean isGlobal(double radius) {
    return radius == WGS84_RADIUS;
  }
}
