package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.abundance.MesmaSolver;
import io.unmix.internal.stage.abundance.SolvedBlock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class MesmaTest {
  private static final double[][] LIBRARY = RandomSpectra.draw(12, 30, 5);
  private static final List<String> CLASSES =
      IntStream.range(0, 12).mapToObj(j -> "dBca".substring(j % 4, j % 4 + 1)).toList();

  private static double[][] pixels(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(
            () -> {
              double[] pixel =
                  Spectra.scaled(Problems.gaussian(random, 30), random.nextDouble(0.03));
              random
                  .ints(1 + random.nextInt(3), 0, 12)
                  .forEach(j -> Spectra.addScaled(pixel, random.nextDouble(0.6), LIBRARY[j]));
              return pixel;
            })
        .limit(300)
        .toArray(double[][]::new);
  }

  /** The definition, on the bands: the winning model's RMSE, or NaN. */
  private static double enumerated(double[] pixel, int levels) {
    double[] best = Spectra.filled(levels + 1, Double.POSITIVE_INFINITY);
    for (int bits = 1; bits < 1 << 12; bits++) {
      int[] model = BitSet.valueOf(new long[] {bits}).stream().toArray();
      if (model.length <= levels
          && Arrays.stream(model).map(j -> j % 4).distinct().count() == model.length) {
        double[][] spectra = Spectra.select(LIBRARY, model);
        DMatrixRMaj x = new DMatrixRMaj(model.length, 1);
        CommonOps_DDRM.solve(
            new DMatrixRMaj(Spectra.transpose(spectra)), new DMatrixRMaj(pixel), x);
        double shade = 1 - Spectra.total(x.data);
        double rmse = Math.sqrt(Problems.error(spectra, x.data, pixel) / 30);
        if (Arrays.stream(x.data).allMatch(f -> f >= -0.05 && f <= 1.05)
            && shade >= 0
            && shade <= 0.8
            && rmse <= 0.025) {
          best[model.length] = Math.min(best[model.length], rmse);
        }
      }
    }
    return IntStream.rangeClosed(1, levels)
        .filter(size -> best[size - 1] - best[size] >= 0.007)
        .mapToDouble(size -> best[size])
        .min()
        .orElse(Double.NaN);
  }

  @Test
  void itAgreesWithAnEnumerationOfTheDefinition() {
    double[][] pixels = pixels(1);
    Mesma.Result result = new Mesma().option("levels", "2,3,4").solve(LIBRARY, CLASSES, pixels);
    assertThat(result.classes()).containsExactly("a", "B", "c", "d");
    assertThat(Arrays.stream(result.rmse()).filter(Double::isNaN).count()).isBetween(10L, 200L);
    for (int p = 0; p < pixels.length; p++) {
      double expected = enumerated(pixels[p], 3);
      assertThat(result.rmse()[p]).isCloseTo(expected, within(1e-8));
      if (!Double.isNaN(expected)) {
        double[] weights = new double[12];
        for (int c = 0; c < 4; c++) {
          weights[Math.max(0, result.spectra()[p][c])] += result.fractions()[p][c];
        }
        assertThat(Math.sqrt(Problems.error(LIBRARY, weights, pixels[p]) / 30))
            .isCloseTo(expected, within(1e-8));
        assertThat(Spectra.total(result.fractions()[p])).isCloseTo(1, within(1e-12));
      }
    }
  }

  @Test
  void theVectorAndPlainKernelsAgreeToTheBit() {
    MesmaSolver solver =
        MesmaSolver.of(
            LIBRARY, new double[30], Classes.sorted(CLASSES), new MesmaOptions(Settings.NONE));
    PixelBlock block = PixelBlock.of(0, pixels(2));
    assertThat(solver.solve(Vectorization.chosen().lanes(), block, SolvedBlock.NOTHING))
        .usingRecursiveComparison()
        .isEqualTo(solver.solve(Vectorization.plain(), block, SolvedBlock.NOTHING));
  }

  @Test
  void whatCannotWorkIsRefused() {
    double[][] scaled =
        Arrays.stream(pixels(3)).map(pixel -> Spectra.scaled(pixel, 100)).toArray(double[][]::new);
    assertThatThrownBy(() -> new Mesma().solve(LIBRARY, CLASSES, scaled))
        .hasMessageContaining("reflectance");
    assertThatThrownBy(() -> new Mesma().option("levels", "2,6").solve(LIBRARY, CLASSES, pixels(3)))
        .hasMessageContaining("needs 5 classes");
  }
}
