package io.unmix.internal.method.nnls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.Vectorization;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** NNLS against its optimality conditions. */
class ActiveSetTest {
  @Property(tries = 1200, seed = "1")
  void meetsTheKktConditions(
      @ForAll long seed,
      @ForAll Problems.Kind kind,
      @ForAll @IntRange(min = 1, max = 30) int rank,
      @ForAll boolean sumToOne,
      @ForAll boolean tabulated) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    double[][] pixels = Problems.pixels(random, endmembers, 8);
    Dictionary dictionary = Dictionary.of(endmembers, sumToOne);
    Abundances solved = Abundances.zero(rank, pixels.length);
    PixelSolver solver =
        tabulated
            ? TabulatedPivoting.orActiveSet(dictionary)
            : new ActiveSet(PixelProblem.of(dictionary));
    solver.solveAll(dictionary.correlate(pixels), solved);
    double longest = Arrays.stream(dictionary.norms()).max().orElseThrow();
    for (int p = 0; p < pixels.length; p++) {
      double[] x = solved.pixel(p);
      double[] residual = Spectra.combine(endmembers, x);
      Spectra.addScaled(residual, -1, pixels[p]);
      double[] gradient = Spectra.products(endmembers, residual);
      double multiplier = sumToOne ? Spectra.dot(gradient, x) : 0;
      double scale = Math.pow(Spectra.norm(pixels[p]) + longest, 2);
      for (int j = 0; j < rank; j++) {
        assertThat(x[j]).isNotNegative();
        assertThat(gradient[j] - multiplier)
            .isBetween(-1e-9 * scale, x[j] > 0 ? 1e-9 * scale : Double.MAX_VALUE);
      }
      assertThat(solved.errors()[p])
          .isCloseTo(Spectra.dot(residual, residual), within(1e-9 * scale));
      if (sumToOne) {
        assertThat(Arrays.stream(x).sum()).isCloseTo(1, within(1e-12));
      }
    }
  }

  @Property(tries = 200, seed = "2")
  void pivotingFindsTheSupportOfAnExactMixture(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 14) int rank) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.uniform(random, rank, 40);
    double[] weights = Spectra.clipped(random.doubles(rank, -1, 1).toArray());
    Dictionary dictionary = Dictionary.of(endmembers);
    PixelSolver solver = TabulatedPivoting.orActiveSet(dictionary);
    Abundances solved = Abundances.zero(rank, 1);
    solver.solveAll(
        dictionary.correlate(new double[][] {Spectra.combine(endmembers, weights)}), solved);
    assertThat(solver).isInstanceOf(TabulatedPivoting.class);
    assertThat(solved.values()).containsExactly(weights, within(1e-10));
    assertThat(solved.nonzeros())
        .isEqualTo(Arrays.stream(weights).filter(weight -> weight > 0).count());
  }

  @Property(tries = 200, seed = "3")
  void pivotingHasTheSameBitsWithoutVectors(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 14) int rank,
      @ForAll Problems.Kind kind) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    Dictionary dictionary = Dictionary.of(endmembers);
    Correlations block = dictionary.correlate(Problems.pixels(random, endmembers, 8));
    Abundances vector = Abundances.zero(rank, 8);
    Abundances plain = Abundances.zero(rank, 8);
    TabulatedPivoting.of(Vectorization.chosen().lanes(), dictionary)
        .ifPresent(solver -> solver.solveAll(block, vector));
    TabulatedPivoting.of(Vectorization.plain(), dictionary)
        .ifPresent(solver -> solver.solveAll(block, plain));
    assertThat(vector.values()).isEqualTo(plain.values());
    assertThat(vector.errors()).isEqualTo(plain.errors());
  }

  @Property(tries = 100, seed = "4")
  void pixelsThatPivotTogetherGetTheirOwnSolutions(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 14) int rank,
      @ForAll Problems.Kind kind) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    Dictionary dictionary = Dictionary.of(endmembers);
    Correlations block = dictionary.correlate(Problems.pixels(random, endmembers, 100));
    Abundances alone = Abundances.zero(rank, 100);
    for (int p = 0; p < 100; p++) {
      block.valid()[p] = random.nextInt(5) > 0;
      if (block.valid()[p]) {
        TabulatedPivoting.orActiveSet(dictionary).solve(block, p, alone);
      }
    }
    Abundances together = Abundances.zero(rank, 100);
    TabulatedPivoting.of(Vectorization.chosen().lanes(), dictionary)
        .ifPresent(
            solver -> {
              solver.solveAll(block, together);
              assertThat(together.values()).isEqualTo(alone.values());
              assertThat(together.errors()).isEqualTo(alone.errors());
            });
  }
}
