package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.diagnostics.Accuracy;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ground is made of variants of three classes, none of which is in the library. */
class HeldOutSpectraTest {
  private static final int BANDS = 20;
  private static final List<String> CLASSES =
      IntStream.range(0, 30).mapToObj(j -> "abc".substring(j % 3, j % 3 + 1)).toList();

  private final Random random = new Random(4);
  private double[][] means = RandomSpectra.draw(3, BANDS, 7);
  private double[][] library;
  private double[][] truth;
  private double[][] pixels;

  private void draw(double variation) {
    library = new double[CLASSES.size()][];
    Arrays.setAll(library, j -> variant(j % 3, variation));
    truth = new double[1000][];
    pixels = new double[truth.length][BANDS];
    for (int p = 0; p < truth.length; p++) {
      double[] weights = random.doubles(3).map(value -> Math.pow(value, 3)).toArray();
      truth[p] = Spectra.scaled(weights, 1 / Spectra.total(weights));
      Arrays.setAll(pixels[p], band -> 0.003 * random.nextGaussian());
      for (int c = 0; c < 3; c++) {
        Spectra.addScaled(pixels[p], truth[p][c], variant(c, variation));
      }
    }
  }

  private double[] variant(int own, double variation) {
    double[] terms = IntStream.range(0, 5).mapToDouble(k -> random.nextGaussian()).toArray();
    return IntStream.range(0, BANDS)
        .mapToDouble(
            band ->
                IntStream.range(0, terms.length)
                    .mapToDouble(k -> terms[k] * Math.cos(k * Math.PI * band / BANDS))
                    .reduce(means[own][band], (value, term) -> value * Math.exp(variation * term)))
        .toArray();
  }

  private static AbundanceSolver solver(String option) {
    return new AbundanceSolver().classes(CLASSES).uncertainty(true).option(option, true);
  }

  private double rmse(double[][] mapped) {
    double[] misses = new double[truth.length];
    Arrays.setAll(misses, p -> Spectra.distance(truth[p], mapped[p]));
    return Spectra.norm(misses) / Math.sqrt(3.0 * truth.length);
  }

  /** The share of the true abundances, in some unit, that nominal 90% intervals hold. */
  private double covered(Unmixing result, double unit) {
    return IntStream.range(0, 3 * truth.length)
            .filter(
                i ->
                    Math.abs(result.abundances()[i / 3][i % 3] - unit * truth[i / 3][i % 3])
                        <= 1.645 * result.uncertainty()[i / 3][i % 3])
            .count()
        / (3.0 * truth.length);
  }

  @ParameterizedTest
  @CsvSource({"0.03, cover", "0.1, cover", "0.1, fractions", "0.1, sumToOne"})
  void theExpectedErrorIsNearTheRealOneAndTheIntervalsCover(double variation, String option) {
    draw(variation);
    Unmixing result = solver(option).solve(library, pixels);
    Accuracy accuracy = result.diagnostics().accuracy();
    assertThat(accuracy.source()).isEqualTo("library");
    assertThat(accuracy.materials()).extracting(own -> own.name()).containsExactly("a", "b", "c");
    assertThat(accuracy.rmse() / rmse(result.abundances())).isBetween(0.5, 1.3);
    double[] mean = Spectra.mean(truth);
    assertThat(accuracy.constantRmse() / rmse(Spectra.map(truth, row -> mean))).isBetween(0.8, 1.1);
    assertThat(covered(result, 1)).isBetween(0.85, 0.98);
  }

  @Test
  void abundancesThatAreNoFractionsGetDeviationsInTheirOwnUnitAndNoAccuracy() {
    draw(0.1);
    Unmixing result =
        solver("dense").solve(library, Spectra.map(pixels, pixel -> Spectra.scaled(pixel, 3)));
    assertThat(result.diagnostics().accuracy()).isNull();
    assertThat(covered(result, 3)).isBetween(0.85, 0.98);
  }

  @Test
  void classesThatAreAlikeAreNoBetterThanAConstant() {
    means = new double[][] {means[0], means[0], means[0]};
    draw(0.1);
    Verdict verdict = solver("cover").solve(library, pixels).diagnostics().verdict();
    assertThat(verdict.level()).isEqualTo("doubtful");
    assertThat(verdict.findings())
        .extracting(own -> own.code())
        .contains("no-better-than-constant");
  }

  @Test
  void copiesOfOneSpectrumAndAFewPixelsTellNoAccuracy() {
    draw(0.1);
    assertThat(solver("cover").solve(library, Arrays.copyOf(pixels, 19)).diagnostics().accuracy())
        .isNull();
    IntStream.range(0, 10).forEach(j -> library[3 * j + 2] = library[2]);
    Unmixing result = solver("cover").solve(library, pixels);
    assertThat(result.diagnostics().accuracy()).isNull();
    assertThat(result.diagnostics().notices()).anyMatch(text -> text.contains("has one of 'c'"));
    assertThat(result.diagnostics().warnings()).anyMatch(text -> text.contains("spectrum of 'c'"));
  }

  @Test
  void aModelGivesOnePixelTheDeviationsThatItHadAmongAll() {
    draw(0.1);
    Unmixing all = solver("cover").solve(library, pixels);
    assertThat(all.model().apply(new double[][] {pixels[5]}).uncertainty()[0])
        .containsExactly(all.uncertainty()[5], within(1e-9));
  }
}
