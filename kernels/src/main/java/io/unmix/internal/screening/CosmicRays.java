package io.unmix.internal.screening;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import java.util.Arrays;
import java.util.Optional;

/**
 * Learns from a sample, before any endmember is known, to find spikes that strike single pixels.
 * They fall on any band alike, whereas the narrow peak of a rare material recurs in its band.
 */
final class CosmicRays {
  private static final int LEAST_PIXELS = 16;
  private static final int MEASURED_PIXELS = 256;
  private static final int DIRECTIONS = 16;
  private static final int ROUNDS = 8;

  /** The test can be lenient here, since peaks are told by how they recur. */
  private static final int MOST_RUNS = 5;

  /** A pixel with more leverage than this has a direction nearly to itself. */
  private static final double OWNED = 0.3;

  /** A unit direction whose fourth powers add up to more than this lies in a few bands. */
  private static final double NARROW = 0.08;

  /** In a sample up to this size, every pixel gets a look. */
  private static final int SMALL_SAMPLE = 4096;

  /** How often chance may put so many spikes in some band that they pass for a peak. */
  private static final double BY_CHANCE = 0.002;

  private CosmicRays() {}

  /** The test for them, if the sample has any. */
  static Optional<LoneValues> in(double[][] sample) {
    int bands = sample[0].length;
    if (bands < LoneValues.LEAST_BANDS || sample.length < LEAST_PIXELS) {
      return Optional.empty();
    }
    double[][] some = Quantiles.scattered(sample, MEASURED_PIXELS);
    Subspace signal = signal(some, Math.min(bands / 3, Math.min(DIRECTIONS, 3 + some.length / 15)));
    if (signal.dimension() == 0) {
      return Optional.empty();
    }
    LoneValues test = LoneValues.of(signal.basis(), some, MOST_RUNS);
    double[][] coordinates = signal.coordinates(sample);
    int[] counts = new int[bands];
    for (int p = 0; p < sample.length; p++) {
      if (sample.length <= SMALL_SAMPLE
          || test.suspects(
              Spectra.dot(sample[p], sample[p]), Spectra.dot(coordinates[p], coordinates[p]))) {
        for (int band : test.mend(sample[p].clone())) {
          counts[band]++;
        }
      }
    }
    boolean struck = false;
    for (int band = 0; band < bands; band++) {
      if (recurs(counts, band)) {
        test.limits()[band] = Double.POSITIVE_INFINITY;
      } else {
        struck |= counts[band] > 0;
      }
    }
    return struck ? Optional.of(test) : Optional.empty();
  }

  /** The leading directions, without the pixels that have a narrow one to themselves. */
  private static Subspace signal(double[][] pixels, int dimension) {
    double[][] kept = pixels;
    for (int round = 1; ; round++) {
      Subspace signal = Subspace.of(kept, dimension);
      double owned = Math.max(OWNED, 2.0 * dimension / kept.length);
      double[][] sound =
          Arrays.stream(kept)
              .filter(row -> !ownsSpike(row, signal, owned))
              .toArray(double[][]::new);
      if (sound.length == kept.length || round == ROUNDS || 2 * sound.length < pixels.length) {
        return signal;
      }
      kept = sound;
    }
  }

  private static boolean ownsSpike(double[] pixel, Subspace signal, double owned) {
    double[] whitened = signal.coordinates(pixel);
    Arrays.setAll(whitened, i -> whitened[i] / Math.sqrt(signal.energies()[i]));
    return Spectra.dot(whitened, whitened) > owned
        && Arrays.stream(Spectra.unit(signal.spectrum(whitened))).map(v -> v * v * v * v).sum()
            > NARROW;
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
    rate = Math.max(rate, Quantiles.of(Arrays.stream(counts).asDoubleStream().toArray(), 0.75));
    double logChance = -rate;
    for (int k = 1; k <= count; k++) {
      logChance += Math.log(rate / k);
    }
    return count > 2 * rate && counts.length * Math.exp(logChance) < BY_CHANCE;
  }
}
