package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinVolumeTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(4, 60, 3);

  /** No abundance exceeds 0.7. */
  private static double[][] pixels(double flicker, int outliers) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] pixels =
        Stream.generate(() -> DoubleStream.generate(random::nextExponential).limit(4).toArray())
            .map(x -> Spectra.scaled(x, 1 / Spectra.total(x)))
            .filter(x -> x[Spectra.argmax(x)] < 0.7)
            .map(
                x ->
                    Spectra.sum(
                        Spectra.scaled(
                            Spectra.combine(SPECTRA, x), 1 + flicker * random.nextDouble(-1, 1)),
                        Spectra.scaled(Problems.gaussian(random, 60), 0.004)))
            .limit(5000)
            .toArray(double[][]::new);
    for (int p = 0; p < outliers; p++) {
      pixels[p] =
          p % 2 == 0
              ? random.doubles(60).toArray()
              : Spectra.combine(SPECTRA, random.doubles(4, -1, 1.5).toArray());
    }
    return pixels;
  }

  @ParameterizedTest
  @CsvSource({"0, 0, constant", "0.4, 0, varies", "0, 30, constant", "0.4, 30, varies"})
  void itFindsSpectraThatNoPixelShowsOnTheirScale(
      double flicker, int outliers, String illumination) {
    Unmixing result = new Factorizer("min-volume").fit(pixels(flicker, outliers), 4);
    int[] partners = Matching.of(SPECTRA, result.endmembers()).partners();
    assertThat(IntStream.range(0, 4))
        .allMatch(
            j ->
                Spectra.distance(SPECTRA[j], result.endmembers()[partners[j]])
                    < 0.04 * Spectra.norm(SPECTRA[j]));
    assertThat(result.converged()).isTrue();
    assertThat(result.diagnostics().notices()).first().asString().contains(illumination);
  }

  @ParameterizedTest
  @CsvSource({"3, vary in more ways", "5, hardly more than the noise"})
  void aWrongRankIsDoubted(int rank, String cause) {
    assertThat(
            new Factorizer("min-volume").fit(pixels(0, 0), rank).diagnostics().verdict().findings())
        .anyMatch(finding -> finding.text().contains(cause));
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "3, 0", "3, 0.3"})
  void pixelsThatLackMaterialsDoNotSwellTheSimplex(int held, double flicker) {
    SplittableRandom random = new SplittableRandom(2);
    double[][] pixels = new double[5000][];
    for (int p = 0; p < pixels.length; p++) {
      double[] shares = new double[4];
      for (int j : Spectra.largest(random.doubles(4).toArray(), held)) {
        shares[j] = random.nextDouble(0.2, 1);
      }
      double light = (1 + flicker * random.nextDouble(-1, 1)) / Spectra.total(shares);
      pixels[p] =
          Spectra.sum(
              Spectra.scaled(Spectra.combine(SPECTRA, shares), light),
              Spectra.scaled(Problems.gaussian(random, 60), 0.01));
    }
    double[][] found = new Factorizer("min-volume").fit(pixels, 4).endmembers();
    assertThat(Arrays.stream(Matching.of(SPECTRA, found).angles()).max().orElseThrow())
        .isLessThan(0.3);
  }

  @Test
  void aBlobIsDoubted() {
    double[][] some = pixels(0, 0);
    double[][] blob =
        IntStream.range(0, 4000)
            .mapToObj(
                p ->
                    Spectra.combine(Arrays.copyOfRange(some, p, p + 9), Spectra.filled(9, 1 / 9.0)))
            .toArray(double[][]::new);
    assertThat(new Factorizer("min-volume").fit(blob, 4).diagnostics().verdict().findings())
        .anyMatch(finding -> finding.text().contains("do not outline"));
  }
}
