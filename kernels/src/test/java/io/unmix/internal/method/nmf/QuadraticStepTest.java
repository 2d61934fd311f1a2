package io.unmix.internal.method.nmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class QuadraticStepTest {
  private static final SgmOptions PLAIN =
      new SgmOptions(Cost.FROBENIUS, true, false, 0, Roughness.FIRST, 0);

  private static double[][] uniform(SplittableRandom random, int rows, int length, double scale) {
    double[][] values = new double[rows][];
    Arrays.setAll(values, i -> Spectra.scaled(random.doubles(length).toArray(), scale));
    return values;
  }

  @Property(tries = 100, seed = "1")
  void itTakesTheStepsOfTheGeneralSearchAndLeavesAZeroPixelAlone(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int rank = random.nextInt(1, 7);
    double scale = Math.pow(10, random.nextInt(-6, 7));
    Factor factor = Factor.first(uniform(random, rank, 12, 1), 0);
    double[][] pixels = uniform(random, 20, 12, scale);
    double[][] expected = uniform(random, 20, rank, scale * random.nextDouble(0.01, 2));
    Arrays.fill(pixels[0], 0);
    Arrays.fill(expected[0], 0);
    double[][] abundances = Spectra.transpose(expected);
    double[] energies = new double[20];
    double[][] products = Planes.project(factor.spectra(), Spectra.transpose(pixels), 20, energies);

    double cost = QuadraticStep.take(factor.gram(), products, energies, abundances);

    double residuals = 0;
    for (int p = 1; p < 20; p++) {
      PixelCost.Frobenius one = new PixelCost.Frobenius(factor);
      System.arraycopy(Spectra.column(products, p), 0, one.products, 0, rank);
      one.energy = energies[p];
      new SplitStep(PLAIN, rank, rank).take(one, expected[p], 1);
      double[] found = Spectra.column(abundances, p);
      assertThat(found).containsExactly(expected[p], within(1e-6 * scale));
      residuals +=
          Math.pow(Spectra.distance(pixels[p], Spectra.combine(factor.spectra(), found)), 2);
    }
    assertThat(Spectra.column(abundances, 0)).containsOnly(0);
    assertThat(cost).isCloseTo(residuals / 2, within(1e-10 * residuals));
  }
}
