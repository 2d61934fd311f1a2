package io.unmix.internal.method.minvolume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LikelihoodTest {
  @Property(tries = 30, seed = "1")
  void theGradientIsThatOfFiniteDifferences(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 6) int rank) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] abundances =
        Stream.generate(() -> random.doubles(50, -0.3, 0.8).toArray())
            .limit(rank)
            .toArray(double[][]::new);
    double[][] noise =
        Stream.generate(() -> random.doubles(rank, -0.03, 0.03).toArray())
            .limit(rank)
            .toArray(double[][]::new);
    Likelihood likelihood =
        new Likelihood(abundances, random.doubles(50, 0.5, 2).toArray(), Spectra.gram(noise));
    double[] at = random.doubles(rank * rank, -0.05, 0.05).toArray();
    double[] gradient = likelihood.gradient(at);
    for (int i = 0; i < at.length; i++) {
      double[] up = at.clone();
      double[] down = at.clone();
      up[i] += 1e-7;
      down[i] -= 1e-7;
      assertThat((likelihood.value(up) - likelihood.value(down)) / 2e-7)
          .isCloseTo(gradient[i], within(1e-4 * Spectra.norm(gradient)));
    }
  }
}
