package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The negative log-likelihood of pixels that are spread evenly over a simplex and then get noise:
 * the logarithm of its volume, and for each pixel and facet that of the chance of lying so far out.
 *
 * <p>The variables change the abundances of a given simplex linearly, which keeps the problem well
 * conditioned. The noise is nearly normal, but a pixel that lies far out pulls with a bounded
 * force.
 */
final class Likelihood {
  /** The log-odds of the normal distribution at t are close to t (LINEAR + SQUARE |t|). */
  private static final double LINEAR = 1.5;

  private static final double SQUARE = 0.25;

  /** Beyond this many times the noise, they grow linearly. */
  private static final double BOUNDED = 12;

  /** A pixel this many times the noise inside a facet adds nothing. */
  private static final double INSIDE = 7;

  private final int rank;

  /** By corner, then pixel. */
  private final double[][] abundances;

  private final double[] gains;
  private final double[][] covariance;

  private double[] at = {};
  private double value;
  private double[] gradient = {};

  /** Takes the abundances in the given simplex, and the covariance of their noise. */
  Likelihood(double[][] abundances, double[] gains, double[][] covariance) {
    rank = abundances.length;
    this.abundances = abundances;
    this.gains = gains;
    this.covariance = covariance;
  }

  /** The matrix that the variables stand for. Its columns add up to one, as abundances must. */
  double[][] change(double[] variables) {
    double[][] change =
        Spectra.transpose(Spectra.map(Products.unflatten(variables, rank, rank), Spectra::centred));
    IntStream.range(0, rank).forEach(j -> change[j][j] += 1);
    return change;
  }

  double value(double[] variables) {
    evaluate(variables);
    return value;
  }

  double[] gradient(double[] variables) {
    evaluate(variables);
    return gradient;
  }

  private void evaluate(double[] variables) {
    if (Arrays.equals(variables, at)) {
      return;
    }
    at = variables.clone();
    double[][] change = change(variables);
    DMatrixRMaj inverse = new DMatrixRMaj(change);
    value = -Math.log(Math.max(Double.MIN_NORMAL, Math.abs(CommonOps_DDRM.det(inverse))));
    CommonOps_DDRM.invert(inverse);
    double[][] moved = Planes.project(change, abundances, gains.length);
    double[][] slopes = new double[rank][];
    double blur =
        Arrays.stream(change)
            .mapToDouble(row -> Spectra.dot(row, Spectra.products(covariance, row)))
            .sum();
    double swelling = addSwelling(blur);
    for (int j = 0; j < rank; j++) {
      slopes[j] = addFacet(change[j], moved[j]);
      Spectra.addScaled(slopes[j], 2 * swelling, Spectra.products(covariance, change[j]));
      for (int i = 0; i < rank; i++) {
        slopes[j][i] -= inverse.get(i, j);
      }
    }
    gradient = Products.flatten(Spectra.map(Spectra.transpose(slopes), Spectra::centred), 0, rank);
  }

  /**
   * Soft facets enclose more than sharp ones. Shifts of the facets that add up to s scale the
   * simplex by 1 + s, so the volume grows by the mean of a power of that. Without this, a simplex
   * that shrinks to a point would be infinitely likely.
   *
   * @param variance of that sum
   * @return the slope, along the variance, of the logarithm that it adds to the value
   */
  private double addSwelling(double variance) {
    // This form of that mean is right to first order, and grows as it does.
    double curvature = Math.max(0.5, rank - 2);
    value += (rank - 1) / 2.0 * Math.log1p(curvature * variance);
    return (rank - 1) / 2.0 * curvature / (1 + curvature * variance);
  }

  /** Adds one facet's part to the value; returns its gradient. It overwrites the abundances. */
  private double[] addFacet(double[] row, double[] shares) {
    double[] spread = Spectra.products(covariance, row);
    double noise = Math.sqrt(Spectra.dot(row, spread));
    double cost = 0;
    double moment = 0;
    for (int p = 0; p < shares.length; p++) {
      double scale = 1 / (noise * gains[p]);
      double depth = shares[p] * scale;
      shares[p] = 0;
      if (depth < INSIDE) {
        double bounded = Math.min(BOUNDED, Math.abs(depth));
        double steepness = LINEAR + 2 * SQUARE * bounded;
        double logOdds = steepness * Math.abs(depth) - SQUARE * bounded * bounded;
        double odds = Math.exp(-logOdds);
        cost += (depth < 0 ? logOdds : 0) + Math.log1p(odds);
        double pull = steepness * (depth < 0 ? 1 : odds) / (1 + odds);

        shares[p] = -pull * scale / shares.length;
        moment += pull * depth;
      }
    }
    value += cost / shares.length;
    double[] slopes = Spectra.products(abundances, shares);
    Spectra.addScaled(slopes, moment / shares.length / (noise * noise), spread);
    return slopes;
  }
}
