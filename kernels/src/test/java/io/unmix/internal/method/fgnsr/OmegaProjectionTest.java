package io.unmix.internal.method.fgnsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The projection on Omega against the condition that characterizes a projection. */
class OmegaProjectionTest {
  @Property(tries = 1000, seed = "8")
  void noFeasibleDirectionComesCloser(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int length) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] weights = random.doubles(length, -0.3, 3).map(w -> Math.max(0, w)).toArray();
    int own = random.nextInt(length);
    weights[own] = random.nextDouble(0.05, 3);
    double[] point = Spectra.scaled(Problems.gaussian(random, length), random.nextDouble(0.1, 2));
    double[] z = point.clone();
    new OmegaProjection(weights).project(z, own);

    assertThat(z[own]).isBetween(0.0, 1.0);
    double[] away = point.clone();
    Spectra.addScaled(away, -1, z);
    // The set is a polytope, so the largest product of a feasible row with 'away' is at a vertex.
    double atFullDiagonal = away[own];
    for (int j = 0; j < length; j++) {
      assertThat(z[j]).isBetween(0.0, z[own] * weights[j] / weights[own] + 1e-12);
      atFullDiagonal += j == own ? 0 : Math.max(0, away[j]) * weights[j] / weights[own];
    }
    assertThat(Math.max(0, atFullDiagonal)).isCloseTo(Spectra.dot(away, z), within(1e-9));
  }
}
