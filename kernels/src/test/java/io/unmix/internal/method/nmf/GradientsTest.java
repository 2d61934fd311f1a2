package io.unmix.internal.method.nmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.ArrayPixels;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Split gradients against finite differences of the costs, as defined on the whole matrices. */
class GradientsTest {
  private static void check(SplitObjective objective, double[] x, ToDoubleFunction<double[]> cost) {
    double[] pull = new double[x.length];
    double[] push = new double[x.length];
    objective.split(x, pull, push);
    for (int i = 0; i < x.length; i++) {
      double[] above = x.clone();
      double[] below = x.clone();
      above[i] += 1e-6;
      below[i] -= 1e-6;
      assertThat(Math.min(pull[i], push[i])).isNotNegative();
      assertThat(push[i] - pull[i])
          .isCloseTo((cost.applyAsDouble(above) - cost.applyAsDouble(below)) / 2e-6, within(1e-5))
          .isCloseTo((objective.value(above) - objective.value(below)) / 2e-6, within(1e-5));
    }
  }

  private static double misfit(Cost cost, double[][] spectra, double[] h, double[] pixel) {
    double[] model = Spectra.combine(spectra, h);
    return IntStream.range(0, pixel.length)
        .mapToDouble(
            b ->
                cost == Cost.KL
                    ? pixel[b] * Math.log(pixel[b] / model[b]) - pixel[b] + model[b]
                    : Math.pow(pixel[b] - model[b], 2) / 2)
        .sum();
  }

  private static double roughness(Roughness kind, double[] w) {
    return IntStream.range(
            kind == Roughness.CONSTANT ? 0 : 1, w.length - (kind == Roughness.SECOND ? 1 : 0))
        .mapToDouble(
            i ->
                w[i]
                    - switch (kind) {
                      case CONSTANT -> Spectra.total(w) / w.length;
                      case FIRST -> w[i - 1];
                      case SECOND -> (w[i - 1] + w[i + 1]) / 2;
                    })
        .map(difference -> difference * difference / 2)
        .sum();
  }

  @Property(tries = 20, seed = "1")
  void ofTheAbundances(@ForAll long seed, @ForAll Cost kind) {
    SplittableRandom random = new SplittableRandom(seed);
    Factor factor = Factor.first(Problems.uniform(random, 3, 7), 0);
    double[] pixel = random.doubles(7, 0.1, 1).toArray();
    PixelCost.Frobenius frobenius = new PixelCost.Frobenius(factor);
    Arrays.setAll(frobenius.products, j -> Spectra.dot(factor.spectra()[j], pixel));
    PixelCost.KullbackLeibler divergence = new PixelCost.KullbackLeibler(factor);
    System.arraycopy(pixel, 0, divergence.pixel, 0, 7);
    PixelCost cost = kind == Cost.KL ? divergence : frobenius;
    cost.weigh(0.3, 1, factor.firstSum());
    check(
        cost,
        random.doubles(3, 0.1, 1).toArray(),
        h ->
            misfit(kind, factor.spectra(), h, pixel)
                + 0.3 * Math.pow(Spectra.dot(h, h) - Math.pow(Spectra.total(h), 2), 2) / 2);
  }

  @Property(tries = 30, seed = "2")
  void ofTheSpectra(@ForAll long seed, @ForAll Cost kind, @ForAll Roughness roughness) {
    SplittableRandom random = new SplittableRandom(seed);
    SgmOptions options = new SgmOptions(kind, true, false, 0.4, roughness, 0);
    double[][] pixels = Problems.uniform(random, 5, 7);
    Method method = new SplitGradient(options);
    AbundanceStore store = AbundanceStore.inMemory();
    Alternation run =
        new Alternation(
            method,
            ArrayPixels.of(pixels).blocks(),
            store,
            Factor.first(Problems.uniform(random, 3, 7), 0));
    double[][] h = Spectra.transpose(store.get(run.sums().keys.get(0L)).get(0));
    double weight = 0.4 * run.sums().scale / (3 * run.factor().firstEnergy());
    ToDoubleFunction<double[]> cost =
        x -> {
          double[][] spectra = Products.unflatten(x, 3, 7);
          return IntStream.range(0, 5)
                  .mapToDouble(p -> misfit(kind, spectra, h[p], pixels[p]))
                  .sum()
              + weight * Arrays.stream(spectra).mapToDouble(w -> roughness(roughness, w)).sum();
        };
    double[] x = Products.flatten(run.factor().spectra(), 0, 3);
    assertThat(run.cost()).isCloseTo(cost.applyAsDouble(x), within(1e-10));
    check(new SpectraCost(options, run.factor(), run.sums()), x, cost);
  }
}
