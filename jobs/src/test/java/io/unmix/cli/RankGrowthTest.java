package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.arrays.EndmemberFinder;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An automatic rank takes in the materials that hold little of the variation. */
@Tag("system")
class RankGrowthTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void smallDarkTargetsOnVaryingGroundAreFound(int seed) {
    double[][] spectra = RandomSpectra.draw(5, 80, seed);
    double[][] variants = RandomSpectra.draw(30, 80, 100 + seed);
    spectra[3] = Spectra.scaled(spectra[3], 0.4);
    spectra[4] = Spectra.scaled(spectra[4], 0.4);
    double[][] pixels = Spoiled.mixture(Arrays.copyOf(spectra, 3), 70, 45);
    SplittableRandom random = new SplittableRandom(seed);
    for (int p = 0; p < pixels.length; p++) {
      pixels[p] = p % 400 < 2 ? spectra[3 + p % 400].clone() : pixels[p];
      for (int v = 0; v < variants.length; v++) {
        double size = 0.02 * Math.pow(0.85, v) * Spectra.norm(pixels[p]);
        Spectra.addScaled(
            pixels[p], size * random.nextGaussian(), Spectra.unit(Spectra.centred(variants[v])));
      }
    }
    double[][] found = new EndmemberFinder().find(pixels);
    assertThat(found.length).isBetween(5, 9);
    assertThat(Arrays.stream(Matching.of(spectra, found).angles())).allMatch(angle -> angle < 5);
  }

  @Test
  void mixturesWithoutPurePixelsAddNoMaterial() {
    double[][] spectra = RandomSpectra.draw(4, 8, 1);
    double[][] pixels = Mixture.of(new SceneRecipe(50, 50, 4, 0.6, 45, 1), spectra).pixels();
    assertThat(new EndmemberFinder().find(pixels).length).isLessThanOrEqualTo(4);
  }

  @Test
  void hysuGetsItsFiveTargetsAndGrass() throws IOException {
    double[][] reference = Result.spectra(Cli.shared("hysu/image_spectra.csv"));
    Result result = Cli.result(directory, "run", Cli.shared("hysu/Large.tif"), "--sum-to-one");
    assertThat(result.number("rank")).isEqualTo(6);
    assertThat(result.angleTo(reference)).isLessThan(2);
  }
}
