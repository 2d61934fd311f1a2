package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.PixelBlock;
import java.util.ArrayList;
import java.util.List;

/**
 * SPA and its smoothed form (Nadisic's thesis, Algorithms 2.2 and 2.5). Each step finds the pixel
 * farthest from the span of the endmembers so far. SPA takes it; the smoothed form aggregates the
 * pixels that reach farthest in its direction, which averages noise away when pure pixels are many.
 */
final class SuccessiveProjection {
  private SuccessiveProjection() {}

  static List<Pick> plain(ExtractorInput input) {
    return extract(input, 1);
  }

  static List<Pick> smoothed(ExtractorInput input) {
    return extract(input, input.smoothing());
  }

  private static List<Pick> extract(ExtractorInput input, int smoothing) {
    List<Pick> found = new ArrayList<>();
    List<double[]> basis = new ArrayList<>();
    double floor = 0;
    while (found.size() < input.rank()) {
      double[][] span = basis.toArray(double[][]::new);
      Leaders.Leader farthest =
          Leaders.best(input.blocks(), block -> residuals(block, span)).orElse(null);
      if (farthest == null || farthest.score() <= floor) {
        break;
      }
      floor = Math.max(floor, ExtractorInput.EXHAUSTED * farthest.score());
      Pick endmember = Pick.of(farthest);
      if (smoothing > 1) {
        // No pixel reaches farther the opposite way, so the paper's other side never wins.
        double[][] direction = {Spa.orthogonalPart(endmember.spectrum(), basis)};
        List<List<Leaders.Leader>> nearest =
            Leaders.of(input.blocks(), 1, smoothing, block -> block.project(direction));
        endmember =
            Pick.of(
                nearest.get(0),
                input.aggregation().apply(Leaders.spectra(input.blocks(), nearest).get(0)));
      }
      found.add(endmember);
      basis.add(Spectra.unit(Spa.orthogonalPart(endmember.spectrum(), basis)));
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
