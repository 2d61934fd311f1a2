package io.unmix.internal.georef;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The coordinate system that the attributes of a CF grid mapping state.
 *
 * @param texts an attribute's text by its name; empty if it is absent
 * @param numbers an attribute's numbers by its name; none if it is absent
 */
public record CfMapping(Function<String, String> texts, Function<String, double[]> numbers) {
  /**
   * The grid in this system, which stays unnamed if it cannot be understood.
   *
   * @param metres the length of the coordinates' unit; NaN if they name none
   */
  public MapGrid grid(double[] transform, double metres) {
    Optional<MapGrid> stated =
        Stream.of("crs_wkt", "spatial_ref", "esri_pe_string", "epsg_code")
            .map(name -> MapGrid.of(transform, texts.apply(name)))
            .filter(MapGrid::hasSystem)
            .findFirst();
    if (stated.isEmpty()) {
      return MapGrid.of(
          transform, system(Double.isNaN(metres) ? 1 : metres).map(Wkt::toString).orElse(""));
    }
    // Coordinates in kilometres often come with the text of a system in metres.
    MapGrid grid = stated.get();
    double factor =
        metres == 1000 && !grid.geographic()
            ? metres / grid.definition().map(Systems::unitSize).orElse(1.0)
            : 1;
    return grid.at(Spectra.scaled(transform, factor));
  }

  private double number(String name, double fallback) {
    return Arrays.stream(numbers.apply(name)).findFirst().orElse(fallback);
  }

  private Optional<Wkt> system(double metres) {
    String method = texts.apply("grid_mapping_name");
    if (method.equals("latitude_longitude")) {
      return Optional.of(geographic());
    }
    Map<Parameter, Double> given =
        Parameter.given(
            parameter ->
                Stream.of(parameter.cf.split(" "))
                    .flatMapToDouble(name -> Arrays.stream(numbers.apply(name)))
                    .skip(parameter == Parameter.SECOND_PARALLEL ? 1 : 0));
    return Projection.named(method)
        .filter(known -> known != Projection.CYLINDRICAL || given.containsKey(Parameter.PARALLEL))
        .map(projection -> projection.over(geographic(), "unknown", given, metres));
  }

  /** Without a figure of the Earth it is WGS 84, as GDAL assumes. */
  private Wkt geographic() {
    double major = number("semi_major_axis", number("earth_radius", Double.NaN));
    if (Double.isNaN(major)) {
      return Epsg.definition(Epsg.WGS84).orElseThrow();
    }
    double minor = number("semi_minor_axis", major);
    return Systems.geographic(
        texts.apply("horizontal_datum_name").replaceFirst("^$", "unknown"),
        major,
        number("inverse_flattening", Systems.inverseFlattening(major, minor)),
        number("longitude_of_prime_meridian", 0),
        numbers.apply("towgs84"));
  }
}
