package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The successive nonnegative projection algorithm (Nadisic's thesis, Algorithm 5.1): each step
 * takes the pixel farthest from the convex hull of the origin and the endmembers so far. Prefer it
 * to SPA when the endmembers are nearly dependent.
 */
final class Snpa {
  private Snpa() {}

  static List<Pick> extract(ExtractorInput input) {
    List<Pick> found = new ArrayList<>();
    double floor = 0;
    while (found.size() < input.rank()) {
      Dictionary hull = hull(List.of(Pick.spectra(found)), input.pixels().bands());
      Leaders.Leader farthest =
          Leaders.best(
                  input.blocks(), block -> ActiveSet.solve(hull, block.correlate(hull)).errors())
              .orElse(null);
      if (farthest == null || farthest.score() <= floor) {
        break;
      }
      floor = Math.max(floor, ExtractorInput.EXHAUSTED * farthest.score());
      found.add(Pick.of(farthest));
    }
    return found;
  }

  /** The dictionary whose errors are squared distances from that hull. */
  static Dictionary hull(List<double[]> vertices, int bands) {
    return Dictionary.of(
        Stream.concat(Stream.of(new double[bands]), vertices.stream()).toArray(double[][]::new),
        true);
  }
}
