package io.unmix.internal.endmembers;

import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import java.util.Arrays;

/**
 * The fast gradient iteration for {@code min 1/2 |M - MX|^2 + mu p'diag(X)} over the set Omega
 * (Gillis and Luce, Algorithm 1).
 *
 * <p>{@code M} is replaced by its coordinates in its own singular directions, less those too weak
 * to move the iterate, and only the nonzero rows of {@code X} enter {@code MX}.
 */
final class SelfRegression {
  /** Directions with less than this share of the largest squared singular value are dropped. */
  private static final double NEGLIGIBLE = 1e-9;

  private final int count;
  private final int dimension;

  /** {@code M} divided by its largest singular value, column after column. */
  private final double[] data;

  private final double lipschitz;
  private final double[] preference;
  private final OmegaProjection projection;

  /** The transposed residual {@code (M - MX)'} of the last point evaluated. */
  private final double[] residual;

  private final double[] transposedData;
  private final double[] packedRows;
  private final double[] packedColumns;

  /** The projected iterate, row after row. */
  private double[] solution;

  /** The extrapolated point, row after row. */
  private double[] point;

  private final boolean[] nonzero;
  private final boolean[] wasNonzero;
  private double alpha = 0.05;

  SelfRegression(double[][] columns, double[] preference) {
    count = columns.length;
    this.preference = preference;
    Subspace full = Subspace.of(columns, count);
    lipschitz = full.energies()[0];
    dimension =
        (int) Arrays.stream(full.energies()).filter(e -> e > NEGLIGIBLE * lipschitz).count();
    double[][] coordinates = Products.pairwise(columns, Arrays.copyOf(full.basis(), dimension));
    Arrays.setAll(coordinates, j -> Spectra.scaled(coordinates[j], 1 / Math.sqrt(lipschitz)));
    data = Products.flatten(coordinates, 0, count);
    transposedData = Products.flatten(Spectra.transpose(coordinates), 0, dimension);
    projection =
        new OmegaProjection(
            Arrays.stream(columns)
                .mapToDouble(column -> Arrays.stream(column).map(Math::abs).sum())
                .toArray());
    residual = new double[data.length];
    packedColumns = new double[data.length];
    packedRows = new double[count * count];
    solution = new double[count * count];
    point = new double[count * count];
    nonzero = new boolean[count];
    wasNonzero = new boolean[count];
  }

  /** One iteration with the penalty {@code mu}. */
  void step(double mu) {
    computeResidual(point);
    Products.blas()
        .dgemm(
            "N", "N", count, count, dimension, 1, residual, count, data, dimension, 1, point,
            count);
    double squared = alpha * alpha;
    double nextAlpha = (Math.sqrt(squared * squared + 4 * squared) - squared) / 2;
    double beta = alpha * (1 - alpha) / (squared + nextAlpha);
    alpha = nextAlpha;
    for (int i = 0; i < count; i++) {
      point[i * count + i] -= mu / lipschitz * preference[i];
      wasNonzero[i] = nonzero[i];
      nonzero[i] = projection.project(point, i * count, i) > 0;
      if (nonzero[i] || wasNonzero[i]) {
        for (int at = i * count; at < (i + 1) * count; at++) {
          solution[at] = point[at] + beta * (point[at] - solution[at]);
        }
      }
    }
    double[] projected = point;
    point = solution;
    solution = projected;
  }

  /** The Frobenius norm of {@code M - MX} at the projected iterate. */
  double residualNorm() {
    computeResidual(solution);
    return Math.sqrt(lipschitz) * Spectra.norm(residual);
  }

  /** The rows of the projected iterate. */
  double[][] rows() {
    return Products.unflatten(solution, count, count);
  }

  private void computeResidual(double[] rows) {
    int active = 0;
    for (int i = 0; i < count; i++) {
      if (nonzero[i] || wasNonzero[i]) {
        System.arraycopy(rows, i * count, packedRows, active * count, count);
        System.arraycopy(data, i * dimension, packedColumns, active * dimension, dimension);
        active++;
      }
    }
    System.arraycopy(transposedData, 0, residual, 0, residual.length);
    if (active > 0) {
      Products.blas()
          .dgemm(
              "N",
              "T",
              count,
              dimension,
              active,
              -1,
              packedRows,
              count,
              packedColumns,
              dimension,
              1,
              residual,
              count);
    }
  }
}
