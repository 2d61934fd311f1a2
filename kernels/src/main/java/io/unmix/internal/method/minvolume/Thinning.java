package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Spreads points more evenly, as the likelihood takes them to be. A scene that is mostly one
 * mixture would otherwise be explained by a small simplex around that.
 *
 * <p>Cells of equal width grow from the point that is farthest from all centres so far. A crowded
 * cell keeps only some of its points, and a nearly empty one holds outliers.
 */
final class Thinning {
  private static final int POINTS_PER_CELL = 48;
  private static final int LEAST_CELLS = 20;
  private static final int ISOLATED = 2;

  /** A cell keeps at most this many times the points of the median one. */
  private static final int CROWDED = 2;

  private Thinning() {}

  /** The indices of the points to keep. */
  static int[] of(double[][] points) {
    int cells = points.length / POINTS_PER_CELL;
    if (cells < LEAST_CELLS) {
      return IntStream.range(0, points.length).toArray();
    }
    int[] homes = homes(points, cells);
    int[] counts = new int[cells];
    Arrays.stream(homes).forEach(cell -> counts[cell]++);
    int[] inhabited = Arrays.stream(counts).filter(count -> count > ISOLATED).sorted().toArray();
    double room = CROWDED * inhabited[inhabited.length / 2];
    double[] credit = Spectra.filled(cells, 0.5);
    IntStream.Builder kept = IntStream.builder();
    for (int p = 0; p < points.length; p++) {
      int cell = homes[p];
      credit[cell] += counts[cell] > ISOLATED ? room / counts[cell] : 0;
      if (credit[cell] >= 1) {
        credit[cell]--;
        kept.add(p);
      }
    }
    return kept.build().toArray();
  }

  private static int[] homes(double[][] points, int cells) {
    int[] homes = new int[points.length];
    double[] distances = Spectra.filled(points.length, Double.POSITIVE_INFINITY);
    for (int cell = 0; cell < cells; cell++) {
      double[] centre = points[Spectra.argmax(distances)];
      for (int p = 0; p < points.length; p++) {
        double distance = Spectra.distance(points[p], centre);
        if (distance < distances[p]) {
          distances[p] = distance;
          homes[p] = cell;
        }
      }
    }
    return homes;
  }
}
