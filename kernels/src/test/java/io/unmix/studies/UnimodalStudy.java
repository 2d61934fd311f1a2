package io.unmix.studies;

import io.unmix.arrays.Factorizer;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The experiments of Ang, Gillis, Vandaele and De Sterck, on synthetic peaks. */
class UnimodalStudy {
  /** Parabolic peaks, whose supports are disjoint up to a width of 1. */
  static double[][] peaks(int count, int length, double width) {
    return IntStream.range(0, count)
        .mapToObj(
            j ->
                Studies.summingToOne(
                    IntStream.range(0, length)
                        .mapToDouble(
                            i ->
                                Math.max(
                                    0,
                                    1
                                        - Math.pow(
                                            ((double) i * count / length - j - 0.5) / (0.5 * width),
                                            2)))
                        .toArray()))
        .toArray(double[][]::new);
  }

  static double[][] mixtures(double[][] peaks, int samples) {
    SplittableRandom random = new SplittableRandom(samples);
    return Stream.generate(
            () -> Spectra.combine(peaks, random.doubles(peaks.length, 0.2, 1).toArray()))
        .limit(samples)
        .toArray(double[][]::new);
  }

  static void print() {
    double[][] disjoint = peaks(4, 100, 0.9);
    Studies.table(
        "Four peaks with disjoint supports",
        "Samples",
        "Projection",
        "Error (%)",
        "Angle (degrees)");
    for (int samples : new int[] {1, 6}) {
      for (String projection : List.of("exact", "apg")) {
        Unmixing fit =
            new Factorizer("unimodal").projection(projection).fit(mixtures(disjoint, samples), 4);
        Studies.row(
            samples,
            projection,
            fit.relativeErrorPercent(),
            Matching.of(disjoint, fit.endmembers()).meanAngle());
      }
    }
    double[][] pixels =
        Studies.noisy(new SplittableRandom(1), mixtures(peaks(3, 100, 1.6), 20), 0.02);
    Studies.table(
        "20 iterations on three overlapping peaks, 100 x 20 with 2% noise, median of 3",
        "Projection", "Seconds", "Share of brute force", "Error (%)");
    double brute = 0;
    for (int levels = 0; levels <= 3; levels++) {
      Factorizer factorizer = new Factorizer("unimodal").init("random").iterations(20).tolerance(0);
      if (levels < 3) {
        factorizer.projection("apg").multigrid(levels);
      }
      double seconds =
          Studies.median(
              DoubleStream.generate(() -> Studies.seconds(() -> factorizer.fit(pixels, 3)))
                  .limit(3));
      brute = levels == 0 ? seconds : brute;
      Studies.row(
          levels < 3 ? "apg, multigrid " + levels : "exact",
          seconds,
          seconds / brute,
          factorizer.fit(pixels, 3).relativeErrorPercent());
    }
  }
}
