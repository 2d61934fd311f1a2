package io.unmix.internal.nnls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.linalg.Spectra;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** NNLS against its optimality conditions. */
class ActiveSetTest {
  @Property(tries = 400, seed = "1")
  void meetsTheKktConditions(
      @ForAll long seed,
      @ForAll Problems.Kind kind,
      @ForAll @IntRange(min = 1, max = 30) int rank,
      @ForAll boolean sumToOne) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    double[][] pixels = Problems.pixels(random, endmembers, 8);
    Dictionary dictionary = Dictionary.of(endmembers, sumToOne);
    Abundances solved = ActiveSet.solve(dictionary, dictionary.correlate(pixels));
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
}
