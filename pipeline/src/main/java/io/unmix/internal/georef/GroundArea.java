package io.unmix.internal.georef;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.ImageInfo;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.regex.Pattern;

/**
 * The ground that each pixel covers, in square metres. Where a projection keeps all of an image's
 * areas within 0.5%, as UTM does, it is the cell on the map, which is what a GIS reports. Elsewhere
 * it is the area on the system's own ellipsoid.
 *
 * @param nodes the areas on a lattice from corner to corner; a single one if all are alike
 * @param width the metres from one sample to the next, in the middle of the image
 */
public record GroundArea(double[][] nodes, int lines, int samples, double width)
    implements Serializable {
  private static final double FAITHFUL = 0.005;
  private static final int ROWS = 129;
  private static final int COLUMNS = 33;

  /** Long enough for the projections' rounding not to matter. */
  private static final double STEP_METRES = 200;

  private static final Pattern EQUAL_AREA =
      Pattern.compile("(?i)equal.?(area|earth)|eqearth|mollweide|eckert.?(iv|vi)|homolosine|bonne");

  /** Nothing for an image that has no map, or whose projection is unknown and may distort areas. */
  public static Optional<GroundArea> of(ImageInfo image) {
    return MapGrid.of(image.georeference())
        .filter(MapGrid::hasSystem)
        .flatMap(grid -> of(grid, image.lines(), image.samples()));
  }

  private static Optional<GroundArea> of(MapGrid grid, int lines, int samples) {
    double[] t = grid.transform();
    Optional<Wkt> definition = grid.definition();
    Ellipsoid body = Ellipsoid.of(definition);
    double unit =
        grid.geographic()
            ? body.radius * Systems.DEGREE
            : definition.map(Systems::metres).orElse(1.0);
    double cell = Math.abs(t[1] * t[5] - t[2] * t[4]) * unit * unit;
    GroundArea onMap =
        new GroundArea(new double[][] {{cell}}, lines, samples, Math.hypot(t[1], t[4]) * unit);
    // Most images lie within a UTM zone, and need no table of projections.
    if (definition.filter(system -> Systems.zone(system) != 0).isPresent()
        && Math.abs(t[0] - 5e5) < 4e5
        && Math.abs(grid.place(lines, samples)[0] - 5e5) < 4e5) {
      return Optional.of(onMap);
    }
    Optional<Reprojection> inverse =
        grid.geographic() ? Optional.empty() : Reprojection.toDegrees(grid);
    if (!grid.geographic() && inverse.isEmpty()) {
      return definition
          .filter(system -> EQUAL_AREA.matcher(system.toString()).find())
          .map(system -> onMap);
    }
    Surface surface = Surface.of(grid, inverse);
    double step = STEP_METRES / Math.sqrt(cell);
    double[][] nodes = new double[ROWS][COLUMNS];
    for (int row = 0; row < ROWS; row++) {
      for (int column = 0; column < COLUMNS; column++) {
        nodes[row][column] =
            surface.area(
                (double) lines * row / (ROWS - 1), (double) samples * column / (COLUMNS - 1), step);
      }
    }
    double[] all = Arrays.stream(nodes).flatMapToDouble(Arrays::stream).toArray();
    if (!grid.geographic()
        && Arrays.stream(all).allMatch(area -> Math.abs(area / cell - 1) < FAITHFUL)) {
      return Optional.of(onMap);
    }
    return Optional.of(
            new GroundArea(
                nodes,
                lines,
                samples,
                Spectra.norm(surface.slope(lines / 2.0, samples / 2.0, 0, step))))
        .filter(area -> Arrays.stream(all).allMatch(Double::isFinite));
  }

  /** Where in space the places of an image lie. */
  private interface Surface {
    double[] at(double line, double sample);

    static Surface of(MapGrid grid, Optional<Reprojection> toDegrees) {
      Ellipsoid body = Ellipsoid.of(grid.definition());
      return (line, sample) -> {
        double[] place = grid.place(line, sample);
        return body.inSpace(toDegrees.map(known -> known.apply(place[0], place[1])).orElse(place));
      };
    }

    default double[] slope(double line, double sample, double down, double across) {
      double[] difference = at(line + down / 2, sample + across / 2);
      Spectra.addScaled(difference, -1, at(line - down / 2, sample - across / 2));
      return Spectra.scaled(difference, 1 / (down + across));
    }

    default double area(double line, double sample, double step) {
      double[] down = slope(line, sample, step, 0);
      double[] across = slope(line, sample, 0, step);
      return Math.sqrt(
          Math.max(
              0,
              Spectra.dot(down, down) * Spectra.dot(across, across)
                  - Math.pow(Spectra.dot(down, across), 2)));
    }
  }

  /** The shape of the Earth, or of another body. */
  private record Ellipsoid(double radius, double flattening) {
    private static final Ellipsoid WGS84 = new Ellipsoid(6378137, 1 / 298.257223563);

    static Ellipsoid of(Optional<Wkt> system) {
      return system
          .flatMap(own -> own.child("GEOGCS").orElse(own).child("DATUM"))
          .flatMap(datum -> datum.child("SPHEROID"))
          .filter(shape -> shape.number(1) > 0)
          .map(
              shape ->
                  new Ellipsoid(shape.number(1), shape.number(2) > 0 ? 1 / shape.number(2) : 0))
          .orElse(WGS84);
    }

    double[] inSpace(double[] degrees) {
      double longitude = Math.toRadians(degrees[0]);
      double latitude = Math.toRadians(degrees[1]);
      double squaredEccentricity = flattening * (2 - flattening);
      double normal = radius / Math.sqrt(1 - squaredEccentricity * Math.pow(Math.sin(latitude), 2));
      return new double[] {
        normal * Math.cos(latitude) * Math.cos(longitude),
        normal * Math.cos(latitude) * Math.sin(longitude),
        normal * (1 - squaredEccentricity) * Math.sin(latitude)
      };
    }
  }

  /** Whether all pixels have one area. */
  public boolean isUniform() {
    return nodes.length == 1;
  }

  /** The area of a pixel around any line and sample of this image's grid, also past its edges. */
  public DoubleBinaryOperator continued(ImageInfo image) {
    if (isUniform()) {
      return (line, sample) -> nodes[0][0];
    }
    MapGrid grid = MapGrid.of(image.georeference()).orElseThrow();
    Surface surface =
        Surface.of(grid, grid.geographic() ? Optional.empty() : Reprojection.toDegrees(grid));
    return (line, sample) -> surface.area(line, sample, STEP_METRES / width);
  }

  /** The area of a pixel. */
  public double at(int line, int sample) {
    if (isUniform()) {
      return nodes[0][0];
    }
    double down = (line + 0.5) / lines * (ROWS - 1);
    double across = (sample + 0.5) / samples * (COLUMNS - 1);
    int row = (int) down;
    int column = (int) across;
    double upper =
        nodes[row][column] + (across - column) * (nodes[row][column + 1] - nodes[row][column]);
    double lower =
        nodes[row + 1][column]
            + (across - column) * (nodes[row + 1][column + 1] - nodes[row + 1][column]);
    return upper + (down - row) * (lower - upper);
  }
}
