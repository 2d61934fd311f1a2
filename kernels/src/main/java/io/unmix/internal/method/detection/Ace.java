package io.unmix.internal.method.detection;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.BandLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The adaptive cosine estimator against one background (Kraut and Scharf, The CFAR Adaptive
 * Subspace Detector Is a Scale-Invariant GLRT). With the background's mean taken off and its
 * covariance whitened, a score is the squared cosine between pixel and target, with the cosine's
 * sign. The matched filter gives the target's fraction.
 *
 * @param whitening the rows of the inverse of the covariance's Cholesky factor, without their
 *     trailing zeros
 * @param filters by target, the spectrum whose product with a pixel is their product after
 *     whitening
 * @param energies by target, its squared norm after whitening
 */
public record Ace(double[] mean, double[][] whitening, double[][] filters, double[] energies)
    implements Serializable {
  /** The share of the mean eigenvalue that is added to the covariance's diagonal. */
  private static final double LOADING = 1e-3;

  private static final int ROWS = BandLanes.DIRECTIONS;

  private static final int TILE = BandLanes.TILE;

  /** By target, then pixel. */
  public record Scored(double[][] scores, double[][] fractions) {}

  /** The detector of some targets; nothing if the background does not vary. */
  public static Optional<Ace> of(Moments background, double[][] targets) {
    double[] mean = background.mean();
    int bands = mean.length;
    DMatrixRMaj factor = new DMatrixRMaj(background.covariance());
    double variance = CommonOps_DDRM.trace(factor) / bands;
    IntStream.range(0, bands).forEach(band -> factor.add(band, band, LOADING * variance));
    if (!(variance > 1e-10 * Spectra.dot(mean, mean) / bands)
        || !DecompositionFactory_DDRM.chol(bands, true).decompose(factor)) {
      return Optional.empty();
    }
    TriangularSolver_DDRM.invertLower(factor.data, bands);
    double[][] rows = new double[bands][];
    Arrays.setAll(
        rows,
        band ->
            Arrays.copyOf(
                Arrays.copyOfRange(factor.data, band * bands, band * bands + band + 1), bands));
    double[][] whitened =
        Spectra.map(targets, target -> Spectra.products(rows, Spectra.difference(target, mean)));
    return Optional.of(
        new Ace(
            mean,
            IntStream.range(0, bands)
                .mapToObj(
                    band -> Arrays.copyOf(rows[band], Math.min(bands, (band / ROWS + 1) * ROWS)))
                .toArray(double[][]::new),
            Spectra.map(whitened, target -> Spectra.combine(rows, target)),
            Spectra.energies(whitened)));
  }

  /** Invalid pixels score 0. */
  public Scored score(PixelBlock block) {
    BandLanes lanes = Vectorization.chosen().lanes();
    double[][] planes = block.planes();
    Scored scored =
        new Scored(
            new double[filters.length][block.pixels()], new double[filters.length][block.pixels()]);
    double[] tile = new double[mean.length * TILE];
    double[][] whitened = new double[mean.length][TILE];
    double[][] matched = new double[filters.length][TILE];
    for (int first = 0; first < block.pixels(); first += TILE) {
      int count = Math.min(TILE, block.pixels() - first);
      centre(planes, first, count, tile);
      lanes.projectTile(tile, whitening, whitened, 0);
      lanes.projectTile(tile, filters, matched, 0);
      double[] squares = Planes.energies(whitened, TILE);
      for (int p = 0; p < count; p++) {
        for (int t = 0; t < filters.length && block.valid()[first + p]; t++) {
          if (squares[p] * energies[t] > 0) {
            scored.fractions[t][first + p] = matched[t][p] / energies[t];
            scored.scores[t][first + p] =
                matched[t][p] * Math.abs(matched[t][p]) / (squares[p] * energies[t]);
          }
        }
      }
    }
    return scored;
  }

  private void centre(double[][] planes, int first, int count, double[] tile) {
    for (int band = 0; band < mean.length; band++) {
      double[] plane = planes[band];
      double level = mean[band];
      for (int p = 0; p < count; p++) {
        tile[band * TILE + p] = plane[first + p] - level;
      }
    }
  }
}
