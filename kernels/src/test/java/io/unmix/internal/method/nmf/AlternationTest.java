package io.unmix.internal.method.nmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.ArrayPixels;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AlternationTest {
  private static Alternation start(
      Method method, SplittableRandom random, double[][] pixels, int rank) {
    return new Alternation(
        method,
        ArrayPixels.of(pixels).blocks(),
        AbundanceStore.inMemory(),
        Factor.first(method.feasible(new double[rank][pixels[0].length], rank, random), 0));
  }

  /** With a zero pixel, a negative one and some negative values. */
  private static double[][] pixels(SplittableRandom random) {
    return Problems.pixels(random, Problems.uniform(random, 3, 17), 14);
  }

  @Property(tries = 120, seed = "1")
  void sgmKeepsItsConstraintsAndArmijoDescends(
      @ForAll long seed,
      @ForAll Cost cost,
      @ForAll boolean armijo,
      @ForAll boolean flux,
      @ForAll Roughness roughness) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] pixels = pixels(random);
    Method method =
        new SplitGradient(
            new SgmOptions(
                cost, armijo, flux, random.nextInt(2), roughness, 0.1 * random.nextInt(2)));
    AbundanceStore store = AbundanceStore.inMemory();
    Alternation run =
        new Alternation(
            method,
            ArrayPixels.of(pixels).blocks(),
            store,
            Factor.first(method.feasible(new double[4][17], 4, random), 0));
    for (int iteration = 0; iteration < 40; iteration++) {
      double before = run.cost();
      run.iterate();
      assertThat(run.cost())
          .isFinite()
          .isLessThanOrEqualTo(armijo ? before * (1 + 1e-12) : Double.MAX_VALUE);
      double[][] abundances = store.get(run.sums().keys.get(0L)).get(0);
      assertThat(
              Stream.of(abundances, run.factor().spectra())
                  .flatMap(Arrays::stream)
                  .flatMapToDouble(Arrays::stream)
                  .min()
                  .orElseThrow())
          .isNotNegative();
      for (int p = 0; flux && p < pixels.length; p++) {
        assertThat(Spectra.total(Spectra.column(abundances, p)))
            .isCloseTo(Spectra.total(Spectra.clipped(pixels[p])), within(1e-11));
        assertThat(Spectra.total(run.factor().spectra()[p % 4])).isCloseTo(1, within(1e-12));
      }
    }
  }

  @Property(tries = 30, seed = "2")
  void halsKeepsOnePeakAndDescends(
      @ForAll long seed,
      @ForAll @IntRange(min = -1, max = 1) int levels,
      @ForAll @IntRange(min = 1, max = 16) int rank) {
    SplittableRandom random = new SplittableRandom(seed);
    Alternation run =
        start(
            new UnimodalHals(new UnimodalOptions(levels < 0, Math.max(0, levels))),
            random,
            pixels(random),
            rank);
    for (int iteration = 0; iteration < 15; iteration++) {
      double before = run.cost();
      run.iterate();
      assertThat(run.cost()).isLessThanOrEqualTo(before * (1 + 1e-12));
      for (double[] spectrum : run.factor().spectra()) {
        int peak = Spectra.argmax(spectrum);
        assertThat(Spectra.total(spectrum)).isCloseTo(1, within(1e-12));
        assertThat(IntStream.range(1, spectrum.length))
            .allMatch(
                i -> i <= peak ? spectrum[i] >= spectrum[i - 1] : spectrum[i] <= spectrum[i - 1]);
        assertThat(Math.min(spectrum[0], spectrum[16])).isNotNegative();
      }
    }
  }

  @Test
  void aDeadComponentRestartsOnTheWorstResidual() {
    double[][] pixels = {{1, 0, 0, 0, 2}};
    Alternation run =
        new Alternation(
            new UnimodalHals(new UnimodalOptions(true, 0)),
            ArrayPixels.of(pixels).blocks(),
            AbundanceStore.inMemory(),
            Factor.first(new double[][] {{0, 0, 0, 0, 1}, {0, 0, 1, 0, 0}}, 0));
    run.run(20, 1e-9, done -> {});
    assertThat(run.cost()).isLessThan(1e-12);
  }

  /** Each peak's constrained optimum, by gradient steps, checks the pooling and vice versa. */
  @Property(tries = 60, seed = "3")
  void exactRegressionAgreesWithThePeakSearch(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 14) int length) {
    double[] raw = new SplittableRandom(seed).doubles(length, -0.3, 1).toArray();
    raw[0] = Math.abs(raw[0]);
    double[] target = Spectra.scaled(raw, 1 / Spectra.total(UnimodalRegression.fit(raw)));
    assertThat(PeakSearch.fit(target, 0))
        .containsExactly(UnimodalRegression.fit(target), within(1e-5));
  }
}
