package io.unmix.internal.method.fgnsr;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;

/** The part of {@code M - MX} that lies in some of the singular directions of {@code M}. */
final class ResidualPart {

  /** The coordinates of each column of {@code M} in these directions. */
  private final double[][] data;

  private final double[][] transposedData;

  /** The transposed residual of the last point evaluated. */
  private final double[][] residual;

  /** Takes the directions {@code from} to {@code to}, exclusive, of each column's coordinates. */
  ResidualPart(double[][] coordinates, int from, int to) {
    int width = Products.padded(coordinates.length);
    data = new double[coordinates.length][];
    Arrays.setAll(data, j -> Arrays.copyOfRange(coordinates[j], from, to));
    transposedData = new double[to - from][];
    Arrays.setAll(transposedData, d -> Arrays.copyOf(Spectra.column(data, d), width));
    residual = new double[to - from][width];
  }

  /** Evaluates an {@code X} whose rows are zero except for the {@code active} ones. */
  void evaluate(double[][] rows, int[] active) {
    double[][] weights = new double[residual.length][];
    for (int d = 0; d < weights.length; d++) {
      weights[d] = negated(transposedData[d], active);
    }
    Products.multiply(weights, Spectra.select(rows, active), residual);
    for (int d = 0; d < residual.length; d++) {
      Spectra.addScaled(residual[d], 1, transposedData[d]);
    }
  }

  private static double[] negated(double[] values, int[] places) {
    double[] some = new double[places.length];
    for (int k = 0; k < some.length; k++) {
      some[k] = -values[places[k]];
    }
    return some;
  }

  /** Writes this part of {@code M'(M - MX)}. */
  void descent(double[][] rows) {
    Products.multiply(data, residual, rows);
  }

  /** Adds one row of it, which is quicker for a few directions. */
  void addDescent(int index, double[] row) {
    Planes.addCombination(data[index], residual, residual.length, row);
  }

  /** The squared Frobenius norm. */
  double energy() {
    return Spectra.energy(residual);
  }
}
