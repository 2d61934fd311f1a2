package io.unmix.internal.method.salmon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The distributed selection against Algorithm 4.2 as printed and against a dynamic program. */
class SalmonTest {
  /** Fronts by pixel, dealt into partitions of blocks. */
  private record Partitions(List<List<FrontBlock>> parts) implements FrontSource {
    static Partitions of(double[][] fronts, SplittableRandom random) {
      List<List<FrontBlock>> parts = new ArrayList<>();
      for (int first = 0; first < fronts.length; ) {
        int end = Math.min(fronts.length, first + 1 + random.nextInt(9));
        if (parts.isEmpty() || random.nextBoolean()) {
          parts.add(new ArrayList<>());
        }
        parts
            .get(parts.size() - 1)
            .add(new FrontBlock(first, Spectra.transpose(Arrays.copyOfRange(fronts, first, end))));
        first = end;
      }
      return new Partitions(parts);
    }

    @Override
    public <T extends Serializable> T scan(Scan<T> scan) {
      return parts.stream()
          .map(part -> scan.fold(part.iterator()))
          .reduce(scan::merge)
          .orElseThrow();
    }

    int[] sizes(Selection selection) {
      return parts.stream()
          .flatMap(List::stream)
          .map(selection::sizes)
          .flatMapToInt(Arrays::stream)
          .toArray();
    }
  }

  /**
   * With ties, gains are small multiples of 60, so that every slope is exact and many are equal.
   */
  private static double[][] fronts(SplittableRandom random, int pixels, int depth, boolean ties) {
    double[][] fronts = new double[pixels][depth + 1];
    for (double[] front : fronts) {
      for (int k = depth - 1; k >= 0; k--) {
        front[k] =
            front[k + 1]
                + (ties ? 60 * random.nextInt(3) : Math.max(0, random.nextDouble(-0.2, 1)));
      }
    }
    return fronts;
  }

  private static int[] sequential(double[][] fronts, int budget) {
    int[] sizes = new int[fronts.length];
    for (int left = budget; ; ) {
      int mover = -1;
      int step = 0;
      double steepest = 0;
      for (int p = 0; p < fronts.length; p++) {
        for (int k = 1; k <= left && sizes[p] + k < fronts[p].length; k++) {
          double slope = (fronts[p][sizes[p]] - fronts[p][sizes[p] + k]) / k;
          if (slope > steepest) {
            steepest = slope;
            mover = p;
            step = k;
          }
        }
      }
      if (mover < 0) {
        return sizes;
      }
      sizes[mover] += step;
      left -= step;
    }
  }

  /** By number of nonzeros, the least error with at most that many. */
  private static double[] optimum(double[][] fronts) {
    double[] best = new double[fronts.length * fronts[0].length];
    for (double[] front : fronts) {
      for (int budget = best.length - 1; budget >= 0; budget--) {
        double least = best[budget] + front[0];
        for (int k = 1; k < front.length && k <= budget; k++) {
          least = Math.min(least, best[budget - k] + front[k]);
        }
        best[budget] = least;
      }
    }
    return best;
  }

  private static double error(double[][] fronts, int[] sizes) {
    return IntStream.range(0, sizes.length).mapToDouble(p -> fronts[p][sizes[p]]).sum();
  }

  @Property(tries = 500, seed = "6")
  void aNonzeroBudgetGivesTheSequentialChoice(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 60) int pixels,
      @ForAll @IntRange(min = 1, max = 5) int depth,
      @ForAll boolean ties) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] fronts = fronts(random, pixels, depth, ties);
    Partitions source = Partitions.of(fronts, random);
    int budget = random.nextInt(pixels * depth + 1);
    Selection selection = new Salmon(source, 1 + random.nextInt(5)).withinNonzeros(budget);
    int[] sizes = source.sizes(selection);
    assertThat(sizes).isEqualTo(sequential(fronts, budget));
    if (selection.optimal()) {
      assertThat(error(fronts, sizes)).isCloseTo(optimum(fronts)[budget], within(1e-9));
    }
  }

  @Property(tries = 500, seed = "7")
  void anErrorBudgetIsMetWithTheFewestNonzeros(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 60) int pixels,
      @ForAll @IntRange(min = 1, max = 5) int depth,
      @ForAll boolean ties) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] fronts = fronts(random, pixels, depth, ties);
    Partitions source = Partitions.of(fronts, random);
    double[] best = optimum(fronts);
    double budget = random.nextDouble() * best[0];
    Selection selection = new Salmon(source, 1 + random.nextInt(5)).withinError(budget);
    int[] sizes = source.sizes(selection);
    int fewest =
        IntStream.range(0, best.length).filter(q -> best[q] <= budget).findFirst().orElseThrow();
    assertThat(error(fronts, sizes)).isLessThanOrEqualTo(budget);
    assertThat(Arrays.stream(sizes).sum())
        .isBetween(fewest, selection.optimal() ? fewest : fewest + depth - 1);
  }
}
