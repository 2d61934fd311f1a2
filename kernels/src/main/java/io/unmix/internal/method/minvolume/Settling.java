package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Moves facets onto the pixels that lie on them. The {@link Likelihood} takes pixels to be spread
 * evenly, so where many lack a material altogether, it puts that facet outside their noise.
 *
 * <p>Near a facet, the depths are taken for a peak of such pixels on a plateau of the others.
 * Expectation-maximization tells the two apart, and a regression lays the facet through the peak. A
 * facet without a clear peak stays where it is, as does one that would cut pixels off: its peak is
 * a common mixture inside the simplex.
 */
final class Settling {
  private static final int ROUNDS = 30;

  /** The peak is taken to be so many times as wide as the noise at first, and then narrows. */
  private static final double FIRST_WIDTH = 3;

  private static final double NARROWING = 0.85;

  /** The widths on either side of a facet within which pixels count. */
  private static final double REACH = 6;

  /** A clear peak holds this share of the pixels within reach, and the next one of all pixels. */
  private static final double CLEAR = 0.45;

  private static final double LEAST_SHARE = 0.02;

  /** A pixel this many times the noise outside a facet is cut off, which few of them may be. */
  private static final double OUTSIDE = 4;

  private static final double MOST_CUT = 0.0005;

  /** Damps a tilt along which the peak's pixels spread by less than so many noise variances. */
  private static final double RIDGE = 4;

  /** The logistic function of this multiple is close to the normal distribution function. */
  private static final double LOGISTIC = 1.7;

  /** By corner, then pixel. */
  private final double[][] abundances;

  private final double[] gains;
  private final double[][] covariance;

  private Settling(double[][] abundances, double[] gains, double[][] covariance) {
    this.abundances = abundances;
    this.gains = gains;
    this.covariance = covariance;
  }

  /** The settled simplex, given the least blur of its abundances. */
  static Simplex of(Cloud cloud, Simplex simplex, double blur) {
    Settling settling =
        new Settling(
            simplex.abundances(cloud.points()),
            cloud.gains(),
            simplex.covariance(cloud.noise(), blur));
    int rank = simplex.facets().length;
    double[][] rows = IntStream.range(0, rank).mapToObj(settling::facet).toArray(double[][]::new);
    // Scaled so that the abundances still add up to one.
    double[] scales = solve(Spectra.transpose(rows), Spectra.filled(rank, 1));
    Arrays.setAll(rows, j -> Spectra.scaled(rows[j], scales[j]));
    return Arrays.stream(scales).allMatch(scale -> scale > 0) ? simplex.changed(rows) : simplex;
  }

  /** One corner's abundance, as a combination of the present ones. */
  private double[] facet(int corner) {
    double[] unmoved = new double[abundances.length];
    unmoved[corner] = 1;

    double[] row = unmoved.clone();
    double share = 0.5;
    for (int round = 0; round < ROUNDS; round++) {
      double[] depths = depths(row);
      double variance = variance(row);
      double width = Math.sqrt(variance) * Math.max(1, FIRST_WIDTH * Math.pow(NARROWING, round));
      double[] onFacet = new double[gains.length];
      int near = 0;
      for (int p = 0; p < gains.length; p++) {
        double depth = depths[p] / (width * gains[p]);
        if (Math.abs(depth) < REACH) {
          double peak = share * Math.exp(-depth * depth / 2) / Math.sqrt(2 * Math.PI);
          double plateau = (1 - share) / REACH / (1 + Math.exp(-LOGISTIC * depth));
          onFacet[p] = peak / (peak + plateau);
          near++;
        }
      }
      if (Spectra.total(onFacet) < Math.max(LEAST_SHARE * gains.length, 2 * row.length)) {
        return unmoved;
      }
      share = Spectra.total(onFacet) / near;
      Spectra.addScaled(row, -1, correction(corner, row, depths, onFacet, RIDGE * variance));
    }
    boolean bounds = cutOff(row) <= cutOff(unmoved) + 2 + MOST_CUT * gains.length;
    return share >= CLEAR && bounds ? row : unmoved;
  }

  private double[] depths(double[] row) {
    return Spectra.combine(abundances, row);
  }

  private double variance(double[] row) {
    return Spectra.dot(row, Spectra.products(covariance, row));
  }

  private long cutOff(double[] row) {
    double[] depths = depths(row);
    double noise = Math.sqrt(variance(row));
    return IntStream.range(0, gains.length)
        .filter(p -> depths[p] < -OUTSIDE * noise * gains[p])
        .count();
  }

  /** Regresses the depths on the other abundances, less what their common noise explains. */
  private double[] correction(
      int corner, double[] row, double[] depths, double[] onFacet, double ridge) {
    double count = Spectra.total(onFacet);
    double[] shared = Spectra.products(covariance, row);
    double[][] moments = new double[row.length][];
    double[] targets = new double[row.length];
    for (int i = 0; i < row.length; i++) {
      double[] weighted = new double[gains.length];
      for (int p = 0; p < gains.length && i != corner; p++) {
        weighted[p] = onFacet[p] * abundances[i][p] / (gains[p] * gains[p]);
      }
      moments[i] = Spectra.products(abundances, weighted);
      moments[i][i] += ridge * count;
      targets[i] = i == corner ? 0 : Spectra.dot(weighted, depths) - count * shared[i];
    }
    return solve(moments, targets);
  }

  /** Zeros if the matrix is singular. */
  private static double[] solve(double[][] matrix, double[] targets) {
    DMatrixRMaj solution = new DMatrixRMaj(targets.length, 1);
    return CommonOps_DDRM.solve(new DMatrixRMaj(matrix), new DMatrixRMaj(targets), solution)
        ? solution.data
        : new double[targets.length];
  }
}
