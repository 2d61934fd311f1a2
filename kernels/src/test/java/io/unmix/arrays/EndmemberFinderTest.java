package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.error.BadInputException;
import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EndmemberFinderTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(4, 30, 2);

  private static double[][] pixels(double snr) {
    SyntheticScene scene = new SyntheticScene(new SceneRecipe(60, 60, 2, 1, snr, 1), SPECTRA);
    double[][] pixels =
        IntStream.range(0, 3600)
            .mapToObj(p -> scene.spectrum(p / 60, p % 60, scene.abundances(p / 60, p % 60)))
            .toArray(double[][]::new);
    pixels[0] = new double[30];
    pixels[1] = Spectra.filled(30, Double.NaN);
    return pixels;
  }

  @ParameterizedTest
  @CsvSource({
    "fgnsr, centroids",
    "archetypal, centroids",
    "spa, pixels",
    "spa, centroids",
    "vca, pixels",
    "vca, centroids",
    "snpa, pixels",
    "snpa, centroids",
    "xray, pixels",
    "xray, centroids",
    "h2nmf, pixels",
    "h2nmf, centroids",
    "sspa, pixels",
    "svca, pixels",
    "alls, pixels"
  })
  void everyExtractorFindsTheSpectraOnTheirScale(String extractor, String candidates) {
    double[][] found =
        new EndmemberFinder().rank(4).extractor(extractor).candidates(candidates).find(pixels(50));
    int[] partners = Matching.of(SPECTRA, found).partners();
    assertThat(IntStream.range(0, 4))
        .allMatch(
            j ->
                Spectra.distance(SPECTRA[j], found[partners[j]])
                    < (extractor.equals("h2nmf") ? 0.12 : 0.03) * Spectra.norm(SPECTRA[j]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fgnsr", "spa", "vca", "snpa", "xray", "h2nmf", "sspa"})
  void aRankBeyondTheDistinctSpectraIsRefused(String extractor) {
    double[][] pixels =
        IntStream.range(0, 500).mapToObj(p -> SPECTRA[p % 3]).toArray(double[][]::new);
    assertThatThrownBy(() -> new EndmemberFinder().rank(4).extractor(extractor).find(pixels))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("only 3");
  }

  @Test
  void moreTrialsNeverFitWorse() {
    double[][] pixels = pixels(20);
    double[] errors =
        IntStream.of(1, 3, 20)
            .mapToDouble(
                trials ->
                    new AbundanceSolver()
                        .dense(true)
                        .solve(
                            new EndmemberFinder()
                                .rank(4)
                                .extractor("svca")
                                .smoothing(5)
                                .trials(trials)
                                .find(pixels),
                            pixels)
                        .relativeErrorPercent())
            .toArray();
    assertThat(errors[2]).isLessThanOrEqualTo(errors[1]).isLessThan(errors[0]);
  }

  @Test
  void anotherExtractorsSettingIsRefused() {
    assertThatThrownBy(() -> new EndmemberFinder().extractor("spa").trials(3).find(SPECTRA))
        .hasMessageContaining("vca or svca or alls");
  }

  @Test
  void smoothingFollowsTheValidPixels() {
    double[][] valid = Spectra.spread(pixels(50), 200);
    double[][] pixels =
        IntStream.range(0, 50_000)
            .mapToObj(p -> p < 200 ? valid[p] : new double[30])
            .toArray(double[][]::new);
    assertThat(
            Matching.of(SPECTRA, new EndmemberFinder().rank(4).extractor("sspa").find(pixels))
                .meanAngle())
        .isLessThan(1);
    assertThatThrownBy(
            () -> new EndmemberFinder().rank(4).extractor("sspa").smoothing(150).find(pixels))
        .hasMessageContaining("over half");
  }

  @Test
  void theRankOfVeryLongSpectraIsEstimated() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] spectra = Problems.uniform(random, 3, 16_000);
    assertThat(
            new EndmemberFinder()
                .find(
                    Stream.generate(() -> Spectra.combine(spectra, random.doubles(3).toArray()))
                        .limit(20)
                        .toArray(double[][]::new)))
        .hasNumberOfRows(3);
  }
}
