package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Learns from a sample, before any endmember is known, to find spikes by their residuals. Cosmic
 * rays fall on any band alike. What recurs in one band is a rare material's narrow peak, unless
 * {@link Peaks} shows it to be a faulty element.
 */
final class SpikeSearch {
  private static final int LEAST_PIXELS = 16;
  private static final int MEASURED_PIXELS = 256;
  private static final int DIRECTIONS = 16;

  /** The test can be lenient here, since peaks are told by how they recur. */
  private static final int MOST_RUNS = 5;

  /** In a sample up to this size, every pixel gets a look. */
  private static final int SMALL_SAMPLE = 4096;

  /** How often chance may put so many spikes in some band that they pass for a peak. */
  private static final double BY_CHANCE = 0.002;

  private SpikeSearch() {}

  /** The test for them, if the sample has any. */
  static Optional<LoneValues> in(double[][] sample) {
    int bands = sample[0].length;
    if (bands < LoneValues.LEAST_BANDS || sample.length < LEAST_PIXELS) {
      return Optional.empty();
    }
    double[][] some = Spectra.scattered(sample, MEASURED_PIXELS);
    Subspace signal =
        SoundSpan.of(some, Math.min(bands / 3, Math.min(DIRECTIONS, 3 + some.length / 15)));
    if (signal.dimension() == 0) {
      return Optional.empty();
    }
    LoneValues test = LoneValues.of(signal.basis(), some, MOST_RUNS);
    double[][] coordinates = signal.coordinates(sample);
    int[] counts = new int[bands];
    Map<Integer, List<double[]>> spiked = new TreeMap<>();
    for (int p = 0; p < sample.length; p++) {
      if (sample.length <= SMALL_SAMPLE
          || test.suspects(
              Spectra.dot(sample[p], sample[p]), Spectra.dot(coordinates[p], coordinates[p]))) {
        double[] mended = sample[p].clone();
        int[] struck = test.mend(mended);
        // One that is lost in its pixel's residual makes no direction.
        boolean large = 2 * Math.pow(Spectra.distance(mended, sample[p]), 2) > test.usual();
        for (int band : large ? struck : new int[0]) {
          counts[band]++;
          spiked.computeIfAbsent(band, key -> new ArrayList<>()).add(sample[p]);
        }
      }
    }
    spiked.keySet().removeIf(band -> !recurs(counts, band));
    Set<Integer> peaks = new TreeSet<>(spiked.keySet());
    peaks.removeAll(Spikes.faultsAmong(sample, spiked));
    peaks.forEach(band -> test.limits()[band] = Double.POSITIVE_INFINITY);
    return IntStream.range(0, bands).anyMatch(band -> counts[band] > 0 && !peaks.contains(band))
        ? Optional.of(test)
        : Optional.empty();
  }

  /** Whether a band has more spikes than a Poisson law gives at the rate of the other bands. */
  private static boolean recurs(int[] counts, int band) {
    int count = counts[band];
    if (count < 2) {
      return false;
    }
    // Bands that are struck about as often may be the same material's other peaks.
    double rate =
        Arrays.stream(counts).map(other -> 2 * other > count && other > 1 ? 0 : other).sum()
            / (double) counts.length;
    rate = Math.max(rate, Ranks.quantile(Arrays.stream(counts).asDoubleStream().toArray(), 0.75));
    double logChance = -rate;
    for (int k = 1; k <= count; k++) {
      logChance += Math.log(rate / k);
    }
    return count > 2 * rate && counts.length * Math.exp(logChance) < BY_CHANCE;
  }
}
