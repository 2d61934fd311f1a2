package io.unmix.internal.extraction;

import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import java.util.Arrays;

/**
 * The number of materials, from the directions that rise above the noise.
 *
 * <p>As in HySime, each band's noise is what a regression on all others leaves. After whitening,
 * noise alone cannot give an eigenvalue above the edge of the Marchenko-Pastur law, and the
 * directions above it are counted. In real images that count takes in every variation of every
 * material. So unless it is small or ends at a cliff, the rank is that of the directions that hold
 * nearly all of the variation.
 *
 * @param aboveNoise the count of directions above the noise, or 0 if the noise is unknown
 * @param strengths the leading whitened eigenvalues, or else the plain ones
 * @param threshold the strength above which a direction counts, or 0
 * @param reason why this rank, in words for the user
 */
public record RankEstimate(
    int rank, int aboveNoise, double[] strengths, double threshold, String reason) {
  private static final double EDGE_MARGIN = 1.15;
  private static final double CLIFF = 2.5;
  private static final int PLAUSIBLE = 16;
  private static final double VARIATION_SHARE = 0.98;
  private static final int LEAST_BANDS = 12;
  private static final int SHOWN = 40;

  /** Estimates it from spectra, one per row, that are not zero. */
  public static RankEstimate of(double[][] sample) {
    double[][] rows = withoutGlare(sample);
    int bands = rows[0].length;
    if (bands > Subspace.LONG_SPECTRUM) {
      rows = Spectra.spread(rows, Subspace.LONG_SPECTRUM / 2);
    }
    boolean measurable = bands >= LEAST_BANDS && rows.length >= 2 * bands;
    double[][] scatter = measurable ? Products.scatter(rows) : new double[0][];
    Subspace all = measurable ? Subspace.ofScatter(scatter, bands) : Subspace.of(rows, bands);
    double[] plain = Spectra.scaled(all.energies(), 1.0 / rows.length);
    if (2 * plain.length <= Math.min(bands, rows.length)) {
      return new RankEstimate(
          plain.length,
          plain.length,
          shown(plain, plain.length),
          0,
          "the pixels are free of noise and span exactly that many directions");
    }
    int main = mainDirections(plain);
    String variation = "that many directions hold 98% of the variation";
    if (!measurable) {
      return new RankEstimate(
          main,
          0,
          shown(plain, main),
          0,
          variation + "; the noise cannot be measured with these numbers of pixels and bands");
    }
    double[] white = whitened(scatter, all, rows.length);
    double threshold = EDGE_MARGIN * Math.pow(1 + Math.sqrt((double) bands / rows.length), 2);
    int count = (int) Math.max(1, Arrays.stream(white).filter(value -> value > threshold).count());
    boolean cliff =
        count < white.length
            && white[count - 1] - 1 >= CLIFF * (white[count] - 1)
            && white[count - 1] >= 2;
    return cliff || count <= PLAUSIBLE
        ? new RankEstimate(
            count,
            count,
            shown(white, count),
            threshold,
            "that many directions rise above the noise")
        : new RankEstimate(
            Math.min(main, count),
            count,
            shown(white, main),
            threshold,
            variation
                + "; "
                + count
                + " rise above the noise, but fade into it gradually, as the variants of a few materials do");
  }

  private static double[] shown(double[] strengths, int rank) {
    return Arrays.copyOf(strengths, Math.min(strengths.length, Math.max(SHOWN, rank + 10)));
  }

  /** One saturated pixel would be a direction of its own. */
  private static double[][] withoutGlare(double[][] rows) {
    double[] norms = Arrays.stream(rows).mapToDouble(Spectra::norm).sorted().toArray();
    double usual = norms[norms.length - 1 - norms.length / 200];
    return Arrays.stream(rows)
        .filter(row -> Spectra.norm(row) <= 2 * usual)
        .toArray(double[][]::new);
  }

  /** The first direction is brightness; the others are the variation. */
  private static int mainDirections(double[] energies) {
    double wanted = VARIATION_SHARE * Arrays.stream(energies).skip(1).sum();
    int count = 1;
    for (double held = 0; held < wanted; count++) {
      held += energies[count];
    }
    return count;
  }

  private static double[] whitened(double[][] scatter, Subspace all, int pixels) {
    int bands = scatter.length;
    double[] scales = new double[bands];
    for (int band = 0; band < bands; band++) {
      // The regression's squared residual is one over this entry of the inverse.
      double inverse = 0;
      for (int i = 0; i < all.dimension(); i++) {
        inverse += all.basis()[i][band] * all.basis()[i][band] / all.energies()[i];
      }
      scales[band] = Math.sqrt(inverse * (pixels - all.dimension() + 1) / pixels);
    }
    double[][] white = new double[bands][bands];
    for (int i = 0; i < bands; i++) {
      for (int j = 0; j < bands; j++) {
        white[i][j] = scatter[i][j] * (scales[i] * scales[j]);
      }
    }
    return Subspace.ofScatter(white, bands).energies();
  }
}
