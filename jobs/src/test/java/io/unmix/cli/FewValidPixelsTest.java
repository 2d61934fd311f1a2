package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.stage.abundance.BlockSample;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An image, such as a cloudy one, in which the final pass samples no valid pixel. */
@Tag("system")
class FewValidPixelsTest {
  private static final int SIDE = 200;
  private static final int BANDS = 12;

  @TempDir Path directory;
  private final Mixture mixture = Mixture.of(SIDE, SIDE, 3, BANDS, 60);

  /** Keeps every hundredth pixel, unless the sample would draw it. */
  private Path cloudy() throws IOException {
    long stretch = BlockSample.stretch(SIDE * SIDE, BANDS);
    for (int p = 0; p < SIDE * SIDE; p++) {
      if (p % 100 != 0 || p % stretch == new SplittableRandom(p / stretch).nextLong(stretch)) {
        Arrays.fill(mixture.pixels()[p], Double.NaN);
      }
    }
    return mixture.write(
        directory, "cloudy", "map info = {UTM, 1, 1, 4e5, 5e6, 30, 30, 33, North, WGS-84}");
  }

  private Result run(Path image, double[][] spectra) throws IOException {
    return Cli.result(
        directory,
        "run",
        image,
        "--accept-poor --endmembers",
        Mixture.writeLibrary(directory.resolve("library.csv"), spectra));
  }

  @Test
  void theVerdictTellsWrongSpectraFromRightOnes() throws IOException {
    Path image = cloudy();
    assertThat(run(image, mixture.endmembers()).findings()).isEmpty();
    assertThat(run(image, RandomSpectra.draw(2, BANDS, 7)).findings())
        .isNotEmpty()
        .doesNotContain("unchecked");
  }

  @Test
  void factorsThatAreNoFractionsHaveNoArea() throws IOException {
    Arrays.setAll(mixture.pixels(), p -> Spectra.scaled(mixture.pixels()[p], 1 + p % 7));
    Result result = Cli.result(directory, "nmf", cloudy(), "--method unimodal --rank 3");
    assertThat(result.text("areas.csv").lines().skip(1))
        .hasSize(3)
        .allMatch(row -> row.matches("all,\\w+,\\d+,,,,1,.*"));
  }

  @Test
  void aSampleOfZerosIsNoSoundFit() throws IOException {
    Arrays.stream(mixture.pixels()).skip(1).forEach(pixel -> Arrays.fill(pixel, 0));
    System.arraycopy(mixture.endmembers()[0], 0, mixture.pixels()[0], 0, BANDS);
    Path image = mixture.write(directory, "dark");
    assertThat(
            Cli.result(
                    directory,
                    "run",
                    image,
                    "--nodata NaN --endmembers",
                    mixture.writeLibrary(directory))
                .findings())
        .containsExactly("unchecked");
  }
}
