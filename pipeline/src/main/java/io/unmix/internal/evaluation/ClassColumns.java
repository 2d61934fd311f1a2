package io.unmix.internal.evaluation;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The bands or fields of a reference that add up to the whole. That tells a class which the map
 * lacks from a total, an error or a plot's number.
 *
 * @param whole 1 or 100
 */
record ClassColumns(int[] columns, double whole) {
  /** A reference lists all classes if this share of its places add up to the whole. */
  private static final double COMPLETE = 0.25;

  /** Some columns that are known to be classes, with those that complete them, if any do. */
  static Optional<ClassColumns> completing(int[] named, List<double[]> rows) {
    double[][] columns = Spectra.transpose(rows.toArray(double[][]::new));
    int[] others =
        IntStream.range(0, columns.length).filter(c -> Arrays.binarySearch(named, c) < 0).toArray();
    for (double whole : new double[] {1, 100}) {
      ClassColumns known = new ClassColumns(named, whole);
      double[] weights = new double[0];
      if (others.length > 0) {
        Dictionary candidates = Dictionary.of(Spectra.select(columns, others));
        double[][] rest = {rows.stream().mapToDouble(row -> whole - known.sum(row)).toArray()};
        weights = ActiveSet.solve(candidates, candidates.correlate(rest)).pixel(0);
      }
      double[] fitted = weights;
      IntStream taken =
          IntStream.range(0, others.length).filter(i -> fitted[i] > 0.5).map(i -> others[i]);
      Optional<ClassColumns> found =
          List.of(
                  new ClassColumns(
                      IntStream.concat(Arrays.stream(named), taken).sorted().toArray(), whole),
                  known)
              .stream()
              .filter(all -> rows.stream().filter(all::isWhole).count() >= COMPLETE * rows.size())
              .findFirst();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /**
   * Those of some columns of which none is known to be a class. One that is the whole by itself is
   * a total, and one of zeros is a class that was not met.
   */
  static Optional<ClassColumns> among(List<double[]> rows) {
    double[][] columns = Spectra.transpose(rows.toArray(double[][]::new));
    if (columns.length == 0) {
      return Optional.empty();
    }
    for (double[] column : columns) {
      if (DoubleStream.of(1, 100)
          .anyMatch(
              whole ->
                  Arrays.stream(column).filter(x -> Math.abs(x / whole - 1) < 0.1).count()
                      > 0.99 * column.length)) {
        Arrays.fill(column, 0);
      }
    }
    return completing(new int[0], List.of(Spectra.transpose(columns)))
        .map(found -> new ClassColumns(found.withRareOnes(rows), found.whole));
  }

  private double sum(double[] row) {
    return Arrays.stream(columns).mapToDouble(c -> row[c]).sum();
  }

  boolean isWhole(double[] row) {
    return Math.abs(sum(row) / whole - 1) <= 1 - CoverGrid.COVERED + 1e-9;
  }

  /** These, and any other column for which they leave room in most places where it is not zero. */
  int[] withRareOnes(List<double[]> rows) {
    return IntStream.range(0, rows.get(0).length)
        .filter(
            c ->
                Arrays.binarySearch(columns, c) >= 0
                    || rows.stream()
                            .filter(row -> row[c] != 0)
                            .mapToInt(row -> row[c] > 0 && sum(row) + row[c] / 2 < whole ? 1 : -1)
                            .sum()
                        >= 0)
        .toArray();
  }
}
