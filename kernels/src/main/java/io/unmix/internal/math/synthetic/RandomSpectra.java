package io.unmix.internal.math.synthetic;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Smooth reflectance spectra: a sloping continuum, one edge and a few absorption features. */
public final class RandomSpectra {
  private static final int CANDIDATES = 12;
  private static final int FEATURES = 4;

  private RandomSpectra() {}

  /** Distinct spectra, one per row: each is the one of several draws least like those before. */
  public static double[][] draw(int count, int bands, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] spectra = new double[count][];
    List<double[]> basis = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      spectra[i] =
          Stream.generate(() -> one(bands, random))
              .limit(CANDIDATES)
              .max(
                  Comparator.comparingDouble(
                      s -> Spectra.norm(Spa.orthogonalPart(Spectra.unit(s), basis))))
              .orElseThrow();
      basis.add(Spectra.unit(Spa.orthogonalPart(spectra[i], basis)));
    }
    return spectra;
  }

  private static double[] one(int bands, SplittableRandom random) {
    double start = random.nextDouble(0.08, 0.45);
    double end = random.nextDouble(0.08, 0.45);
    double edge = random.nextDouble(0.05, 0.3);
    double rise = random.nextDouble(0, 0.35);
    double[] spectrum = new double[bands];
    double step = 1.0 / Math.max(1, bands - 1);
    Arrays.setAll(
        spectrum,
        b -> start + (end - start) * b * step + rise / (1 + Math.exp((edge - b * step) / 0.015)));
    for (int feature = 0; feature < FEATURES; feature++) {
      double centre = feature == 0 ? random.nextDouble(0, 0.14) : random.nextDouble();
      double width = random.nextDouble(0.02, 0.08);
      double depth = random.nextDouble(0.15, 0.65);
      for (int b = 0; b < bands; b++) {
        double z = (b * step - centre) / width;
        spectrum[b] *= 1 - depth * Math.exp(-z * z / 2);
      }
    }
    return spectrum;
  }
}
