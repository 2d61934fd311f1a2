package io.unmix.internal.method.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.unmix.internal.fixtures.BruteForce;
import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Every solver of fronts against brute force. */
class FrontsTest {
  private static final Lanes LANES = Vectorization.chosen().lanes();

  /** The documented precision: in a residual's norm, as a share of the pixel's. */
  private static final double PRECISION = 1e-6;

  @Property(tries = 1000, seed = "2")
  void bothExactSearchesMatchBruteForce(
      @ForAll long seed,
      @ForAll Problems.Kind kind,
      @ForAll @IntRange(min = 1, max = 9) int rank,
      @ForAll boolean sumToOne) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    double[][] pixels = Problems.pixels(random, endmembers, 37);
    double libraryScale = Math.pow(10, random.nextDouble(-4, 4));
    double imageScale =
        random.nextBoolean() ? libraryScale : Math.pow(10, random.nextDouble(-4, 4));
    Arrays.setAll(endmembers, j -> Spectra.scaled(endmembers[j], libraryScale));
    Arrays.setAll(pixels, p -> Spectra.scaled(pixels[p], imageScale));
    Dictionary dictionary = Dictionary.of(endmembers, sumToOne);
    int max = random.nextBoolean() ? rank : 1 + random.nextInt(rank);
    SizeRange sizes = new SizeRange(random.nextBoolean() ? 1 : max, max);
    double[][] best = BruteForce.fronts(endmembers, pixels, sumToOne);
    Correlations block = dictionary.correlate(pixels);
    for (FrontSolver solver :
        List.of(
            Arborescent.walk(LANES, dictionary, sizes),
            new BranchAndBound(dictionary, sizes, Long.MAX_VALUE))) {
      Fronts fronts = solver.solve(block);
      assertThat(fronts.unproven()).isZero();
      for (int size = sizes.min(); size <= max; size++) {
        int limit = size;
        Abundances solved = fronts.abundances(dictionary, block, pixel -> limit);
        for (int p = 0; p < pixels.length; p++) {
          // Under a sum of one, a dark pixel can be far from every endmember.
          double tolerance =
              PRECISION * Math.sqrt(Math.max(block.energies()[p], best[p][1]))
                  + 1e-14 * libraryScale;
          assertThat(Math.sqrt(fronts.errors()[Math.min(size, fronts.depth())][p]))
              .as("front of %s", solver)
              .isCloseTo(Math.sqrt(best[p][size]), within(tolerance));
          assertThat(Math.sqrt(Problems.error(endmembers, solved.pixel(p), pixels[p])))
              .as("abundances of %s", solver)
              .isCloseTo(Math.sqrt(best[p][size]), within(tolerance));
          assertThat(Arrays.stream(solved.pixel(p)).filter(x -> x != 0).count())
              .isLessThanOrEqualTo(size);
        }
      }
    }
  }

  @Property(tries = 200, seed = "3")
  void nnompStartsWithTheBestAtomAndEndsAtNnls(
      @ForAll long seed, @ForAll Problems.Kind kind, @ForAll @IntRange(min = 1, max = 7) int rank) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    double[][] pixels = Problems.pixels(random, endmembers, 10);
    Dictionary dictionary = Dictionary.of(endmembers);
    double[][] errors =
        new Nnomp(dictionary, new SizeRange(1, rank)).solve(dictionary.correlate(pixels)).errors();
    double[][] best = BruteForce.fronts(endmembers, pixels, false);
    for (int p = 0; p < pixels.length; p++) {
      double tolerance = 1e-8 * (1 + best[p][0]);
      assertThat(errors[Math.min(1, errors.length - 1)][p])
          .isCloseTo(best[p][1], within(tolerance));
      assertThat(errors[errors.length - 1][p]).isCloseTo(best[p][rank], within(tolerance));
      for (int size = 0; size < errors.length; size++) {
        assertThat(errors[size][p]).isGreaterThanOrEqualTo(best[p][size] - tolerance);
      }
    }
  }

  @Property(tries = 300, seed = "6")
  void swapFrontsAreTrueAndLieBetweenTheOptimumAndNnomp(
      @ForAll long seed,
      @ForAll Problems.Kind kind,
      @ForAll @IntRange(min = 1, max = 9) int rank,
      @ForAll boolean sumToOne) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    double[][] pixels = Problems.pixels(random, endmembers, 10);
    Dictionary dictionary = Dictionary.of(endmembers, sumToOne);
    Correlations block = dictionary.correlate(pixels);
    SizeRange sizes = new SizeRange(1, rank);
    Fronts swap = new SwapFronts(dictionary, sizes).solve(block);
    Fronts greedy = new Nnomp(dictionary, sizes).solve(block);
    double[][] best = BruteForce.fronts(endmembers, pixels, sumToOne);
    for (int size = 1; size <= rank; size++) {
      int limit = size;
      Abundances solved = swap.abundances(dictionary, block, pixel -> limit);
      for (int p = 0; p < pixels.length; p++) {
        double tolerance = 1e-10 * (1 + block.energies()[p] + best[p][1]);
        assertThat(swap.errors()[Math.min(size, swap.depth())][p])
            .isBetween(
                best[p][size] - tolerance,
                greedy.errors()[Math.min(size, greedy.depth())][p] + tolerance)
            .isCloseTo(Problems.error(endmembers, solved.pixel(p), pixels[p]), within(tolerance));
      }
    }
  }

  @Property(tries = 150, seed = "4")
  void vectorAndPlainKernelsAgreeToTheBit(
      @ForAll long seed,
      @ForAll Problems.Kind kind,
      @ForAll @IntRange(min = 1, max = 10) int rank,
      @ForAll @IntRange(min = 2, max = 300) int count) {
    assumeTrue(LANES.vectorBits() > 0, "this JVM has no vector kernels");
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    double[][] planes = Spectra.transpose(Problems.pixels(random, endmembers, count));
    boolean[] valid = new boolean[count];
    Arrays.fill(valid, true);
    Dictionary dictionary = Dictionary.of(endmembers, random.nextBoolean());
    List<double[][]> results = new ArrayList<>();
    for (Lanes lanes : List.of(LANES, Vectorization.plain())) {
      Correlations block = dictionary.correlate(planes, valid);
      Fronts fronts = Arborescent.walk(lanes, dictionary, new SizeRange(1, rank)).solve(block);
      results.add(fronts.errors());
      results.add(
          new double[][] {fronts.abundances(dictionary, block, p -> 1 + p % rank).values()});
    }
    assertThat(results.get(0)).isDeepEqualTo(results.get(2));
    assertThat(results.get(1)).isDeepEqualTo(results.get(3));
  }

  @Test
  void aSearchAtItsNodeLimitKeepsItsBestAndSaysSo() {
    SplittableRandom random = new SplittableRandom(5);
    double[][] endmembers = Problems.uniform(random, 24, 40);
    Dictionary dictionary = Dictionary.of(endmembers);
    Correlations block = dictionary.correlate(Problems.pixels(random, endmembers, 10));
    SizeRange sizes = new SizeRange(6, 6);
    Fronts limited = new BranchAndBound(dictionary, sizes, 3).solve(block);
    Fronts greedy = new Nnomp(dictionary, sizes).solve(block);
    assertThat(limited.unproven()).isEqualTo(8);
    for (int p = 0; p < block.pixels(); p++) {
      assertThat(limited.errors()[6][p]).isLessThanOrEqualTo(greedy.errors()[6][p]);
    }
  }
}
