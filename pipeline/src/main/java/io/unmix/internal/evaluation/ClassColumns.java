package io.unmix.internal.evaluation;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.training.TrainingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

  private static final int SEARCHED_ROWS = 200;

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
   * Where no column is known to be a class: the neighbouring ones that most often add up to the
   * whole. One that does so by itself is a total, and one of zeros is a class that was not met.
   */
  static Optional<ClassColumns> among(List<double[]> rows) {
    List<double[]> some = List.of(Spectra.spread(rows.toArray(double[][]::new), SEARCHED_ROWS));
    int width = some.isEmpty() ? 0 : some.get(0).length;
    List<ClassColumns> best = new ArrayList<>();
    double most = COMPLETE * some.size();
    for (int length = 2; length <= Math.min(width, TrainingSet.MOST_CLASSES); length++) {
      for (int first = 0; first + length <= width; first++) {
        for (double whole : new double[] {1, 100}) {
          ClassColumns run =
              new ClassColumns(IntStream.range(first, first + length).toArray(), whole);
          double count = (double) some.stream().filter(run::isWhole).count();
          if (count >= most && !run.hasTotal(some)) {
            best.subList(0, count > most ? best.size() : 0).clear();
            best.add(new ClassColumns(run.withRareOnes(rows), whole));
            most = count;
          }
        }
      }
    }
    // A longer run may only add a column of small numbers. Any other is a second legend.
    return best.stream().findFirst().filter(shortest -> best.stream().allMatch(shortest::isWithin));
  }

  private boolean isWithin(ClassColumns other) {
    return Arrays.stream(columns).allMatch(c -> Arrays.binarySearch(other.columns, c) >= 0);
  }

  private boolean hasTotal(List<double[]> rows) {
    return Arrays.stream(columns)
        .anyMatch(c -> rows.stream().allMatch(row -> Math.abs(row[c] / whole - 1) < 0.1));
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
