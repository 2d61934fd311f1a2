package io.unmix.studies;

import io.unmix.arrays.EndmemberFinder;
import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Section 4.1 of Gillis and Luce: the middle points of ten vertices are pushed outwards. */
class MiddlePointStudy {
  private static final int RANK = 10;

  /** The percentage of the vertices that an extractor recovers. */
  static double recovery(String extractor, boolean scaled, double noise, int trials) {
    SplittableRandom random = new SplittableRandom(1);
    long recovered = 0;
    for (int trial = 0; trial < trials; trial++) {
      double[][] vertices =
          Arrays.stream(Problems.uniform(random, RANK, 50))
              .map(Studies::summingToOne)
              .toArray(double[][]::new);
      double[][] pixels = pixels(random, vertices, scaled, noise);
      EndmemberFinder finder =
          new EndmemberFinder().rank(RANK).candidates("pixels").extractor(extractor.split(" ")[0]);
      if (extractor.startsWith("fgnsr")) {
        finder.postprocess("diagonal").fgnsrIterations(2000);
      }
      if (extractor.endsWith("dynamic")) {
        finder.noiseLevel(100 * noise / Spectra.norm(Products.flatten(pixels, 0, pixels.length)));
      }
      recovered += Studies.recovered(vertices, finder.find(pixels));
    }
    return 100.0 * recovered / (RANK * trials);
  }

  private static double[][] pixels(
      SplittableRandom random, double[][] vertices, boolean scaled, double noise) {
    double[] centre = Spectra.combine(vertices, Spectra.filled(RANK, -1.0 / RANK));
    List<double[]> middles = new ArrayList<>();
    for (int i = 0; i < RANK; i++) {
      for (int j = 0; j < i; j++) {
        middles.add(Spectra.scaled(Spectra.sum(vertices[i], vertices[j]), 0.5));
      }
    }
    double total =
        Math.sqrt(
            middles.stream()
                .mapToDouble(middle -> Math.pow(Spectra.norm(Spectra.sum(middle, centre)), 2))
                .sum());
    List<double[]> pixels = new ArrayList<>(List.of(vertices));
    for (double[] middle : middles) {
      double[] pixel = Spectra.scaled(middle, scaled ? Math.pow(4, random.nextDouble(-1, 1)) : 1);
      Spectra.addScaled(pixel, noise / total, Spectra.sum(middle, centre));
      pixels.add(pixel);
    }
    Collections.shuffle(pixels, new Random(random.nextLong()));
    return pixels.toArray(double[][]::new);
  }

  static void print() {
    for (boolean scaled : new boolean[] {false, true}) {
      Studies.table(
          "Vertices recovered in percent, 25 trials, "
              + (scaled ? "scaled" : "plain")
              + " middle points",
          "Noise",
          "fgnsr",
          "fgnsr dynamic",
          "spa",
          "snpa",
          "xray");
      for (double noise : new double[] {0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3}) {
        Studies.row(
            Stream.concat(
                    Stream.of(noise),
                    Stream.of("fgnsr", "fgnsr dynamic", "spa", "snpa", "xray")
                        .map(name -> recovery(name, scaled, noise, 25)))
                .toArray());
      }
    }
  }
}
