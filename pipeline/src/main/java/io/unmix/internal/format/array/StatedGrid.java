package io.unmix.internal.format.array;

import java.util.List;
import java.util.stream.Stream;

/**
 * The map that an array or its group states in attributes, as stackstac, rasterio and the Zarr
 * conventions proj: and spatial: do. Cutting or resampling an array leaves them as they were, so
 * its coordinates overrule the transform.
 */
final class StatedGrid {
  /** How far a number of pixels may be from a whole one. */
  private static final double TOLERANCE = 0.01;

  private final List<CfVariable> nodes;

  /** The scalar coordinate that stackstac gives every cube, or none. */
  private final double[] epsg;

  StatedGrid(CfVariable array) {
    nodes = Stream.concat(Stream.of(array), array.group().stream()).toList();
    epsg = array.near("epsg").map(CfVariable::values).orElse(new double[0]);
  }

  /** As an EPSG code or as well-known text; empty if none is stated. */
  String system() {
    String stated = text("proj:code", "proj:epsg", "proj:wkt2", "crs").replace("+init=", "");
    return stated.isEmpty() && epsg.length == 1 ? Long.toString((long) epsg[0]) : stated;
  }

  /** In GDAL's order, or none. */
  double[] transform() {
    double shift = text("spatial:registration").equals("node") ? 0.5 : 0;
    return nodes.stream()
        .flatMap(
            node ->
                Stream.of("spatial:transform", "proj:transform", "transform").map(node::numbers))
        .filter(a -> a.length == 6 || a.length == 9)
        .map(
            a ->
                new double[] {
                  a[2] - shift * (a[0] + a[1]), a[0], a[1], a[5] - shift * (a[3] + a[4]), a[3], a[4]
                })
        .findFirst()
        .orElse(new double[0]);
  }

  /**
   * What must be added to even coordinates x and y to give the pixels' centres. They are corners if
   * they lie on the lines of the stated grid, which stackstac draws at multiples of a pixel.
   */
  double[] toCentres(double x, double y, double width, double height) {
    boolean stackstac = epsg.length == 1;
    double[] grid = transform();
    if (grid.length == 0 && stackstac) {
      grid = new double[] {0, Math.abs(width), 0, 0, 0, -Math.abs(height)};
    }
    if (grid.length == 0 || !isWhole(width / grid[1]) || !isWhole(height / grid[5])) {
      return new double[2];
    }
    long merged = Math.round(Math.abs(width / grid[1] * height / grid[5]));
    boolean onLines = isWhole((x - grid[0]) / grid[1]) && isWhole((y - grid[3]) / grid[5]);
    // The mean of an even number of centres lies on a line too. There stackstac's default decides.
    boolean corners = merged % 2 == 1 ? onLines : stackstac;
    return corners ? new double[] {grid[1] / 2, grid[5] / 2} : new double[2];
  }

  private static boolean isWhole(double pixels) {
    return Math.abs(pixels - Math.rint(pixels)) < TOLERANCE;
  }

  private String text(String... names) {
    return nodes.stream()
        .flatMap(node -> Stream.of(names).map(node::text))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }
}
