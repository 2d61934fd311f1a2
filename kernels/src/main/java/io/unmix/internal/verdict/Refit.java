package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.abundance.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The sample under plain NNLS, which shows what the spectra can do at best, whatever limits the
 * user has set.
 *
 * @param error the residual's squared norm as a share of the pixels', on all bands
 * @param background the share of the sample's squared norm that a {@link Background} holds
 * @param whole the pixels on all bands
 * @param pixels binned to a few bands, which lowers their noise and keeps their narrow peaks
 * @param spectra the endmembers on those
 * @param residuals on those
 */
record Refit(
    List<Tally.Pixel> sample,
    Dictionary dictionary,
    Correlations correlations,
    Abundances abundances,
    double error,
    double background,
    double[][] whole,
    double[][] pixels,
    double[][] spectra,
    double[][] residuals) {
  /** A decomposition of so many bands takes a few milliseconds. */
  private static final int BINS = 40;

  /** Of pixels times endmembers. */
  private static final int MOST_WORK = 60_000;

  /** Fits a result's sample again; nothing if that is all zero. */
  static Optional<Refit> of(FinishedFit finished) {
    double[][] spectra = finished.model().endmembers().spectra();
    List<Tally.Pixel> kept = Background.leftOut(finished.tally().sample(), spectra);
    int count = Math.min(kept.size(), Math.max(50, MOST_WORK / spectra.length));
    if (count == 0) {
      return Optional.empty();
    }
    List<Tally.Pixel> some =
        IntStream.range(0, count).mapToObj(i -> kept.get(i * kept.size() / count)).toList();
    double[][] whole = some.stream().map(Tally.Pixel::spectrum).toArray(double[][]::new);
    Dictionary dictionary = Dictionary.of(spectra);
    Correlations correlations = dictionary.correlate(whole);
    Abundances abundances = ActiveSet.solve(dictionary, correlations);
    double[][] pixels = Spectra.map(whole, Refit::binned);
    double[][] narrow = Spectra.map(spectra, Refit::binned);
    double[][] residuals = new double[count][];
    Arrays.setAll(residuals, p -> residual(pixels[p], narrow, abundances.pixel(p)));
    return Optional.of(
        new Refit(
            some,
            dictionary,
            correlations,
            abundances,
            abundances.totalError() / Spectra.total(correlations.energies()),
            1 - energy(kept) / energy(finished.tally().sample()),
            whole,
            pixels,
            narrow,
            residuals));
  }

  private static double energy(List<Tally.Pixel> pixels) {
    return Spectra.energy(pixels.stream().map(Tally.Pixel::spectrum).toArray(double[][]::new));
  }

  /** The squared error, as a share of the pixels' squared norm, under a sum of one. */
  double constrainedError() {
    return ActiveSet.solve(
                new Dictionary(dictionary.atoms(), dictionary.norms(), dictionary.products(), true),
                correlations)
            .totalError()
        / Spectra.total(correlations.energies());
  }

  /** The relative error on the binned bands. */
  double binnedError() {
    return Math.sqrt(
        Spectra.energy(residuals) / Math.max(Double.MIN_NORMAL, Spectra.energy(pixels)));
  }

  /** About how many directions the binned residual takes up. Noise has many, and a misfit few. */
  double residualDirections() {
    double total = Spectra.energy(residuals);
    return total > 0 ? total * total / Spectra.energy(Spectra.scatter(residuals)) : 1;
  }

  /** What is left of one pixel on all bands. */
  double[] wholeResidual(int pixel) {
    double[] amounts = abundances.pixel(pixel);
    Arrays.setAll(amounts, j -> amounts[j] * dictionary.norms()[j]);
    return residual(whole[pixel], dictionary.atoms(), amounts);
  }

  private static double[] binned(double[] spectrum) {
    double[] means = new double[Math.min(spectrum.length, BINS)];
    for (int bin = 0; bin < means.length; bin++) {
      int first = bin * spectrum.length / means.length;
      int end = (bin + 1) * spectrum.length / means.length;
      for (int band = first; band < end; band++) {
        means[bin] += spectrum[band];
      }
      means[bin] /= end - first;
    }
    return means;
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
