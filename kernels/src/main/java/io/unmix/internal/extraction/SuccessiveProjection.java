package io.unmix.internal.extraction;

import io.unmix.internal.linalg.Spa;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.passes.PixelBlock;
import java.util.ArrayList;
import java.util.List;

/**
 * SPA and its smoothed form (Nadisic's thesis, Algorithms 2.2 and 2.5). Each step finds the pixel
 * farthest from the span of the endmembers so far. SPA takes it; the smoothed form aggregates the
 * pixels that reach farthest in its direction, which averages noise away when pure pixels are many.
 */
final class SuccessiveProjection {
  private SuccessiveProjection() {}

  static List<double[]> plain(Task task) {
    return extract(task, 1);
  }

  static List<double[]> smoothed(Task task) {
    return extract(task, task.smoothing());
  }

  private static List<double[]> extract(Task task, int smoothing) {
    List<double[]> found = new ArrayList<>();
    List<double[]> basis = new ArrayList<>();
    double floor = 0;
    while (found.size() < task.rank()) {
      double[][] span = basis.toArray(double[][]::new);
      Leaders.Leader farthest =
          Leaders.best(task.blocks(), block -> residuals(block, span)).orElse(null);
      if (farthest == null || farthest.score() <= floor) {
        break;
      }
      floor = Math.max(floor, Task.EXHAUSTED * farthest.score());
      double[] endmember = farthest.spectrum();
      if (smoothing > 1) {
        // No pixel reaches farther the opposite way, so the paper's other side never wins.
        double[][] direction = {Spa.orthogonalPart(endmember, basis)};
        List<List<Leaders.Leader>> nearest =
            Leaders.of(task.blocks(), 1, smoothing, block -> block.project(direction));
        endmember = task.aggregation().apply(Leaders.spectra(task.blocks(), nearest).get(0));
      }
      found.add(endmember);
      basis.add(Spectra.unit(Spa.orthogonalPart(endmember, basis)));
    }
    return found;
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
