package io.unmix.internal.georef;

import io.unmix.internal.scene.ImageInfo;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The ground that each pixel covers, in square metres. Where a projection keeps all of an image's
 * areas within 0.5%, as UTM does, it is the cell on the map, which is what a GIS reports. Elsewhere
 * it is the area on the system's own ellipsoid.
 *
 * @param nodes the areas on a lattice from corner to corner; only the corners if all are alike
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
    double unit = system.text().unit() * (grid.geographic() ? system.radius() : 1);
    double cell = Math.abs(t[1] * t[5] - t[2] * t[4]) * unit * unit;
    double[][] corners = {{cell, cell}, {cell, cell}};
    GroundArea onMap = new GroundArea(corners, lines, samples, Math.hypot(t[1], t[4]) * unit);
    // Most images need no library: transverse Mercator stretches by the square of the easting.
    double scale = system.value(Projection.SCALE);
    boolean cassini = system.is("Cassini_Soldner");
    boolean faithful = system.is(Projection.TRANSVERSE) || cassini;
    for (int corner = 0; corner < 4; corner++) {
      double east = grid.place(lines * (corner >> 1), samples * (corner & 1))[0] * unit;
      double x = (east - system.value(Projection.EASTING)) / system.radius();
      faithful &= Math.abs(scale * scale * (1 + x * x) - 1) < FAITHFUL;
    }
    if (faithful || system.is(EQUAL_AREA) || (system.flattening() == 0 && system.is(ON_SPHERE))) {
      return Optional.of(onMap);
    }
    // Far from its meridian, the series of Cassini's projection fail.
    return cassini ? Optional.empty() : Surface.of(grid).flatMap(onMap::measuredOn);
  }

  private Optional<GroundArea> measuredOn(Surface surface) {
    double cell = nodes[0][0];
    double step = STEP_METRES / Math.sqrt(cell);
    double[][] areas = new double[ROWS][COLUMNS];
    for (int row = 0; row < ROWS; row++) {
      double line = lines * (row / (ROWS - 1.0));
      Arrays.setAll(areas[row], i -> surface.area(line, samples * (i / (COLUMNS - 1.0)), step));
    }
    double[] all = Arrays.stream(areas).flatMapToDouble(Arrays::stream).toArray();
    if (!surface.grid.geographic()
        && Arrays.stream(all).allMatch(area -> Math.abs(cell / area - 1) < FAITHFUL)) {
      return Optional.of(this);
    }
    double across = surface.slope(lines / 2.0, samples / 2.0, 0, step).getNorm();
    return Optional.of(new GroundArea(areas, lines, samples, across))
        .filter(area -> Arrays.stream(all).allMatch(Double::isFinite));
  }

  /** Where in space the places of an image lie. Unlike longitudes, that is smooth at the poles. */
  private record Surface(
      MapGrid grid, UnaryOperator<double[]> toDegrees, double major, double minor) {
    static Optional<Surface> of(MapGrid grid) {
      Definition system = Definition.of(grid).orElseThrow();
      double major = system.radius();
      double minor = major * (1 - system.flattening());
      return MapProjection.of(system).map(map -> new Surface(grid, map::toDegrees, major, minor));
    }

    Vector3D at(double line, double sample) {
      double[] degrees = toDegrees.apply(grid.place(line, sample));
      double east = Math.toRadians(degrees[0]);
      double outward = major * Math.cos(Math.toRadians(degrees[1]));
      double upward = minor * Math.sin(Math.toRadians(degrees[1]));
      return new Vector3D(
              major * outward * Math.cos(east), major * outward * Math.sin(east), minor * upward)
          .scalarMultiply(1 / Math.sqrt(outward * outward + upward * upward));
    }

    Vector3D slope(double line, double sample, double down, double across) {
      return at(line + down / 2, sample + across / 2)
          .subtract(at(line - down / 2, sample - across / 2))
          .scalarMultiply(1 / (down + across));
    }

    double area(double line, double sample, double step) {
      return slope(line, sample, step, 0).crossProduct(slope(line, sample, 0, step)).getNorm();
    }
  }

  /** Whether all pixels have one area. */
  public boolean isUniform() {
    return nodes.length == 2;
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
    double down = (line + 0.5) / lines * (nodes.length - 1);
    double across = (sample + 0.5) / samples * (nodes[0].length - 1);
    double upper = between(nodes[(int) down], across);
    return upper + (down - (int) down) * (between(nodes[(int) down + 1], across) - upper);
  }

  private static double between(double[] row, double place) {
    int column = (int) place;
    return row[column] + (place - column) * (row[column + 1] - row[column]);
  }
}
