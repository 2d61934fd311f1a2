package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import java.util.List;

/**
 * SPA and its smoothed form (Nadisic's thesis, Algorithms 2.2 and 2.5). Each step finds the pixel
 * farthest from the span of the endmembers so far. SPA takes it; the smoothed form aggregates the
 * pixels that reach farthest in its direction, which averages noise away when pure pixels are many.
 */
public final class SuccessiveProjection {
  private SuccessiveProjection() {}

  /**
   * The endmembers, each of {@code smoothing} pixels; fewer than {@code rank} if the pixels span
   * less.
   */
  public static List<Pick> extract(
      Pixels pixels, int rank, int smoothing, Aggregation aggregation) {
    return Farthest.repeat(
        pixels.blocks(),
        rank,
        found -> {
          double[][] span = Spa.basis(found).toArray(double[][]::new);
          return block -> residuals(block, span);
        },
        (found, farthest) -> {
          if (smoothing == 1) {
            return farthest;
          }
          // No pixel reaches farther the opposite way, so the paper's other side never wins.
          double[][] direction = {Spa.orthogonalPart(farthest.spectrum(), Spa.basis(found))};
          List<List<Leaders.Leader>> nearest =
              Leaders.of(pixels.blocks(), 1, smoothing, block -> block.project(direction));
          return Pick.of(
              nearest.get(0), aggregation.apply(Leaders.spectra(pixels.blocks(), nearest).get(0)));
        });
  }

  private static double[] residuals(PixelBlock block, double[][] basis) {
    double[] residuals = block.energies();
    for (double[] along : block.project(basis)) {
      for (int p = 0; p < residuals.length; p++) {
        residuals[p] -= along[p] * along[p];
      }
    }
    return residuals;
  }
}
