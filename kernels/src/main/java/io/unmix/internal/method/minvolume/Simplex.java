package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A simplex in the plane of a {@link Cloud}.
 *
 * @param facets by corner: its abundance as a function of a point's coordinates, the constant last
 */
record Simplex(double[][] facets) {
  /** The simplex of some corners. */
  static Simplex of(double[][] corners) {
    return new Simplex(inverse(Spectra.transpose(lifted(corners, 1))));
  }

  /** Points with one more coordinate. */
  static double[][] lifted(double[][] points, double height) {
    return Spectra.map(
        points,
        point -> DoubleStream.concat(Arrays.stream(point), DoubleStream.of(height)).toArray());
  }

  private static double[][] inverse(double[][] matrix) {
    DMatrixRMaj inverse = new DMatrixRMaj(matrix);
    CommonOps_DDRM.invert(inverse);
    return inverse.get2DData();
  }

  double[][] corners() {
    return withoutLast(Spectra.transpose(inverse(facets)));
  }

  private static double[][] withoutLast(double[][] rows) {
    return Spectra.map(rows, row -> Arrays.copyOf(row, row.length - 1));
  }

  /** By corner, then point. */
  double[][] abundances(double[][] points) {
    return Spectra.transpose(Products.pairwise(lifted(points, 1), facets));
  }

  /** The covariance of the abundances under a cloud's noise, and a blur of their own. */
  double[][] covariance(double[][] noise, double blur) {
    double[][] covariance =
        Spectra.gram(Spectra.map(facets, facet -> Spectra.combine(noise, facet)));
    for (int j = 0; j < facets.length; j++) {
      int corner = j;
      Arrays.setAll(
          covariance[j],
          i -> covariance[corner][i] + blur * blur * ((i == corner ? 1 : 0) - 1.0 / facets.length));
    }
    return covariance;
  }

  /** The simplex whose abundances are these combinations of this one's. */
  Simplex changed(double[][] change) {
    return new Simplex(Spectra.map(change, row -> Spectra.combine(facets, row)));
  }
}
