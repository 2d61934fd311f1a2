package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.linalg.Whitening;
import io.unmix.internal.method.rank.RankEstimate;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the image's own leading directions leave of the binned pixels, which no spectra can beat by
 * much.
 *
 * @param error relative to the pixels' norm
 * @param energy the mean squared norm that they leave of a pixel
 * @param onlyNoise whether that is noise alone, rather than the materials' variation too
 * @param mostNoise the relative error of predicting each band from the others, which noise cannot
 *     exceed however it varies with the band and the signal; infinite if the pixels are too few
 */
record Floor(double error, double energy, boolean onlyNoise, double mostNoise) {
  /** A band with this share of the squared norm is rounding error. */
  private static final double NEGLIGIBLE = 1e-24;

  /** Measures the floor of some pixels, none of which is zero. */
  static Floor of(double[][] pixels) {
    double[][] scatter = Spectra.scatter(pixels);
    double total = Spectra.energy(pixels);
    int[] bands =
        IntStream.range(0, scatter.length)
            .filter(band -> scatter[band][band] > NEGLIGIBLE * total)
            .toArray();
    if (bands.length == 0) {
      return new Floor(0, 0, false, 0);
    }
    // A few bright pixels among many dark ones count as a few.
    double effective =
        1
            / Arrays.stream(pixels)
                .mapToDouble(row -> Math.pow(Spectra.dot(row, row) / total, 2))
                .sum();
    double noise = Double.POSITIVE_INFINITY;
    if (bands.length > 1 && effective >= 2 * bands.length) {
      double[][] used = Spectra.columns(Spectra.select(scatter, bands), bands);
      noise =
          pixels.length * Math.pow(Spectra.norm(Whitening.of(used, pixels.length, 1).noise()), 2);
    }
    RankEstimate estimate = RankEstimate.of(pixels, rows -> scatter);
    double[] energies = Subspace.ofScatter(scatter, estimate.rank()).energies();
    // Nearly as many directions as bands or pixels fit anything, so more than half of them count
    // only as far as they stay above the noise.
    int half = Math.max(1, Math.min(pixels.length, bands.length) / 2);
    double left =
        Math.max(
            0,
            Math.min(
                total - Arrays.stream(energies).limit(half).sum(),
                Math.max(total - Spectra.total(energies), noise)));
    return new Floor(
        Math.sqrt(left / total),
        left / pixels.length,
        estimate.rank() == estimate.aboveNoise(),
        Math.sqrt(noise / total));
  }
}
