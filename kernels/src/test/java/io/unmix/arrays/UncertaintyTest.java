package io.unmix.arrays;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertaintyTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(5, 80, 7);

  /** The shares of the true and of the estimated nonzeros that are within two deviations. */
  private static double[] coverage(Unmixing result, double[][] truth) {
    double[] counts = new double[4];
    for (int p = 0; p < truth.length; p++) {
      for (int j = 0; j < truth[p].length; j++) {
        double found = result.abundances()[p][j];
        int inside = Math.abs(truth[p][j] - found) <= 2 * result.uncertainty()[p][j] ? 1 : 0;
        Spectra.addScaled(counts, truth[p][j] > 0 ? 1 : 0, new double[] {inside, 1, 0, 0});
        Spectra.addScaled(counts, found > 0 ? 1 : 0, new double[] {0, 0, inside, 1});
      }
    }
    return new double[] {counts[0] / counts[1], counts[2] / counts[3]};
  }

  @ParameterizedTest
  @CsvSource({"20, fractions", "30, dense", "30, sumToOne", "45, uncertainty"})
  void twoDeviationsCoverTheTruth(double snr, String option) {
    SyntheticScene scene = new SyntheticScene(new SceneRecipe(40, 40, 3, 1, snr, 2), SPECTRA);
    double[][] truth =
        IntStream.range(0, 1600)
            .mapToObj(p -> scene.abundances(p / 40, p % 40))
            .toArray(double[][]::new);
    double[][] pixels =
        IntStream.range(0, 1600)
            .mapToObj(p -> scene.spectrum(p / 40, p % 40, truth[p]))
            .toArray(double[][]::new);
    assertThat(
            Arrays.stream(
                coverage(
                    new AbundanceSolver()
                        .uncertainty(true)
                        .option(option, true)
                        .solve(SPECTRA, pixels),
                    truth)))
        .allMatch(share -> share >= 0.9 && share <= 0.99);
  }
}
