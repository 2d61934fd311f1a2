package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoverTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(5, 12, 3);

  private static double[][] pixels() {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(
            () ->
                Spectra.sum(
                    Spectra.combine(SPECTRA, random.doubles(5, -0.02, 0.4).toArray()),
                    random.doubles(12, -0.02, 0.02).toArray()))
        .limit(200)
        .toArray(double[][]::new);
  }

  /** The same problem, written out with a row for each added term. */
  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void itIsSparseNnlsOnAnAugmentedSystem(int most) {
    double weight = 0.01 * Spectra.medianNorm(SPECTRA);
    double[][] augmented = new double[5][];
    for (int j = 0; j < 5; j++) {
      augmented[j] = Arrays.copyOf(SPECTRA[j], 18);
      augmented[j][12 + j] = weight;
      augmented[j][17] = weight;
    }
    double[][] pixels = pixels();
    double[][] longer =
        Arrays.stream(pixels).map(pixel -> Arrays.copyOf(pixel, 18)).toArray(double[][]::new);
    Arrays.stream(longer).forEach(pixel -> pixel[17] = weight);
    double[][] expected =
        new AbundanceSolver().maxMaterials(most).solve(augmented, longer).abundances();
    AbundanceSolver solver = new AbundanceSolver().option("cover", true);
    Unmixing found = (most < 5 ? solver.maxMaterials(most) : solver).solve(SPECTRA, pixels);
    double error = 0;
    for (int p = 0; p < pixels.length; p++) {
      assertThat(found.abundances()[p])
          .containsExactly(
              Spectra.scaled(expected[p], 1 / Spectra.total(expected[p])), within(1e-8));
      error += Math.pow(Spectra.distance(pixels[p], Spectra.combine(SPECTRA, expected[p])), 2);
    }
    assertThat(found.relativeErrorPercent())
        .isCloseTo(
            100
                * Math.sqrt(
                    error
                        / Arrays.stream(pixels)
                            .mapToDouble(pixel -> Spectra.dot(pixel, pixel))
                            .sum()),
            within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-2, 100, 1e4})
  void aFactorOfAHundredOrTenThousandIsSettled(double factor) {
    AbundanceSolver solver = new AbundanceSolver().option("cover", true).avgMaterials(3);
    Unmixing scaled =
        solver.solve(
            Arrays.stream(SPECTRA)
                .map(spectrum -> Spectra.scaled(spectrum, factor))
                .toArray(double[][]::new),
            pixels());
    assertThat(scaled.abundances()[7])
        .containsExactly(solver.solve(SPECTRA, pixels()).abundances()[7], within(1e-9));
    assertThat(scaled.diagnostics().notices()).singleElement().asString().contains("Multiplying");
  }

  @Test
  void unicodeFormsAndLetterCasesAreOneClass() {
    List<String> labels = List.of("Gr\u00fcn", "Gru\u0308n", "soil", "Soil", "soil");
    Unmixing result = new AbundanceSolver().classes(labels).solve(SPECTRA, pixels());
    assertThat(result.names()).containsExactly("Gr\u00fcn", "soil");
    assertThat(new Mesma().solve(SPECTRA, labels, SPECTRA).classes())
        .containsExactly("Gr\u00fcn", "soil");
  }

  @Test
  void aDarkMaterialThatAnExactFitNeedsIsNoPhantom() {
    double[][] spectra = RandomSpectra.draw(3, 12, 3);
    spectra[2] = Spectra.scaled(spectra[2], 0.2);
    SplittableRandom random = new SplittableRandom(1);
    double[][] pixels = new double[500][];
    Arrays.setAll(pixels, p -> Spectra.combine(spectra, random.doubles(3, 0.2, 0.5).toArray()));
    assertThat(new AbundanceSolver().solve(spectra, pixels).diagnostics().verdict().findings())
        .isEmpty();
  }
}
