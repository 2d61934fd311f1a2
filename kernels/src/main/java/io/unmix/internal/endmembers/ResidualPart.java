package io.unmix.internal.endmembers;

import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import java.util.Arrays;

/** The part of {@code M - MX} that lies in some of the singular directions of {@code M}. */
final class ResidualPart {
  private final int count;
  private final int dimension;

  /** The coordinates of each column of {@code M} in these directions. */
  private final double[][] data;

  private final double[] transposedData;

  /** The transposed residual of the last point evaluated. */
  private final double[] residual;

  /** Takes the directions {@code from} to {@code to}, exclusive, of each column's coordinates. */
  ResidualPart(double[][] coordinates, int from, int to) {
    count = coordinates.length;
    dimension = to - from;
    data = new double[count][];
    Arrays.setAll(data, j -> Arrays.copyOfRange(coordinates[j], from, to));
    transposedData = new double[count * dimension];
    Arrays.setAll(transposedData, at -> data[at % count][at / count]);
    residual = new double[count * dimension];
  }

  /** Evaluates the {@code X} whose only nonzero rows are {@code active}, laid end to end. */
  void evaluate(int[] active, double[] packedRows) {
    System.arraycopy(transposedData, 0, residual, 0, residual.length);
    double[][] weights = new double[dimension][active.length];
    for (int k = 0; k < active.length; k++) {
      for (int d = 0; d < dimension; d++) {
        weights[d][k] = -data[active[k]][d];
      }
    }
    Products.addProduct(weights, packedRows, count, residual);
  }

  /** Adds this part of {@code M'(M - MX)} to a matrix that is stored row after row. */
  void addDescent(double[] rows) {
    Products.addProduct(data, residual, count, rows);
  }

  /** The squared Frobenius norm. */
  double energy() {
    return Spectra.dot(residual, residual);
  }
}
