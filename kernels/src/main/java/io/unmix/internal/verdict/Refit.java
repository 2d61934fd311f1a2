package io.unmix.internal.verdict;

import io.unmix.internal.abundance.Tally;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Correlations;
import io.unmix.internal.nnls.Dictionary;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The sample under plain NNLS, which shows what the spectra can do at best, whatever limits the
 * user has set.
 *
 * @param whole the pixels on all bands
 * @param pixels on the probed bands, which are few and evenly spread
 * @param spectra the endmembers on those
 * @param residuals on those
 * @param error the residual's squared norm as a share of the pixels', on all bands
 * @param smoothness the correlation of the residual in neighbouring bands, which is near 0 for
 *     noise
 */
record Refit(
    long[] numbers,
    Dictionary dictionary,
    Correlations correlations,
    Abundances abundances,
    double error,
    double smoothness,
    double[][] whole,
    double[][] pixels,
    double[][] spectra,
    double[][] residuals) {
  /** A decomposition of so many bands takes a few milliseconds. */
  private static final int PROBED_BANDS = 40;

  /** Of pixels times endmembers. */
  private static final int MOST_WORK = 60_000;

  /** Nothing if the sample is all zero. */
  static Optional<Refit> of(Subject subject) {
    List<Tally.Pixel> lit =
        subject.tally().sample().stream()
            .filter(pixel -> Spectra.norm(pixel.spectrum()) > 0)
            .toList();
    double[][] spectra = subject.model().endmembers().spectra();
    int count = Math.min(lit.size(), Math.max(50, MOST_WORK / spectra.length));
    if (count == 0) {
      return Optional.empty();
    }
    List<Tally.Pixel> some =
        IntStream.range(0, count).mapToObj(i -> lit.get(i * lit.size() / count)).toList();
    double[][] whole = some.stream().map(Tally.Pixel::spectrum).toArray(double[][]::new);
    Dictionary dictionary = Dictionary.of(spectra);
    Correlations correlations = dictionary.correlate(whole);
    Abundances abundances = ActiveSet.solve(dictionary, correlations);
    int bands = dictionary.bands();
    int probed = Math.min(bands, PROBED_BANDS);
    int[] places =
        IntStream.range(0, probed).map(i -> (2 * i + 1) * bands / (2 * probed)).toArray();
    double[][] pixels = Spectra.columns(whole, places);
    double[][] narrow = Spectra.columns(spectra, places);
    double[][] residuals = new double[count][];
    Arrays.setAll(residuals, p -> residual(pixels[p], narrow, abundances.pixel(p)));
    return Optional.of(
        new Refit(
            some.stream().mapToLong(Tally.Pixel::number).toArray(),
            dictionary,
            correlations,
            abundances,
            abundances.totalError() / Spectra.total(correlations.energies()),
            smoothness(whole, spectra, abundances),
            whole,
            pixels,
            narrow,
            residuals));
  }

  /** Each pixel's sum of abundances, in rising order. */
  static double[] sums(Abundances solved) {
    return IntStream.range(0, solved.errors().length)
        .mapToDouble(p -> Spectra.total(solved.pixel(p)))
        .sorted()
        .toArray();
  }

  private static double smoothness(double[][] pixels, double[][] spectra, Abundances solved) {
    double shared = 0;
    double total = Double.MIN_NORMAL;
    for (int p = 0; p < pixels.length; p += pixels.length / 50 + 1) {
      double[] residual = residual(pixels[p], spectra, solved.pixel(p));
      total += Spectra.dot(residual, residual);
      for (int band = 1; band < residual.length; band++) {
        shared += residual[band] * residual[band - 1];
      }
    }
    return shared / total;
  }

  static double[] residual(double[] pixel, double[][] spectra, double[] amounts) {
    double[] residual = pixel.clone();
    for (int j = 0; j < amounts.length; j++) {
      if (amounts[j] > 0) {
        Spectra.addScaled(residual, -amounts[j], spectra[j]);
      }
    }
    return residual;
  }
}
