package io.unmix.internal.georef;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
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
  /** The grid of coordinates in some unit. Its system stays unnamed if it cannot be understood. */
  public MapGrid grid(double[] transform, String unit) {
    double metres = Term.valueOf("length", unit, 1);
    MapGrid grid =
        Stream.of("crs_wkt", "spatial_ref", "esri_pe_string", "epsg_code")
            .map(name -> MapGrid.of(transform, texts.apply(name)))
            .filter(MapGrid::hasSystem)
            .findFirst()
            .orElseGet(() -> MapGrid.of(transform, "").in(system(metres)));
    // Coordinates in kilometres often come with the text of a system in metres.
    return metres == 1000 && grid.hasSystem() && !grid.geographic()
        ? grid.at(Spectra.scaled(transform, 1000 / grid.definition().map(Wkt::unit).orElse(1.0)))
        : grid;
  }

  private Optional<Wkt> system(double metres) {
    double[] parallels = numbers.apply("standard_parallel");
    double[] second = Arrays.stream(parallels).skip(1).toArray();
    var stated =
        new StatedSystem(name -> name.equals("second_parallel") ? second : numbers.apply(name));
    String datum = texts.apply("horizontal_datum_name");
    // Without a figure of the Earth it is WGS 84, as GDAL assumes.
    Wkt base = stated.geographic(datum.isEmpty() ? "unknown" : datum).orElse(Epsg.WGS84_SYSTEM);
    String method = texts.apply("grid_mapping_name");
    // CF leaves the oblique grid's angle open. Well-known text has no scale in place of a parallel.
    boolean vague = method.matches("oblique.*" + (parallels.length == 0 ? "|.*cylindrical.*" : ""));
    return method.equals("latitude_longitude")
        ? Optional.of(base)
        : stated.projected(base, method, metres).filter(system -> !vague);
  }
}
