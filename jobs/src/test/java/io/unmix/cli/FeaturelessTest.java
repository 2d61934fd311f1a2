package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ground without absorptions under the continuum transform. */
class FeaturelessTest {
  private static final int BANDS = 60;
  private static final int PIXELS = 1200;
  private static final List<String> NAMES = List.of("first", "second", "third", "faint");
  private static final double[][] LIBRARY = {
    dip(12, 0.3), dip(30, 0.25), dip(47, 0.35), dip(22, 0.02)
  };

  private static double[] dip(int centre, double depth) {
    return IntStream.range(0, BANDS)
        .mapToDouble(band -> 0.5 * (1 - depth * Math.exp(-Math.pow((band - centre) / 4.0, 2))))
        .toArray();
  }

  /** The first pixels are some ground, and the others mix three minerals. All have a slope. */
  private static double[][] scene(double[] ground, int groundPixels, double noise) {
    SplittableRandom random = new SplittableRandom(3);
    double[][] pixels = new double[PIXELS][];
    for (int p = 0; p < PIXELS; p++) {
      double[] x = random.doubles(3).map(value -> Math.pow(value, 4)).toArray();
      double[] clean =
          p < groundPixels
              ? ground
              : Spectra.combine(Arrays.copyOf(LIBRARY, 3), Spectra.scaled(x, 1 / Spectra.total(x)));
      double slope = random.nextDouble(-0.1, 0.1) / BANDS;
      pixels[p] =
          IntStream.range(0, BANDS)
              .mapToDouble(band -> clean[band] * (1 + slope * band) + noise * random.nextGaussian())
              .toArray();
    }
    return pixels;
  }

  private static ArrayUnmixer unmixer() {
    return new ArrayUnmixer().option("transform", "continuum").option("fractions", true);
  }

  private static SpectralLibrary first(int count) {
    return new SpectralLibrary(Arrays.copyOf(LIBRARY, count)).names(NAMES.subList(0, count));
  }

  private static double mean(Unmixing result, String name) {
    assertThat(result.names()).contains(name);
    return Spectra.total(Spectra.column(result.abundances(), result.names().indexOf(name)))
        / PIXELS;
  }

  @ParameterizedTest
  @CsvSource({"900, 0.0005", "900, 0.004", "120, 0.002"})
  void itGetsItsOwnNameAndAreaWhereverTheMaterialsComeFrom(int ground, double noise) {
    double[][] pixels = scene(dip(0, 0), ground, noise);
    for (Unmixing result :
        List.of(
            unmixer().library(first(4)).fit(pixels),
            unmixer().endmembers(first(3)).fit(pixels),
            unmixer().identify(first(4)).option("rank", 4).option("identifyAngle", 25).fit(pixels),
            unmixer().endmembers(first(3)).fit(scene(dip(0, 0), 0, noise)).model().apply(pixels))) {
      assertThat(result.names())
          .containsExactlyInAnyOrder("first", "second", "third", "featureless");
      assertThat(mean(result, "featureless")).isCloseTo((double) ground / PIXELS, within(0.1));
    }
    assertThat(new EndmemberFinder().option("transform", "continuum").choose(LIBRARY, pixels))
        .containsExactlyInAnyOrder(0, 1, 2);
  }

  @Test
  void aFaintMineralThatIsThereKeepsItsName() {
    double[][] pixels = scene(LIBRARY[3], 900, 0.0005);
    for (ArrayUnmixer run : List.of(unmixer().library(first(4)), unmixer().endmembers(first(4)))) {
      Unmixing result = run.fit(pixels);
      assertThat(result.names()).containsExactlyInAnyOrderElementsOf(NAMES);
      assertThat(mean(result, "faint")).isCloseTo(0.75, within(0.05));
    }
  }

  @Test
  void aSceneOfNothingElseIsNamedAfterNoMineral() {
    double[][] pixels = scene(dip(0, 0), PIXELS, 0.003);
    assertThat(unmixer().library(first(4)).fit(pixels).names()).containsExactly("featureless");
    assertThat(unmixer().identify(first(4)).fit(pixels).names())
        .allMatch(name -> name.startsWith("featureless"));
  }
}
