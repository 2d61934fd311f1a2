package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.BruteForce;
import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DefaultSparsityTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(5, 40, 3);

  private static double[][] pixels() {
    return mixture(50, 30);
  }

  private static double[][] mixture(int side, double snr) {
    SyntheticScene scene = new SyntheticScene(new SceneRecipe(side, side, 3, 1, snr, 1), SPECTRA);
    return IntStream.range(0, side * side)
        .mapToObj(p -> scene.spectrum(p / side, p % side, scene.abundances(p / side, p % side)))
        .toArray(double[][]::new);
  }

  private static double materials(Unmixing result, int from, int to) {
    return Arrays.stream(result.abundances(), from, to)
            .flatMapToDouble(Arrays::stream)
            .filter(x -> x > 0)
            .count()
        / (double) (to - from);
  }

  @Property(tries = 100, seed = "1")
  void itStaysWithinItsRatioAndEmptiesNoPixelThatCanBeFitted(
      @ForAll long seed, @ForAll Problems.Kind kind, @ForAll boolean sumToOne) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] spectra = Problems.endmembers(random, kind, 5);
    double[][] pixels = Problems.pixels(random, spectra, 40);
    Arrays.setAll(pixels, p -> Spectra.scaled(pixels[p], Math.pow(10, random.nextDouble(-3, 3))));
    Unmixing dense =
        new AbundanceSolver()
            .option("endmemberScale", 1)
            .sumToOne(sumToOne)
            .dense(true)
            .solve(spectra, pixels);
    Unmixing sparse =
        new AbundanceSolver()
            .option("endmemberScale", 1)
            .sumToOne(sumToOne)
            .option("sparse", true)
            .solve(spectra, pixels);
    assertThat(sparse.relativeErrorPercent())
        .isLessThanOrEqualTo(1.01 * dense.relativeErrorPercent() + 1e-5);
    assertThat(IntStream.range(0, 40))
        .allMatch(
            p ->
                (Spectra.total(sparse.abundances()[p]) > 0)
                    == (Spectra.total(dense.abundances()[p]) > 0));
  }

  @ParameterizedTest
  @CsvSource({"fractions, true", "sumToOne, true", "cover, true", "factors, '1,1,1,1,1'"})
  void fractionsKeepATraceUnlessSparsityIsAskedFor(String option, String value) {
    Random random = new Random(1);
    double[] clean = Spectra.combine(SPECTRA, new double[] {0.4, 0.3, 0.19, 0.1, 0.01});
    double[][] pixels =
        Stream.generate(
                () ->
                    Arrays.stream(clean)
                        .map(level -> level + 0.004 * random.nextGaussian())
                        .toArray())
            .limit(400)
            .toArray(double[][]::new);
    AbundanceSolver solver = new AbundanceSolver().option(option, value);
    double[][] dense = solver.solve(SPECTRA, pixels).abundances();
    double[][] sparse = solver.option("sparse", true).solve(SPECTRA, pixels).abundances();
    assertThat(Spectra.total(Spectra.column(dense, 4)) / 400).isBetween(0.008, 0.012);
    assertThat(Spectra.total(Spectra.column(sparse, 4)))
        .isLessThan(Spectra.total(Spectra.column(dense, 4)));
  }

  @Test
  void fractionsOfANearlyBlackSpectrumAreRefused() {
    double[][] spectra = {SPECTRA[0], SPECTRA[1], Spectra.scaled(SPECTRA[2], 1e-4)};
    assertThatThrownBy(() -> new AbundanceSolver().fractions(true).solve(spectra, pixels()))
        .hasMessageContaining("needs sumToOne or cover");
  }

  @Test
  void noOtherChoiceHasALowerWeightedError() {
    double[][] pixels = Arrays.copyOf(pixels(), 60);
    Arrays.setAll(pixels, p -> Spectra.scaled(pixels[p], p % 7 == 0 ? 30 : 1));
    double[][] fronts = BruteForce.fronts(SPECTRA, pixels, false);
    double cap =
        8
            * Math.exp(
                Arrays.stream(fronts)
                    .mapToDouble(front -> Math.log(front[5]))
                    .average()
                    .orElseThrow());
    Unmixing result = new AbundanceSolver().solve(SPECTRA, pixels);
    double weighted = 0;
    for (int p = 0; p < pixels.length; p++) {
      double unit = Math.min(cap, fronts[p][5]);
      weighted += Problems.error(SPECTRA, result.abundances()[p], pixels[p]) / unit;
      fronts[p] = Spectra.scaled(fronts[p], 1 / unit);
      fronts[p][0] = Double.POSITIVE_INFINITY;
    }
    assertThat(weighted)
        .isCloseTo(BruteForce.leastError(fronts, (int) result.nonzeros()), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nnomp", "homotopy", "l1", "matrix-nnomp"})
  void aPixelThatNothingFitsKeepsItsError(String solver) {
    double[][] pixels = pixels();
    double before = materials(new AbundanceSolver().solver(solver).solve(SPECTRA, pixels), 1, 2500);
    Arrays.fill(pixels[0], -9999);
    Unmixing after =
        new AbundanceSolver()
            .solver(solver)
            .option("nodata", Double.NaN)
            .option("noScreen", true)
            .solve(SPECTRA, pixels);
    assertThat(materials(after, 1, 2500)).isCloseTo(before, within(0.01 * before));
    assertThat(after.diagnostics().notices()).last().asString().startsWith("1 of 2500");
  }

  @Test
  void shadowKeepsItsMaterialsUnlessTheUserSetsTheBudget() {
    double[][] pixels = pixels();
    double lit = materials(new AbundanceSolver().solve(SPECTRA, pixels), 0, 750);
    double[][] shaded =
        IntStream.range(0, 2500)
            .mapToObj(p -> Spectra.scaled(pixels[p], p < 750 ? 0.05 : 1))
            .toArray(double[][]::new);
    assertThat(materials(new AbundanceSolver().solve(SPECTRA, shaded), 0, 750))
        .isCloseTo(lit, within(0.05 * lit));
    Unmixing limited = new AbundanceSolver().maxError(6).solve(SPECTRA, shaded);
    long empty = Arrays.stream(limited.abundances()).filter(x -> Spectra.total(x) == 0).count();
    assertThat(empty).isPositive();
    assertThat(limited.diagnostics().notices())
        .singleElement()
        .asString()
        .startsWith(empty + " of 2500");
  }

  @Test
  void aSumOfOneIsExactForDarkPixelsOfABrightLibraryWithShade() {
    double[][] library =
        Stream.concat(
                Arrays.stream(SPECTRA).map(s -> Spectra.scaled(s, 1e4)),
                Stream.of(new double[][] {new double[40]}))
            .toArray(double[][]::new);
    double[][] pixels =
        Arrays.stream(mixture(10, 53)).map(p -> Spectra.scaled(p, 0.1)).toArray(double[][]::new);
    double optimum =
        Arrays.stream(BruteForce.fronts(library, pixels, true))
            .mapToDouble(front -> front[6])
            .sum();
    double percent =
        100 * Math.sqrt(optimum / Arrays.stream(pixels).mapToDouble(p -> Spectra.dot(p, p)).sum());
    for (AbundanceSolver solver :
        List.of(new AbundanceSolver().dense(true), new AbundanceSolver().maxMaterials(6))) {
      assertThat(
              solver
                  .sumToOne(true)
                  .option("endmemberScale", 1)
                  .solve(library, pixels)
                  .relativeErrorPercent())
          .isCloseTo(percent, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {30_000, 300_000})
  void aMaterialFarAboveTheNoiseStaysWhereNoAbundanceIsSmall(int count) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] spectra = RandomSpectra.draw(3, 7, 3);
    double[][] pixels = new double[count][];
    for (int p = 0; p < count; p++) {
      double[] truth = random.doubles(3, 0.2, 1).toArray();
      truth[0] = p % 1000 == 0 ? 0.02 : truth[0];
      pixels[p] = Spectra.combine(spectra, truth);
      Spectra.addScaled(pixels[p], 5e-4, random.doubles(7, -1, 1).toArray());
    }
    double least = new AbundanceSolver().dense(true).solve(spectra, pixels).relativeErrorPercent();
    assertThat(
            materials(
                new AbundanceSolver().maxError(1.01 * least).solve(spectra, pixels), 0, count))
        .isLessThan(3);
    assertThat(materials(new AbundanceSolver().solve(spectra, pixels), 0, count)).isEqualTo(3);
  }
}
