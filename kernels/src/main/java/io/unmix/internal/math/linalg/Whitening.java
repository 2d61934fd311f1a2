package io.unmix.internal.math.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A sample's directions in units of its noise. As in HySime (Bioucas-Dias and Nascimento,
 * Hyperspectral Subspace Identification), a band's noise is what a regression on the others leaves.
 *
 * @param scatter the sum of the pixels' outer products, without any band that is always zero
 * @param stride one in how many bands is used
 * @param noise by band, its standard deviation
 * @param coupling the median correlation of neighbouring bands' noise
 */
public record Whitening(
    double[][] scatter, int stride, double[] noise, double coupling, int pixels) {
  /** Keeps the regressions defined where bands depend on each other. */
  private static final double RIDGE = 1e-11;

  private static final double EDGE_MARGIN = 1.15;

  /** Whitens every {@code stride}th band, given the sum of so many pixels' outer products. */
  public static Whitening of(double[][] scatter, int pixels, int stride) {
    int bands = (scatter.length - 1) / stride + 1;
    double[] lengths = new double[bands];
    Arrays.setAll(lengths, band -> Math.sqrt(scatter[band * stride][band * stride]));
    DMatrixRMaj inverse = new DMatrixRMaj(scaled(scatter, stride, lengths));
    for (int band = 0; band < bands; band++) {
      inverse.add(band, band, RIDGE);
    }
    if (!CommonOps_DDRM.invertSPD(inverse.copy(), inverse)) {
      throw new ArithmeticException("the bands' correlations are not positive definite");
    }
    double[] noise = new double[bands];
    // The regression's squared residual is one over the diagonal entry of the inverse.
    Arrays.setAll(
        noise, band -> lengths[band] / Math.sqrt(inverse.get(band, band) * (pixels - bands + 1)));
    double[] couplings =
        IntStream.range(1, bands)
            .mapToDouble(
                b ->
                    -inverse.get(b, b - 1)
                        / Math.sqrt(inverse.get(b, b) * inverse.get(b - 1, b - 1)))
            .toArray();
    return new Whitening(scatter, stride, noise, Ranks.median(couplings), pixels);
  }

  /** The directions of the whitened bands. Noise alone gives them strengths near 1. */
  public Subspace directions() {
    return Subspace.ofScatter(
        scaled(scatter, stride, Spectra.scaled(noise, Math.sqrt(pixels))), noise.length);
  }

  /** The strength that white noise does not reach, with a margin. */
  public double edge() {
    return EDGE_MARGIN * edge(noise.length, pixels);
  }

  /** The strongest direction of white noise over its mean: the edge of the Marchenko-Pastur law. */
  public static double edge(int bands, int pixels) {
    return Math.pow(1 + Math.sqrt((double) bands / pixels), 2);
  }

  /**
   * How much the directions after some leading ones differ from noise that is independent from band
   * to band, at any levels: 1 if no more than chance gives, and more otherwise.
   */
  public double roughness(Subspace directions, int count) {
    int left = directions.dimension() - count;
    int bands = noise.length;
    double freedom = left * (left + 1) / 2.0 - bands;
    if (freedom < bands) {
      return Double.POSITIVE_INFINITY;
    }
    double[][] basis = Arrays.copyOfRange(directions.basis(), count, count + left);
    double[] strengths = Arrays.copyOfRange(directions.energies(), count, count + left);
    double[][] projector = Spectra.scatter(basis);
    // The bands' levels that best explain the rest of the scatter solve a linear system.
    DMatrixRMaj system = new DMatrixRMaj(bands, bands);
    double[] diagonal = new double[bands];
    for (int i = 0; i < bands; i++) {
      for (int j = 0; j < bands; j++) {
        system.set(i, j, projector[i][j] * projector[i][j] + (i == j ? RIDGE : 0));
      }
      for (int k = 0; k < left; k++) {
        diagonal[i] += strengths[k] * basis[k][i] * basis[k][i];
      }
    }
    DMatrixRMaj levels = new DMatrixRMaj(bands, 1);
    if (!CommonOps_DDRM.solveSPD(system, new DMatrixRMaj(diagonal), levels)) {
      return Double.POSITIVE_INFINITY;
    }
    double unexplained = Spectra.dot(strengths, strengths) - Spectra.dot(levels.data, diagonal);
    return unexplained / Math.pow(Spectra.total(strengths) / left, 2) * pixels / 2 / freedom;
  }

  /** The plain energies of the signal that some leading directions hold. */
  public double[] signal(Subspace directions, int count) {
    double[][] rows = new double[count][noise.length];
    for (int i = 0; i < count; i++) {
      double strength = Math.sqrt(Math.max(0, directions.energies()[i] - 1));
      for (int band = 0; band < noise.length; band++) {
        rows[i][band] = directions.basis()[i][band] * strength * noise[band];
      }
    }
    return Subspace.of(rows, count).energies();
  }

  private static double[][] scaled(double[][] scatter, int stride, double[] units) {
    double[][] scaled = new double[units.length][units.length];
    for (int i = 0; i < units.length; i++) {
      for (int j = 0; j < units.length; j++) {
        scaled[i][j] = scatter[i * stride][j * stride] / units[i] / units[j];
      }
    }
    return scaled;
  }
}
