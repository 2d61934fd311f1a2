package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.stream.IntStream;

/**
 * Finds bands that are only noise: they correlate with no other band, and vary by more than the
 * noise of the bands that do. A quiet band without signal does no harm, and may be where a material
 * shows that is too rare for the sample.
 */
final class NoiseBands {
  private static final int LEAST_BANDS = 12;
  private static final int LEAST_PIXELS = 60;
  static final int MEASURED_PIXELS = 2048;

  /** The share of a band's variance that its best partner explains, beyond what chance gives. */
  private static final double UNRELATED = 0.05;

  private static final double RELATED = 0.5;

  /** Over the number of pixels, the most that chance explains. */
  private static final double CHANCE = 20;

  /** What its best partner leaves of a band is twice its noise, so this is twice as loud again. */
  private static final double LOUD = 2;

  private NoiseBands() {}

  static int[] in(double[][] sample) {
    if (sample.length < LEAST_PIXELS
        || sample[0].length < LEAST_BANDS
        || sample[0].length > Subspace.LONG_SPECTRUM) {
      return new int[0];
    }
    double[][] some = Spectra.scattered(sample, MEASURED_PIXELS);
    double[][] scatter = Products.scatter(Spectra.less(some, Spectra.mean(some)));
    int bands = scatter.length;
    double[] explained =
        IntStream.range(0, bands).mapToDouble(band -> explained(scatter, band)).toArray();
    double[] noise =
        IntStream.range(0, bands)
            .filter(band -> explained[band] > RELATED)
            .mapToDouble(band -> scatter[band][band] * (1 - explained[band]))
            .toArray();
    // Below this share of the usual variance a band is quiet, even beside bands without any noise.
    double floor = 1e-3 * Ranks.quantile(Spectra.diagonal(scatter), 0.5);
    double loud = Math.max(floor, LOUD * Ranks.quantile(noise, 0.5));
    return IntStream.range(0, 3 * noise.length >= bands ? bands : 0)
        .filter(
            band ->
                explained[band] < UNRELATED + CHANCE / some.length && scatter[band][band] > loud)
        .toArray();
  }

  private static double explained(double[][] scatter, int band) {
    double most = 0;
    for (int other = 0; other < scatter.length; other++) {
      double share =
          scatter[band][other]
              / scatter[band][band]
              * (scatter[band][other] / scatter[other][other]);
      most = other != band && share > most ? share : most;
    }
    return most;
  }
}
