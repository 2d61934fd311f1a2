package io.unmix.internal.math.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The assignment against all permutations. */
class MatchingTest {
  private static double least(double[][] reference, double[][] found, int row, int taken) {
    if (row == reference.length) {
      return 0;
    }
    return IntStream.range(0, found.length)
        .filter(j -> (taken >> j & 1) == 0)
        .mapToDouble(
            j ->
                Spectra.angle(reference[row], found[j])
                    + least(reference, found, row + 1, taken | 1 << j))
        .min()
        .orElseThrow();
  }

  @Property(tries = 100, seed = "9")
  void findsTheLeastSumOfAngles(@ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int count) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] reference = Problems.uniform(random, count, 4);
    double[][] found = Problems.uniform(random, count + random.nextInt(2), 4);
    assertThat(Matching.of(reference, found).meanAngle() * count)
        .isCloseTo(least(reference, found, 0, 0), within(1e-9));
  }
}
