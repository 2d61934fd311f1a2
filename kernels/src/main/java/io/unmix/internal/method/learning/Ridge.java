package io.unmix.internal.method.learning;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Ridge regression with a constant that is not penalized, on all folds or all but one. It reads the
 * pixels once, for the sums of each fold.
 */
final class Ridge {
  private final Folds folds;

  /** By pixel: its features, and then 1. */
  private final double[][] design;

  /** By fold, the sum of the outer products of those rows with the targets appended. */
  private final double[][][] sums = new double[Folds.COUNT][][];

  /** Takes one row of features and one of targets for each pixel. */
  Ridge(double[][] features, double[][] targets, Folds folds) {
    this.folds = folds;
    design = new double[features.length][];
    Arrays.setAll(design, i -> joined(features[i], new double[] {1}));
    Arrays.setAll(
        sums,
        fold ->
            Products.scatter(
                Arrays.stream(folds.in(fold))
                    .mapToObj(i -> joined(design[i], targets[i]))
                    .toArray(double[][]::new)));
  }

  static double[] joined(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  /** By target: the weights of the features, and then the constant. */
  double[][] weights(double penalty) {
    return without(-1, penalty);
  }

  /** By pixel, its targets as the other folds predict them. */
  double[][] heldOut(double penalty) {
    double[][] predicted = new double[design.length][];
    for (int fold = 0; fold < Folds.COUNT; fold++) {
      double[][] weights = without(fold, penalty);
      for (int i : folds.in(fold)) {
        predicted[i] = Spectra.products(weights, design[i]);
      }
    }
    return predicted;
  }

  private double[][] without(int fold, double penalty) {
    int size = design[0].length;
    int width = sums[0].length;
    double[][] rows = new double[size][width];
    for (int other = 0; other < Folds.COUNT; other++) {
      for (int i = 0; other != fold && i < size; i++) {
        Spectra.addScaled(rows[i], 1, sums[other][i]);
      }
    }
    IntStream.range(0, size - 1).forEach(i -> rows[i][i] += penalty);
    DMatrixRMaj all = new DMatrixRMaj(rows);
    DMatrixRMaj weights = new DMatrixRMaj(size, width - size);
    if (!CommonOps_DDRM.solveSPD(
        CommonOps_DDRM.extract(all, 0, size, 0, size),
        CommonOps_DDRM.extract(all, 0, size, size, width),
        weights)) {
      throw new ArithmeticException("the normal equations of a ridge regression are singular");
    }
    return Spectra.transpose(weights.get2DData());
  }
}
