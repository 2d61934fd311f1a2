package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The leading directions of some pixels, without those that would lend a defect a direction of its
 * own, and so hide it from {@link LoneValues}.
 */
final class SoundSpan {
  private static final int ROUNDS = 8;

  /** A pixel with more leverage than this has a direction nearly to itself. */
  private static final double OWNED = 0.3;

  /** A unit direction whose fourth powers add up to more than this lies in a few bands. */
  private static final double NARROW = 0.08;

  /** A band with more leverage than this may vary on its own. */
  private static final double INDEPENDENT = 0.45;

  private static final int BANDS_PER_SUSPECT = 8;

  /** An outlier misses its prediction by this many times the median, and by a share of itself. */
  private static final double TIMES_MEDIAN = 5;

  private static final double SHARE_OF_VALUE = 0.2;

  private SoundSpan() {}

  static Subspace of(double[][] pixels, int dimension) {
    double[][] kept = pixels;
    for (int round = 1; ; round++) {
      Subspace signal = Subspace.of(kept, dimension);
      double owned = Math.max(OWNED, 2.0 * dimension / kept.length);
      double[][] sound = Spectra.filter(kept, row -> !ownsSpike(row, signal, owned));
      sound = sound.length == kept.length ? predictable(kept, signal) : sound;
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

  /** The pixels whose other bands predict those that vary on their own, as faulty ones do. */
  private static double[][] predictable(double[][] pixels, Subspace signal) {
    double[] leverages = Planes.energies(signal.basis(), pixels[0].length);
    int[] suspects =
        Arrays.stream(Spectra.largest(leverages, leverages.length / BANDS_PER_SUSPECT))
            .filter(band -> leverages[band] > INDEPENDENT)
            .toArray();
    if (suspects.length == 0) {
      return pixels;
    }
    double[][] others = Spectra.map(pixels, row -> Screen.silenced(row, suspects));
    Subspace rest = Subspace.of(others, signal.dimension());
    double[][] regressors =
        Spectra.map(rest.basis(), direction -> Spectra.unit(Spectra.products(others, direction)));
    boolean[] outlier = new boolean[pixels.length];
    for (int band : suspects) {
      double[] values = Spectra.column(pixels, band);
      double[] misses = Subspace.remainder(regressors, values);
      double usual = Ranks.quantile(Arrays.stream(misses).map(Math::abs).toArray(), 0.5);
      for (int p = 0; p < outlier.length; p++) {
        outlier[p] |=
            Math.abs(misses[p])
                > Math.max(TIMES_MEDIAN * usual, SHARE_OF_VALUE * Math.abs(values[p]));
      }
    }
    int[] sound = IntStream.range(0, pixels.length).filter(p -> !outlier[p]).toArray();
    // Fewer would have owned their direction.
    return pixels.length - sound.length > 1 / OWNED ? Spectra.select(pixels, sound) : pixels;
  }
}
