package io.unmix.internal.stage.abundance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.DualNewton;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CoverTest {
  private static final int PIXELS = 50;

  /**
   * Smooth spectra, among them a duplicate, a dark one, a black one and a mixture of two others.
   */
  private static double[][] library(SplittableRandom random, int rank, int bands) {
    double[][] spectra = new double[rank][bands];
    for (double[] spectrum : spectra) {
      double level = random.nextDouble(0.05, 0.5);
      for (int band = 0; band < bands; band++) {
        level = Math.abs(level + 0.06 * random.nextGaussian());
        spectrum[band] = level;
      }
    }
    spectra[1] = spectra[0].clone();
    spectra[2] = Spectra.scaled(spectra[2], 0.02);
    spectra[3] = Spectra.scaled(Spectra.sum(spectra[4], spectra[5]), 0.5);
    spectra[6] = random.nextBoolean() ? new double[bands] : spectra[6];
    return spectra;
  }

  /** Noisy mixtures, and a black, a negative, a far brighter, a pure and an invalid pixel. */
  private static Correlations pixels(SplittableRandom random, double[][] spectra, int count) {
    double[][] pixels = new double[count][];
    for (int p = 0; p < count; p++) {
      pixels[p] = random.doubles(spectra[0].length, -0.005, 0.005).toArray();
      for (int part = 0; part < 3; part++) {
        Spectra.addScaled(
            pixels[p], random.nextDouble(0.7), spectra[random.nextInt(spectra.length)]);
      }
    }
    Arrays.fill(pixels[0], 0);
    pixels[1] = Spectra.scaled(pixels[1], -1);
    pixels[2] = Spectra.scaled(pixels[2], 20);
    pixels[3] = spectra[0];
    pixels[4][0] = Double.NaN;
    return Dictionary.of(spectra).correlate(PixelBlock.of(0, pixels));
  }

  private static Cover cover(double[][] spectra) {
    double weight = Math.pow(0.01 * Spectra.medianNorm(spectra), 2);
    return new Cover(weight, weight);
  }

  @Property(tries = 120, seed = "33")
  void theDualEqualsTheActiveSet(
      @ForAll long seed,
      @ForAll @IntRange(min = 15, max = 200) int rank,
      @ForAll @IntRange(min = 1, max = 16) int bands) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] spectra = library(random, rank, bands);
    Dictionary plain = Dictionary.of(spectra);
    Correlations block = pixels(random, spectra, PIXELS);
    Cover cover = cover(spectra);
    Abundances expected = ActiveSet.solve(cover.pose(plain), cover.pose(plain, block));
    cover.restoreErrors(expected);

    Abundances solved = cover.solve(plain, block);
    assertThat(solved.values()).containsExactly(expected.values(), within(1e-8));
    assertThat(solved.errors()).containsExactly(expected.errors(), within(1e-8));
    int[] failed =
        new DualNewton(Vectorization.chosen().lanes(), plain, cover.ridge(), cover.pull())
            .solve(block, Abundances.zero(rank, PIXELS));
    assertThat(failed.length).as("pixels left to the active set").isLessThan(PIXELS / 4);
  }

  /** The rounds are many times what conf/jvm.options asks for before the loops are compiled. */
  @Test
  void theCompiledVectorLoopsEqualThePlainOnes() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] spectra = library(random, 174, 7);
    Dictionary plain = Dictionary.of(spectra);
    Correlations block = pixels(random, spectra, 1000);
    Cover cover = cover(spectra);
    Abundances expected = Abundances.zero(174, 1000);
    new DualNewton(Vectorization.plain(), plain, cover.ridge(), cover.pull())
        .solve(block, expected);
    DualNewton vector =
        new DualNewton(Vectorization.chosen().lanes(), plain, cover.ridge(), cover.pull());
    for (int round = 0; round < 300; round++) {
      Abundances solved = Abundances.zero(174, 1000);
      vector.solve(block, solved);
      assertThat(Arrays.mismatch(solved.values(), expected.values())).isEqualTo(-1);
    }
  }

  @Test
  void aPixelsSolutionDoesNotDependOnTheOthers() {
    SplittableRandom random = new SplittableRandom(2);
    double[][] spectra = library(random, 60, 6);
    Dictionary plain = Dictionary.of(spectra);
    Correlations block = pixels(random, spectra, PIXELS);
    Abundances together = cover(spectra).solve(plain, block);
    for (int p = 5; p < PIXELS; p++) {
      assertThat(cover(spectra).solve(plain, block.select(new int[] {p})).values())
          .isEqualTo(together.pixel(p));
    }
  }
}
