package io.unmix.internal.georef;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.ImageInfo;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;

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

  /** These keep areas, be it only in their own countries. */
  private static final String EQUAL_AREA = "(?i).*equal.?(area|earth).*|sinu.*|krovak.*|new_z.*";

  private static final String ON_SPHERE = "(?i)mollweide|eckert.?(iv|vi)|.*homolosine.*|bonne.*";

  /** Nothing for an image that has no map, or whose projection is unknown and may distort areas. */
  public static Optional<GroundArea> of(ImageInfo image) {
    MapGrid grid = MapGrid.of(image.georeference()).orElse(null);
    Definition system = grid == null ? null : Definition.of(grid).orElse(null);
    if (grid == null || system == null || Double.isNaN(system.radius())) {
      return Optional.empty();
    }
    int lines = image.lines();
    int samples = image.samples();
    double[] t = grid.transform();
    double unit = Systems.unitSize(system.text()) * (grid.geographic() ? system.radius() : 1);
    double cell = Math.abs(t[1] * t[5] - t[2] * t[4]) * unit * unit;
    GroundArea onMap =
        new GroundArea(new double[][] {{cell}}, lines, samples, Math.hypot(t[1], t[4]) * unit);
    // Most images need no library: transverse Mercator stretches by the square of the easting.
    double scale = system.value(Parameter.SCALE);
    boolean faithful = system.is(Projection.TRANSVERSE_MERCATOR) || system.is(Projection.CASSINI);
    for (int corner = 0; corner < 4; corner++) {
      double east = grid.place(lines * (corner >> 1), samples * (corner & 1))[0] * unit;
      double x = (east - system.value(Parameter.EASTING)) / system.radius();
      faithful &= Math.abs(scale * scale * (1 + x * x) - 1) < FAITHFUL;
    }
    faithful |= system.flattening() == 0 && system.method().matches(ON_SPHERE);
    if (faithful || system.method().matches(EQUAL_AREA)) {
      return Optional.of(onMap);
    }
    // Far from its meridian, the series of Cassini's projection fail.
    return Surface.of(grid)
        .filter(surface -> !system.is(Projection.CASSINI))
        .flatMap(surface -> onMap.measuredOn(surface, !grid.geographic()));
  }

  private Optional<GroundArea> measuredOn(Surface surface, boolean projected) {
    double cell = nodes[0][0];
    double step = STEP_METRES / Math.sqrt(cell);
    double[][] areas = new double[ROWS][COLUMNS];
    for (int row = 0; row < ROWS; row++) {
      double line = (double) lines * row / (ROWS - 1);
      Arrays.setAll(
          areas[row], i -> surface.area(line, (double) samples * i / (COLUMNS - 1), step));
    }
    double[] all = Arrays.stream(areas).flatMapToDouble(Arrays::stream).toArray();
    if (projected && Arrays.stream(all).allMatch(area -> Math.abs(cell / area - 1) < FAITHFUL)) {
      return Optional.of(this);
    }
    double across = Spectra.norm(surface.slope(lines / 2.0, samples / 2.0, 0, step));
    return Optional.of(new GroundArea(areas, lines, samples, across))
        .filter(area -> Arrays.stream(all).allMatch(Double::isFinite));
  }

  /** Where in space the places of an image lie. */
  private record Surface(
      MapGrid grid, UnaryOperator<double[]> toDegrees, double radius, double flattening) {
    static Optional<Surface> of(MapGrid grid) {
      Definition system = Definition.of(grid).orElseThrow();
      double scale = Systems.unitSize(system.text()) / system.radius();
      // Web Mercator is too common to wait for the library.
      UnaryOperator<double[]> web =
          at ->
              Spectra.scaled(
                  new double[] {at[0] * scale, Math.atan(Math.sinh(at[1] * scale))}, 180 / Math.PI);
      Optional<UnaryOperator<double[]>> inverse =
          system.is(Projection.WEB_MERCATOR) && system.values().isEmpty()
              ? Optional.of(web)
              : MapProjection.of(system).map(known -> at -> known.toDegrees(at[0], at[1]));
      return inverse.map(known -> new Surface(grid, known, system.radius(), system.flattening()));
    }

    double[] at(double line, double sample) {
      double[] angles = Spectra.scaled(toDegrees.apply(grid.place(line, sample)), Math.PI / 180);
      double squaredEccentricity = flattening * (2 - flattening);
      double normal =
          radius / Math.sqrt(1 - squaredEccentricity * Math.pow(Math.sin(angles[1]), 2));
      return new double[] {
        normal * Math.cos(angles[1]) * Math.cos(angles[0]),
        normal * Math.cos(angles[1]) * Math.sin(angles[0]),
        normal * (1 - squaredEccentricity) * Math.sin(angles[1])
      };
    }

    double[] slope(double line, double sample, double down, double across) {
      double[] difference = at(line + down / 2, sample + across / 2);
      Spectra.addScaled(difference, -1, at(line - down / 2, sample - across / 2));
      return Spectra.scaled(difference, 1 / (down + across));
    }

    double area(double line, double sample, double step) {
      double[] down = slope(line, sample, step, 0);
      double[] across = slope(line, sample, 0, step);
      double both = Spectra.dot(down, down) * Spectra.dot(across, across);
      return Math.sqrt(Math.max(0, both - Math.pow(Spectra.dot(down, across), 2)));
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
    Surface surface = MapGrid.of(image.georeference()).flatMap(Surface::of).orElseThrow();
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
