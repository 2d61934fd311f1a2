package io.unmix.studies;

import io.unmix.arrays.EndmemberFinder;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Section 2.5.1 of Nadisic's thesis: 1000 mixtures with Dirichlet(0.05) abundances. */
class SmoothingStudy {
  private static final double CONCENTRATION = 0.05;
  private static final List<String> EXTRACTORS = List.of("spa", "sspa", "vca", "svca", "alls");

  /** The median, over some trials, of the MRSA summed over the endmembers. */
  static double mrsa(String extractor, double[][] spectra, double noise, int trials) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] clean =
        IntStream.range(0, 1000)
            .mapToObj(
                p ->
                    p < spectra.length
                        ? spectra[p]
                        : Spectra.combine(
                            spectra,
                            Studies.summingToOne(
                                DoubleStream.generate(() -> gamma(random))
                                    .limit(spectra.length)
                                    .toArray())))
            .toArray(double[][]::new);
    return Studies.median(
        IntStream.range(0, trials)
            .mapToDouble(
                trial -> {
                  EndmemberFinder finder =
                      new EndmemberFinder().rank(spectra.length).extractor(extractor).seed(trial);
                  double[][] found =
                      (extractor.length() == 4 ? finder.smoothing(25) : finder)
                          .find(Studies.noisy(random, clean, noise));
                  int[] partners = Matching.of(spectra, found).partners();
                  return IntStream.range(0, spectra.length)
                      .mapToDouble(j -> Matching.mrsa(spectra[j], found[partners[j]]))
                      .sum();
                }));
  }

  /** By Jöhnk's method. */
  private static double gamma(SplittableRandom random) {
    while (true) {
      double x = Math.pow(random.nextDouble(), 1 / CONCENTRATION);
      double y = Math.pow(random.nextDouble(), 1 / (1 - CONCENTRATION));
      if (x + y <= 1) {
        return random.nextExponential() * x / (x + y);
      }
    }
  }

  static void print(double[][] spectra) {
    Studies.table(
        "MRSA summed over ten USGS spectra, p = 25, median of 30 trials",
        Stream.concat(Stream.of("Noise"), EXTRACTORS.stream()).toArray());
    for (double noise : new double[] {0.001, 0.01, 0.05, 0.1, 0.2}) {
      Studies.row(
          Stream.concat(
                  Stream.of(noise), EXTRACTORS.stream().map(name -> mrsa(name, spectra, noise, 30)))
              .toArray());
    }
  }
}
