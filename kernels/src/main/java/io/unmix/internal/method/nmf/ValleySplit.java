package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes single peaks of spectra that have several, as a start for unimodal NMF. */
final class ValleySplit {
  /**
   * A valley this deep, as a share of the highest value, is cut even if there are pieces enough.
   */
  private static final double DEEP = 0.1;

  private static final int PIECES_PER_PEAK = 8;

  private ValleySplit() {}

  private record Valley(int piece, int band, double depth) {}

  /** At most {@code count} distinct pieces, none of them zero. */
  static List<double[]> pieces(double[][] spectra, int count) {
    List<double[]> pieces =
        Arrays.stream(spectra)
            .map(Spectra::clipped)
            .collect(Collectors.toCollection(ArrayList::new));
    double highest = pieces.stream().flatMapToDouble(Arrays::stream).max().orElseThrow();
    while (true) {
      double[][] rows = pieces.toArray(double[][]::new);
      int[] distinct = Spa.select(rows, count);
      Valley valley =
          IntStream.range(0, rows.length)
              .mapToObj(i -> deepest(i, rows[i]))
              .max(Comparator.comparingDouble(Valley::depth))
              .orElseThrow();
      if (valley.depth <= (distinct.length < count ? 0 : DEEP * highest)
          || rows.length >= PIECES_PER_PEAK * count) {
        return List.of(Spectra.select(rows, distinct));
      }
      double[] left = rows[valley.piece];
      double[] right = left.clone();
      Arrays.fill(left, valley.band, left.length, 0);
      Arrays.fill(right, 0, valley.band, 0);
      pieces.add(right);
    }
  }

  private static Valley deepest(int piece, double[] values) {
    double[] before = values.clone();
    Arrays.parallelPrefix(before, Math::max);
    Valley deepest = new Valley(piece, 0, 0);
    double after = 0;
    for (int band = values.length - 1; band >= 0; band--) {
      after = Math.max(after, values[band]);
      double depth = Math.min(before[band], after) - values[band];
      deepest = depth > deepest.depth ? new Valley(piece, band, depth) : deepest;
    }
    return deepest;
  }
}
