package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.examples.ArraysExample;
import io.unmix.internal.fixtures.BruteForce;
import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AbundanceSolverTest {
  @Test
  void theDiagnosticsTellOfAFallbackAndOfAnUnprovenSelection() {
    double[][] many = RandomSpectra.draw(150, 60, 1);
    double[][] pixels = {Spectra.combine(many, Spectra.filled(150, 0.01))};
    Diagnostics fallback = new AbundanceSolver().maxMaterials(9).solve(many, pixels).diagnostics();
    assertThat(fallback.solver()).isEqualTo("swap");
    assertThat(fallback.exact()).isFalse();
    assertThat(fallback.notices()).last().asString().contains("would take too long");
    // The two spectra nearly cancel, so the front's first step adds both.
    Diagnostics step =
        new AbundanceSolver()
            .avgMaterials(1)
            .solve(new double[][] {{1, 0.1}, {-1, 0.1}}, new double[][] {{0, 1}})
            .diagnostics();
    assertThat(step)
        .usingRecursiveComparison()
        .ignoringFields("verdict")
        .isEqualTo(Diagnostics.of("arborescent", true, 0, false, List.of()));
  }

  /** The generated problems have pixels of zeros. */
  private static AbundanceSolver asGiven() {
    return new AbundanceSolver().option("nodata", Double.NaN).option("noScreen", true);
  }

  @Property(tries = 60, seed = "1")
  void everySolverReportsItsTrueErrorAndKeepsItsBudget(
      @ForAll long seed, @ForAll Problems.Kind kind) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] spectra = Problems.endmembers(random, kind, 6);
    double[][] pixels = Problems.pixels(random, spectra, 30);
    double energy = Arrays.stream(pixels).mapToDouble(pixel -> Spectra.dot(pixel, pixel)).sum();
    double[][] fronts = BruteForce.fronts(spectra, pixels, false);
    for (String solver : List.of("swap", "nnomp", "homotopy", "l1", "matrix-nnomp")) {
      Unmixing result = asGiven().solver(solver).avgMaterials(1.5).solve(spectra, pixels);
      double error =
          IntStream.range(0, 30)
              .mapToDouble(p -> Problems.error(spectra, result.abundances()[p], pixels[p]))
              .sum();
      assertThat(result.nonzeros()).as(solver).isLessThanOrEqualTo(45);
      assertThat(result.exact()).isFalse();
      assertThat(result.relativeErrorPercent())
          .as(solver)
          .isCloseTo(100 * Math.sqrt(error / energy), within(1e-4))
          .isGreaterThan(
              100 * Math.sqrt(BruteForce.leastError(fronts, (int) result.nonzeros()) / energy)
                  - 1e-4);
    }
  }

  @Property(tries = 60, seed = "2")
  void everyPathEndsAtPlainNnls(@ForAll long seed, @ForAll Problems.Kind kind) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] spectra = Problems.endmembers(random, kind, 6);
    double[][] pixels = Problems.pixels(random, spectra, 12);
    double dense = new AbundanceSolver().dense(true).solve(spectra, pixels).relativeErrorPercent();
    assertThat(
            new AbundanceSolver()
                .solver("homotopy")
                .maxMaterials(6)
                .solve(spectra, pixels)
                .relativeErrorPercent())
        .isCloseTo(dense, within(1e-4));
    assertThat(
            new AbundanceSolver()
                .solver("l1")
                .penalty(0)
                .solve(spectra, pixels)
                .relativeErrorPercent())
        .isCloseTo(dense, within(1e-4));
  }

  @Property(tries = 40, seed = "3")
  void gradientSolversAgreeWithTheActiveSet(
      @ForAll long seed, @ForAll Problems.Kind kind, @ForAll boolean sumToOne) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] spectra = Problems.endmembers(random, kind, 5);
    double[][] pixels = Problems.pixels(random, spectra, 8);
    double dense =
        new AbundanceSolver()
            .option("endmemberScale", 1)
            .dense(true)
            .sumToOne(sumToOne)
            .solve(spectra, pixels)
            .relativeErrorPercent();
    for (String solver : List.of("anti-lopsided", "accelerated-anti-lopsided")) {
      Unmixing result =
          new AbundanceSolver()
              .option("endmemberScale", 1)
              .solver(solver)
              .sumToOne(sumToOne)
              .solve(spectra, pixels);
      assertThat(result.relativeErrorPercent())
          .as(solver)
          .isCloseTo(dense, within(result.converged() ? 0.01 : 0.1));
    }
  }

  /** A penalty on the sum is a shift of the pixel, so brute force finds the penalized support. */
  @Property(tries = 50, seed = "4")
  void thePenalizedSupportIsOptimal(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] spectra = Problems.endmembers(random, Problems.Kind.UNIFORM, 5);
    Arrays.setAll(spectra, j -> Spectra.scaled(spectra[j], 1 / Spectra.total(spectra[j])));
    double[] pixel = Problems.pixels(random, spectra, 3)[2];
    double penalty = random.nextDouble(0.05);
    double[] shifted = Arrays.stream(pixel).map(value -> value - penalty).toArray();
    double[] found =
        new AbundanceSolver()
            .solver("l1")
            .penalty(penalty)
            .solve(spectra, new double[][] {pixel})
            .abundances()[0];
    double[] optimal = new Nnls(Spectra.transpose(spectra)).solve(shifted).x();
    double[][] support =
        IntStream.range(0, 5)
            .mapToObj(j -> Spectra.scaled(spectra[j], optimal[j] > 0 ? 1 : 0))
            .toArray(double[][]::new);
    assertThat(Problems.error(spectra, found, pixel))
        .isCloseTo(BruteForce.fronts(support, new double[][] {pixel}, false)[0][5], within(1e-10));
  }

  @Test
  void matrixNnompIsTheSequentialAlgorithm() {
    SplittableRandom random = new SplittableRandom(5);
    double[][] atoms =
        Stream.generate(() -> Spectra.unit(Problems.gaussian(random, 40)))
            .limit(6)
            .toArray(double[][]::new);
    double[][] pixels = Problems.pixels(random, atoms, 20);
    double[][] supports = new double[20][6];
    double[][] x = new double[20][6];
    for (int step = 0; step < 30; step++) {
      double[] slopes =
          IntStream.range(0, 120)
              .mapToDouble(
                  i ->
                      Spectra.dot(atoms[i % 6], pixels[i / 6])
                          - Spectra.dot(atoms[i % 6], Spectra.combine(atoms, x[i / 6])))
              .toArray();
      int p = Spectra.argmax(slopes) / 6;
      supports[p][Spectra.argmax(slopes) % 6] = 1;
      x[p] =
          new Nnls(
                  Spectra.transpose(
                      IntStream.range(0, 6)
                          .mapToObj(j -> Spectra.scaled(atoms[j], supports[p][j]))
                          .toArray(double[][]::new)))
              .solve(pixels[p])
              .x();
    }
    double[][] found =
        asGiven().solver("matrix-nnomp").avgMaterials(1.5).solve(atoms, pixels).abundances();
    assertThat(Products.flatten(found, 0, 20))
        .containsExactly(Products.flatten(x, 0, 20), within(1e-9));
  }

  @Test
  void pixelsAtTheNodeLimitKeepASolution() {
    SplittableRandom random = new SplittableRandom(6);
    double[][] spectra = Problems.uniform(random, 60, 40);
    double[][] pixels = Problems.pixels(random, spectra, 10);
    Unmixing limited =
        new AbundanceSolver()
            .solver("arborescent")
            .maxMaterials(5)
            .nodeLimit(3)
            .solve(spectra, pixels);
    assertThat(limited.exact()).isFalse();
    assertThat(limited.relativeErrorPercent())
        .isLessThanOrEqualTo(
            new AbundanceSolver()
                .solver("nnomp")
                .maxMaterials(5)
                .solve(spectra, pixels)
                .relativeErrorPercent());
  }

  @Test
  void theExampleRuns() {
    assertThat(ArraysExample.run().abundances()[3])
        .containsExactly(new double[] {0.5, 0.5, 0}, within(1e-9));
  }
}
