package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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

@Tag("system")
class RunTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"", "--no-refine --dense", "--solver nnomp --avg-materials 1.7"})
  void oneAndTwoCoresWriteTheSameBytes(String options) throws IOException {
    Path image = Mixture.of(150, 170, 5, 40, 30).write(directory, "scene");
    Cli.result(directory, "run", image, "--rank 5 --master local[1]", options)
        .hasTheDataOf(Cli.result(directory, "run", image, "--rank 5 --master local[2]", options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "--dense",
        "--max-materials 2",
        "--avg-materials 1.37 --max-materials 2",
        "--max-error 6",
        "--sum-to-one",
        "--solver nnomp"
      })
  void theSummaryDescribesTheFiles(String options) throws IOException {
    Mixture scene = Mixture.of(50, 70, 4, 30, 30);
    scene.pixels()[3][7] = Double.NaN;
    scene.pixels()[4][0] = -5;
    Arrays.fill(scene.pixels()[5], 0);
    scene.pixels()[6] = Spectra.scaled(scene.pixels()[6], -0.01);
    Path image = scene.write(directory, "scene", "data ignore value = -5");
    Result result =
        Cli.result(directory, "run", image, "--endmembers", scene.writeLibrary(directory), options);
    double[][] maps = result.abundances();
    assertThat(result.number("validPixels")).isEqualTo(3497);
    assertThat(maps[3]).containsOnly(-9999);
    assertThat(result.image("residual.img")[4]).containsOnly(-9999);
    assertThat(maps[5]).containsOnly(-9999);
    assertThat(Arrays.stream(maps[6]).sum())
        .isCloseTo(options.contains("sum") ? 1 : 0, within(1e-6));
    assertThat(result.error()).isCloseTo(scene.errorOf(result), within(1e-4));
    assertThat(result.number("nonzeros"))
        .isEqualTo(Arrays.stream(maps).flatMapToDouble(Arrays::stream).filter(v -> v > 0).count());
    assertThat(result.directory().resolve("_SUCCESS")).exists();
  }

  @Test
  void budgetsAreMetAndUsed() throws IOException {
    Mixture scene = Mixture.of(10, 10, 4, 30, 30);
    Path image = scene.write(directory, "scene");
    Path library = scene.writeLibrary(directory);
    assertThat(
            Cli.result(directory, "run", image, "--endmembers", library, "--avg-materials 0.29")
                .number("nonzeros"))
        .isEqualTo(29);
    assertThat(
            Cli.result(directory, "run", image, "--endmembers", library, "--max-error 4").error())
        .isBetween(3.9, 4.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--dense",
        "--max-materials 3",
        "--solver nnomp --max-materials 6",
        "--max-error 0.001"
      })
  void awkwardEndmembersStillFitExactly(String options) throws IOException {
    Mixture scene = Mixture.of(30, 30, 3, 20, Double.POSITIVE_INFINITY);
    double[][] spectra = Arrays.copyOf(scene.endmembers(), 6);
    spectra[3] = spectra[0];
    spectra[4] = new double[20];
    spectra[5] = spectra[1].clone();
    spectra[5][2] += 1e-9;
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--endmembers",
            Mixture.writeLibrary(directory.resolve("awkward.csv"), spectra),
            options);
    assertThat(scene.errorOf(result)).isLessThan(0.0011);
  }

  @Test
  void aRareMaterialIsFoundAndSaturatedPixelsAreNot() throws IOException {
    double[][] spectra = RandomSpectra.draw(5, 40, 1);
    Mixture scene = Mixture.of(new SceneRecipe(400, 400, 3, 1, 35, 1), Arrays.copyOf(spectra, 4));
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 80; i++) {
      scene.pixels()[400 * (200 + i / 8) + i % 8] =
          Arrays.stream(spectra[4]).map(v -> v + 0.005 * random.nextGaussian()).toArray();
    }
    random.ints(10, 0, 70_000).forEach(p -> Arrays.fill(scene.pixels()[p], 3.2767));
    Result result = Cli.result(directory, "extract", scene.write(directory, "scene"), "--rank 5");
    assertThat(Arrays.stream(Matching.of(spectra, result.endmembers()).angles()))
        .allMatch(angle -> angle < 1.5);
  }

  @Test
  void extractedEndmembersGiveTheBlindResult() throws IOException {
    Path image = Mixture.of(40, 40, 3, 25, 35).write(directory, "scene");
    Path extracted =
        Cli.result(directory, "extract", image, "--rank 3").directory().resolve("endmembers.csv");
    Cli.result(directory, "run", image, "--endmembers", extracted)
        .hasTheDataOf(Cli.result(directory, "run", image, "--rank 3"));
  }

  @Test
  void aGeneratedSceneIsRecovered() {
    Cli.run("generate --lines 60 --samples 80 --bands 50 --rank 3 --output", directory.resolve("g"))
        .succeeds();
    assertThat(Cli.run("info", directory.resolve("g.img")).succeeds().out())
        .contains("60 lines x 80 samples", "400 to 2500 nm");
    Result result = Cli.result(directory, "run", directory.resolve("g.hdr"), "--rank 3");
    assertThat(result.angleTo(Result.spectra(directory.resolve("g_endmembers.csv")))).isLessThan(1);
  }
}
