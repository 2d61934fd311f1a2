package io.unmix.internal.method.fgnsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelfRegressionTest {
  private static final int COUNT = 30;

  /** At the middle noise levels the noise's directions lie on both sides of what counts as weak. */
  @ParameterizedTest
  @CsvSource({"0, 500", "0.003, 500", "0.01, 500", "0.1, 500", "0.01, 12000"})
  void followsTheIterationWithDenseProducts(double noise, int steps) {
    Random random = new Random(1);
    double[][] columns =
        SimpleMatrix.random_DDRM(COUNT, 4, 0, 0.5, random)
            .mult(SimpleMatrix.random_DDRM(4, 20, 0, 1, random))
            .plus(SimpleMatrix.random_DDRM(COUNT, 20, -noise, noise, random))
            .toArray2();
    double[] preference = random.doubles(COUNT, 0.995, 1.005).toArray();
    SelfRegression regression = new SelfRegression(columns, preference);
    for (int step = 0; step < steps; step++) {
      regression.step(0.01);
    }
    SimpleMatrix expected = dense(columns, SimpleMatrix.diag(preference).scale(0.01), steps);
    assertThat(new SimpleMatrix(regression.rows()).minus(expected).normF())
        .isLessThan(0.005 * expected.normF());
    SimpleMatrix data = new SimpleMatrix(Spectra.transpose(columns));
    assertThat(regression.residualNorm())
        .isCloseTo(data.minus(data.mult(expected)).normF(), withinPercentage(0.5));
  }

  private static SimpleMatrix dense(double[][] columns, SimpleMatrix penalty, int steps) {
    SimpleMatrix gram = new SimpleMatrix(Products.pairwise(columns, columns));
    double lipschitz = gram.svd().getSingleValue(0);
    OmegaProjection projection =
        new OmegaProjection(
            Arrays.stream(columns)
                .mapToDouble(c -> Arrays.stream(c).map(Math::abs).sum())
                .toArray());
    SimpleMatrix solution = new SimpleMatrix(COUNT, COUNT);
    SimpleMatrix point = solution;
    double alpha = 0.05;
    for (int step = 0; step < steps; step++) {
      SimpleMatrix next = point.minus(gram.mult(point).minus(gram).plus(penalty).divide(lipschitz));
      for (int i = 0; i < COUNT; i++) {
        double[] row = next.extractVector(true, i).getDDRM().data;
        projection.project(row, i);
        next.setRow(i, 0, row);
      }
      double nextAlpha = alpha * (Math.sqrt(alpha * alpha + 4) - alpha) / 2;
      point = next.plus(alpha * (1 - alpha) / (alpha * alpha + nextAlpha), next.minus(solution));
      solution = next;
      alpha = nextAlpha;
    }
    return solution;
  }
}
