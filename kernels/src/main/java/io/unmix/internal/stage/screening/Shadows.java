package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.pixels.PixelBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Brightens pixels in deep shadow, which would else count for nothing though they may be the only
 * pure ones of a material. Such a pixel is dark and has the shape of a lit one, unlike water. It
 * gets that one's brightness, as far as its noise stays below that of lit pixels.
 *
 * @param dark the norm below which a pixel may be in shadow
 * @param lit some lit pixels' coordinates in their subspace
 * @param noise their usual distance from it
 */
record Shadows(double dark, Subspace signal, double[][] lit, double noise) implements Serializable {
  private static final int MEASURED_PIXELS = 512;
  private static final int LEAST_PIXELS = 100;
  private static final int COMPARED = 48;
  private static final int DIMENSION = 16;

  /** Of the brightness that a tenth of the pixels exceed. */
  private static final double DARK = 0.2;

  private static final double ALIKE = Math.cos(Math.toRadians(12));

  /** A smaller gain is not worth its noise. */
  private static final double LEAST_GAIN = 3;

  /** Nothing unless a fiftieth of a sample would be brightened. */
  static Optional<Shadows> in(double[][] sample) {
    double[][] some = Spectra.scattered(sample, MEASURED_PIXELS);
    double dark = DARK * Ranks.quantile(Spectra.norms(some), 0.9);
    double[][] lit = Spectra.filter(some, pixel -> Spectra.norm(pixel) >= dark);
    if (some.length < LEAST_PIXELS || 50 * (some.length - lit.length) < some.length) {
      return Optional.empty();
    }
    Subspace signal = Subspace.ofSample(lit, Math.min(DIMENSION, lit[0].length / 2));
    double noise =
        Ranks.quantile(
            Arrays.stream(lit).map(signal::remainder).mapToDouble(Spectra::norm).toArray(), 0.5);
    Shadows shadows =
        new Shadows(dark, signal, signal.coordinates(Spectra.scattered(lit, COMPARED)), noise);
    return Optional.of(shadows)
        .filter(
            found ->
                50 * Arrays.stream(some).filter(pixel -> found.gain(pixel) > 1).count()
                    >= some.length);
  }

  private double gain(double[] pixel) {
    double norm = Spectra.norm(pixel);
    if (norm >= dark || norm == 0) {
      return 1;
    }
    double[] own = signal.coordinates(pixel);
    double best = ALIKE;
    double gain = 1;
    for (double[] other : lit) {
      double cosine = Spectra.dot(own, other) / norm / Spectra.norm(other);
      if (cosine > best) {
        best = cosine;
        gain = Spectra.norm(other) / norm;
      }
    }
    // Rounding leaves about so much of a pixel without noise.
    double rest = Math.sqrt(Math.max(0, norm * norm * (1 - 1e-12) - Spectra.dot(own, own)));
    gain = gain * rest > noise ? noise / rest : gain;
    return gain >= LEAST_GAIN ? gain : 1;
  }

  double[][] apply(double[][] rows) {
    return Spectra.map(rows, row -> Spectra.scaled(row, gain(row)));
  }

  /** Brightens the pixels of a block that are in shadow. The given block is unchanged. */
  PixelBlock apply(PixelBlock block) {
    double[] energies = block.energies();
    double[] gains =
        IntStream.range(0, block.pixels())
            .mapToDouble(p -> energies[p] < dark * dark ? gain(block.spectrum(p)) : 1)
            .toArray();
    if (Arrays.stream(gains).allMatch(gain -> gain == 1)) {
      return block;
    }
    PixelBlock brighter = block.copy();
    for (double[] plane : brighter.planes()) {
      for (int p = 0; p < gains.length; p++) {
        plane[p] *= gains[p];
      }
    }
    return brighter;
  }
}
