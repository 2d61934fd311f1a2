package io.unmix.internal.endmembers;

import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import java.util.Arrays;

/** The part of {@code M - MX} that lies in some of the singular directions of {@code M}. */
final class ResidualPart {
  private final int count;
  private final int dimension;

  /** The coordinates of {@code M} in these directions, column after column. */
  private final double[] data;

  private final double[] transposedData;
  private final double[] packedColumns;

  /** The transposed residual of the last point evaluated. */
  private final double[] residual;

  /** Takes the directions {@code from} to {@code to}, exclusive, of each column's coordinates. */
  ResidualPart(double[][] coordinates, int from, int to) {
    count = coordinates.length;
    dimension = to - from;
    double[][] part = new double[count][];
    Arrays.setAll(part, j -> Arrays.copyOfRange(coordinates[j], from, to));
    data = Products.flatten(part, 0, count);
    transposedData = new double[data.length];
    Arrays.setAll(transposedData, at -> part[at % count][at / count]);
    packedColumns = new double[data.length];
    residual = new double[data.length];
  }

  /** Evaluates the {@code X} whose only nonzero rows are {@code active}, laid end to end. */
  void evaluate(int[] active, double[] packedRows) {
    System.arraycopy(transposedData, 0, residual, 0, residual.length);
    if (active.length == 0 || dimension == 0) {
      return;
    }
    for (int k = 0; k < active.length; k++) {
      System.arraycopy(data, active[k] * dimension, packedColumns, k * dimension, dimension);
    }
    Products.blas()
        .dgemm(
            "N",
            "T",
            count,
            dimension,
            active.length,
            -1,
            packedRows,
            count,
            packedColumns,
            dimension,
            1,
            residual,
            count);
  }

  /** Adds this part of {@code M'(M - MX)} to a matrix that is stored row after row. */
  void addDescent(double[] rows) {
    if (dimension > 0) {
      Products.blas()
          .dgemm(
              "N", "N", count, count, dimension, 1, residual, count, data, dimension, 1, rows,
              count);
    }
  }

  /** The squared Frobenius norm. */
  double energy() {
    return Spectra.dot(residual, residual);
  }
}
