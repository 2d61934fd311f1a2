package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.arrays.Unmixing;
import io.unmix.diagnostics.Verdict;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures of docs/verdict.md. */
@Tag("system")
class VerdictTest {
  @TempDir Path directory;

  private static JsonNode verdict(Result result) {
    return result.summary().required("verdict");
  }

  private static List<String> codes(Result result) {
    return verdict(result).findValuesAsText("code");
  }

  @ParameterizedTest
  @CsvSource({"jasper samson, 20, 36, 27", "hysu potsdam, 18, 34, 25"})
  @Tag("slow")
  void mistakesAreCaughtAndRightRunsPass(String scenes, int sound, int caught, int rejected)
      throws IOException {
    List<String> right = new ArrayList<>();
    List<String> wrong = new ArrayList<>();
    for (String scene : scenes.split(" ")) {
      for (Mistakes.Run run : Mistakes.of(scene, 1)) {
        String level;
        try {
          level = level(run.run().get());
        } catch (BadInputException e) {
          level = "poor, refused";
        }
        (run.right() ? right : wrong).add(level + ": " + scene + ", " + run.name());
      }
    }
    assertThat(right)
        .hasSize(20)
        .noneMatch(run -> run.startsWith("poor"))
        .filteredOn(run -> !run.startsWith("sound"))
        .hasSizeLessThanOrEqualTo(20 - sound);
    assertThat(wrong)
        .hasSize(36)
        .filteredOn(run -> run.startsWith("sound"))
        .hasSizeLessThanOrEqualTo(36 - caught);
    assertThat(wrong)
        .filteredOn(run -> run.startsWith("poor"))
        .hasSizeGreaterThanOrEqualTo(rejected);
  }

  @Test
  void cleanGeneratedScenesAreSoundAtAnyNoise() {
    for (int rank : new int[] {2, 4, 7}) {
      for (double snr : new double[] {12, 30, 50, Double.POSITIVE_INFINITY}) {
        Mixture scene = Mixture.of(40, 40, rank, 60, snr);
        for (ArrayUnmixer run :
            List.of(
                new ArrayUnmixer(),
                new ArrayUnmixer()
                    .endmembers(new SpectralLibrary(scene.endmembers()))
                    .option("cover", true))) {
          assertThat(run.fit(scene.pixels()).diagnostics().verdict().findings())
              .as("rank %d at %s dB", rank, snr)
              .isEmpty();
        }
      }
    }
  }

  @Test
  void trueSpectraAreNeverPoorInDarkNoisyOrCountedScenes() {
    List<Verdict> verdicts =
        IntStream.range(1000, 1200)
            .mapToObj(Specimen::draw)
            .map(scene -> scene.unmix(scene.spectra()).diagnostics().verdict())
            .toList();
    assertThat(verdicts)
        .noneMatch(verdict -> verdict.level().equals("poor"))
        .filteredOn(verdict -> !verdict.sound())
        .hasSizeLessThanOrEqualTo(10);
  }

  @Test
  void aBaselineAroundAFewBrightPixelsIsNoMisfit() {
    List<String> levels =
        IntStream.range(1200, 1400)
            .mapToObj(Specimen::draw)
            .filter(scene -> scene.name().matches(".*(background|specks).*"))
            .map(scene -> level(scene.raisedBy(0.005).unmix(scene.spectra())))
            .toList();
    assertThat(levels).hasSizeGreaterThan(30).doesNotContain("poor");
  }

  private static String level(Unmixing result) {
    return result.diagnostics().verdict().level();
  }

  @Test
  void aMapThatIsPlainlyWrongIsNeverSound() {
    Mixture scene = Mixture.of(30, 30, 3, 40, 40);
    double[][] stains = {{0.65, 0.7, 0.29}, {0.27, 0.57, 0.78}};
    double[][] slide = Mixture.of(new SceneRecipe(30, 30, 2, 1, 40, 1), stains).pixels();
    assertThat(
            level(
                new AbundanceSolver().solve(new double[][] {{1, 0.2, 0.5}, {0.5, 0.1, 1}}, slide)))
        .as("other spectra on three bands")
        .isEqualTo("poor");
    double[][] half =
        Arrays.stream(scene.endmembers())
            .map(row -> Spectra.scaled(row, 0.5))
            .toArray(double[][]::new);
    assertThat(
            level(
                new ArrayUnmixer()
                    .endmembers(new SpectralLibrary(half))
                    .option("sumToOne", true)
                    .option("endmemberScale", 1)
                    .fit(scene.pixels())))
        .as("spectra half as bright under a sum of one")
        .isEqualTo("poor");
    double[][] mixed = scene.endmembers().clone();
    mixed[0] = Spectra.scaled(mixed[0], 100);
    assertThat(
            level(
                new ArrayUnmixer()
                    .endmembers(new SpectralLibrary(mixed))
                    .option("fractions", true)
                    .option("endmemberScale", 1)
                    .fit(scene.pixels())))
        .as("one spectrum in percent")
        .isEqualTo("poor");
    SplittableRandom random = new SplittableRandom(1);
    double[][] bytes = new double[900][];
    Arrays.setAll(bytes, p -> random.ints(40, 0, 65536).asDoubleStream().toArray());
    assertThat(level(new ArrayUnmixer().option("rank", 3).fit(bytes)))
        .as("random values")
        .isEqualTo("poor");
    assertThat(
            new ArrayUnmixer()
                .option("avgMaterials", 0.5)
                .fit(scene.pixels())
                .diagnostics()
                .verdict()
                .findings())
        .extracting(Verdict.Finding::code)
        .contains("large-error");
  }

  @Test
  void aMissedOffsetIsMeasuredAndFailsAStrictJobThatStillWrites() throws IOException {
    Mixture scene = Mixture.of(30, 30, 3, 7, 45);
    Path library = scene.writeLibrary(directory);
    assertThat(
            Cli.run(
                    "run",
                    scene.write(directory, "right"),
                    "--strict --endmembers",
                    library,
                    "--output",
                    directory.resolve("sound"))
                .succeeds()
                .out())
        .startsWith("Verdict:       sound. The checks")
        .contains("cannot see");
    Arrays.setAll(scene.pixels(), p -> Spectra.sum(scene.pixels()[p], Spectra.filled(7, 0.2)));
    Result result = new Result(directory.resolve("out"));
    Object[] command = {
      "run",
      scene.write(directory, "landsat"),
      "--strict --resume --endmembers",
      library,
      "--output",
      result.directory()
    };
    for (int time = 0; time < 2; time++) {
      Cli.Outcome outcome = Cli.run(command);
      assertThat(outcome.status()).isEqualTo(3);
      assertThat(outcome.out())
          .containsPattern("^Verdict: +(poor|doubtful)")
          .contains("a constant of 0.2 off");
    }
    assertThat(codes(result)).contains("offset");
    assertThat(result.text("report.html"))
        .containsSubsequence("Verdict: ", "a constant of 0.2", "relative error");
    assertThat(
            Cli.run(
                    "run",
                    directory.resolve("*.hdr"),
                    "--strict --endmembers",
                    library,
                    "--output",
                    directory.resolve("batch"))
                .status())
        .isEqualTo(3);
  }

  @Test
  void aMissingMaterialIsPlaced() throws IOException {
    Mixture scene = Mixture.of(60, 60, 3, 40, 35);
    IntStream.range(0, 100)
        .forEach(
            i ->
                scene.pixels()[(40 + i / 10) * 60 + 10 + i % 10] =
                    RandomSpectra.draw(1, 40, 77)[0]);
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--endmembers",
            scene.writeLibrary(directory));
    assertThat(codes(result)).contains("missing-material");
    assertThat(verdict(result).toString()).containsPattern("at line 4\\d, sample 1\\d;");
  }

  @Test
  void theKnownBadRunsAreNotSound() {
    Path radiance = Cli.shared("../cases/radiance-image");
    assertThat(
            verdict(
                    Cli.result(
                        directory,
                        "run --accept-poor",
                        radiance.resolve("scene_rdn.hdr"),
                        "--endmembers",
                        radiance.resolve("library.csv")))
                .get("level")
                .asText())
        .isEqualTo("poor");
    assertThat(
            codes(
                Cli.result(
                    directory,
                    "run",
                    Cli.shared("potsdam/enmap_potsdam_tile_128_0.tif"),
                    "--classes level_1 --dense --fractions --endmembers",
                    Cli.shared("berlin/library_berlin.sli"))))
        .containsExactly("no-better-than-constant", "phantom-material");
    assertThat(
            codes(
                Cli.result(
                    directory,
                    "run",
                    Cli.shared("emit20250324t221005_jpl_unmix_ex.hdr"),
                    "--bands 219-285 --library",
                    Cli.shared("USGS_1995_Library.mat"))))
        .contains("close-call");
  }

  @Test
  void anOffsetThatFewBandsLetTheSpectraTakeUpIsStillFound() {
    double[][] spectra = RandomSpectra.draw(4, 6, 1);
    spectra[3] =
        Spectra.sum(
            Spectra.filled(6, 0.3),
            Spectra.scaled(Spectra.sum(spectra[0], Spectra.scaled(spectra[1], -1)), 0.3));
    double[][] pixels =
        Arrays.stream(Mixture.of(new SceneRecipe(30, 30, 3, 1, 40, 1), spectra).pixels())
            .map(pixel -> Spectra.sum(pixel, Spectra.filled(6, 0.1)))
            .toArray(double[][]::new);
    assertThat(new AbundanceSolver().solve(spectra, pixels).diagnostics().verdict().findings())
        .extracting(Verdict.Finding::code)
        .contains("offset");
  }
}
