package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The paper's search for a column's peak: one {@link PeakFit} for every second position, since each
 * allows two. With multigrid, only a coarser copy of the target is searched in full. Restriction
 * keeps a vector unimodal, so its peak says where to look on the finer grid.
 */
final class PeakSearch {
  private static final int NEARBY = 4;
  private static final int COARSEST = 8;

  private PeakSearch() {}

  /** The nearest unimodal vector that it finds with a sum of one. */
  static double[] fit(double[] target, int levels) {
    int length = target.length;
    IntStream splits = IntStream.iterate(1, split -> split <= length, split -> split + 2);
    if (levels > 0 && length >= 2 * COARSEST) {
      int centre = 2 * Spectra.argmax(fit(restrict(target), levels - 1));
      splits = splits.filter(split -> Math.abs(split - centre) <= NEARBY);
    }
    return splits
        .mapToObj(split -> PeakFit.of(target, split))
        .min(Comparator.comparingDouble(fit -> Spectra.distance(fit, target)))
        .orElseThrow();
  }

  /** Every second value and half of each neighbour, which keeps the sum. */
  private static double[] restrict(double[] fine) {
    double[] coarse = new double[(fine.length + 1) / 2];
    for (int i = 0; i < fine.length; i++) {
      coarse[i / 2] += fine[i] / 2;
      coarse[Math.min(coarse.length - 1, (i + 1) / 2)] += fine[i] / 2;
    }
    return coarse;
  }
}
