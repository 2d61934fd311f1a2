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
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Field spectra that are adapted, and known spectra that are fixed while others are found. */
@Tag("system")
class KnownSpectraTest {
  private static final List<String> NAMES =
      List.of("bitumen", "red_metal", "blue_fabric", "red_fabric", "green_fabric", "grass");

  @TempDir Path directory;

  /** In square metres, on HySU's pixels. */
  private static double[] areas(Result result) {
    return Arrays.stream(Spectra.transpose(result.abundances()))
        .mapToDouble(map -> 0.49 * Spectra.total(Spectra.clipped(map)))
        .toArray();
  }

  private static double percentOff(double[] areas, double nominal) {
    return Arrays.stream(areas)
        .limit(5)
        .map(area -> 100 * Math.abs(area / nominal - 1))
        .average()
        .orElseThrow();
  }

  private static double[] wavelengths(Path csv) throws IOException {
    return Spectra.column(Tables.rows(csv), 0);
  }

  @ParameterizedTest
  @CsvSource({
    "Large, 9, '', 40",
    "Large, 9, --adapt --sparse, 1",
    "Large, 9, --adapt, 4",
    "All, 14.3, '', 178",
    "All, 14.3, --adapt --sparse, 6",
    "All, 14.3, --adapt, 20"
  })
  void theAreasFromFieldSpectraAreAsTrueAsTheManualSays(
      String image, double nominal, String options, double percent) {
    Result result =
        Cli.result(
            directory,
            "run",
            Cli.shared("hysu/" + image + ".tif"),
            "--sum-to-one --endmembers",
            Cli.shared("hysu/field_spectra.csv"),
            options);
    assertThat(percentOff(areas(result), nominal)).isCloseTo(percent, within(0.5));
    assertThat(result.text("report.html").contains("Adapted spectra"))
        .isEqualTo(!options.isEmpty());
  }

  @ParameterizedTest
  @CsvSource({"none, 5.5, 0.05", "hapke, 19, 0.5", "continuum, 12, 0.5", "absorbance, 16, 0.5"})
  void transformsHarmTheAreasAsTheManualSays(String transform, double percent, double rounding) {
    Result result =
        Cli.result(
            directory,
            "run",
            Cli.shared("hysu/Large.tif"),
            "--sum-to-one --endmembers",
            Cli.shared("hysu/image_spectra.csv"),
            "--transform",
            transform);
    assertThat(percentOff(areas(result), 9)).isCloseTo(percent, within(rounding));
  }

  @Test
  void anAdaptedResultReportsItsPlainErrorAndHowFarEachSpectrumMoved() throws IOException {
    Path image = Cli.shared("hysu/Large.tif");
    Path field = Cli.shared("hysu/field_spectra.csv");
    Result result = Cli.result(directory, "run", image, "--adapt --endmembers", field);
    assertThat(result.error())
        .isCloseTo(
            new Mixture(13, 16, null, null, Mixture.read(image)).errorOf(result), within(1e-4));
    for (int j = 0; j < NAMES.size(); j++) {
      assertThat(result.summary().at("/adaptation/materials/" + j + "/angleDegrees").asDouble())
          .isCloseTo(Spectra.angle(Result.spectra(field)[j], result.endmembers()[j]), within(1e-6))
          .isPositive();
    }
    Result.areClose(
        Cli.result(directory, "apply", result.directory(), image).abundances(),
        result.abundances(),
        1e-6);
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "3, 1", "4, 0", "0, 4"})
  void aSpectrumThatTheSceneLacksDoesNotBecomeAMaterialThatTheLibraryLacks(int absent, int unlisted)
      throws IOException {
    Path image = Cli.shared("hysu/Large.tif");
    Path field = Cli.shared("hysu/field_spectra.csv");
    double[][] truth =
        Cli.result(
                directory,
                "run",
                image,
                "--sum-to-one --dense --endmembers",
                Cli.shared("hysu/image_spectra.csv"))
            .abundances();
    double[][] pixels =
        Spectra.select(
            Mixture.read(image),
            IntStream.range(0, truth.length).filter(p -> truth[p][absent] < 0.05).toArray());
    int[] listed = IntStream.range(0, NAMES.size()).filter(j -> j != unlisted).toArray();
    Path library =
        Tables.library(
            directory.resolve("some.csv"),
            wavelengths(field),
            Arrays.stream(listed).mapToObj(NAMES::get).collect(Collectors.joining(",")),
            Spectra.select(Result.spectra(field), listed));
    Result result =
        Cli.result(
            directory,
            "run",
            new Mixture(pixels.length, 1, null, null, pixels)
                .write(directory, "part", Tables.header(wavelengths(field))),
            "--adapt --endmembers",
            library);
    assertThat(result.endmembers()[result.materials().indexOf(NAMES.get(absent))])
        .isEqualTo(Result.spectra(field)[absent]);
    assertThat(result.summary().get("notices").toString())
        .contains("Kept as given", NAMES.get(absent));
  }

  @Test
  void aLibraryGivesAllSixMaterialsThoughFourDirectionsStandOut() {
    Result result =
        Cli.result(
            directory,
            "run",
            Cli.shared("hysu/Large.tif"),
            "--sum-to-one --library",
            Cli.shared("hysu/image_spectra.csv"));
    assertThat(result.materials()).containsExactlyInAnyOrderElementsOf(NAMES);
    for (String target : NAMES.subList(0, 5)) {
      double[] map = Spectra.column(result.abundances(), result.materials().indexOf(target));
      assertThat(0.49 * Spectra.total(map)).as(target).isCloseTo(9, within(1.1));
    }
  }

  @Test
  void aRareMaterialOfALargeImageIsAdaptedToo() throws IOException {
    double[][] spectra = RandomSpectra.draw(3, 12, 1);
    Mixture scene = Mixture.of(new SceneRecipe(600, 600, 2, 1, 50, 1), Arrays.copyOf(spectra, 2));
    scene.pixels()[123_456] = spectra[2];
    double[][] field =
        Arrays.stream(spectra)
            .map(
                row ->
                    IntStream.range(0, row.length)
                        .mapToDouble(band -> row[band] * (0.95 + 0.01 * band))
                        .toArray())
            .toArray(double[][]::new);
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "large"),
            "--adapt --endmembers",
            Mixture.writeLibrary(directory.resolve("field.csv"), field));
    assertThat(Spectra.angle(result.endmembers()[2], spectra[2])).isLessThan(1e-4);
  }

  @Test
  void eachFixedSpectrumKeepsItsNameAndValuesAndGetsItsArea() throws IOException {
    Path known = Cli.shared("hysu/image_spectra.csv");
    double[] areas = new double[5];
    for (int j = 0; j < areas.length; j++) {
      Result result =
          Cli.result(
              directory,
              "run",
              Cli.shared("hysu/Large.tif"),
              "--rank 6 --sum-to-one --fixed",
              Tables.library(
                  directory.resolve("one.csv"),
                  wavelengths(known),
                  NAMES.get(j),
                  Result.spectra(known)[j]));
      assertThat(result.materials()).hasSize(6).startsWith(NAMES.get(j));
      assertThat(result.endmembers()[0]).isEqualTo(Result.spectra(known)[j]);
      areas[j] = areas(result)[0];
    }
    assertThat(percentOff(areas, 9)).isCloseTo(7, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFixedSpectrumThatTheSceneLacksGetsAlmostNoAreaAndDisplacesNone(boolean shapedLikeBitumen)
      throws IOException {
    Path known = Cli.shared("hysu/image_spectra.csv");
    double[] absent =
        Arrays.stream(wavelengths(known))
            .map(
                place ->
                    shapedLikeBitumen
                        ? 0.17 + place / 5000
                        : 0.05 + 0.5 / (1 + Math.exp((530 - place) / 15)))
            .toArray();
    Result result =
        Cli.result(
            directory,
            "run",
            Cli.shared("hysu/Large.tif"),
            "--rank 7 --sum-to-one --fixed",
            Tables.library(directory.resolve("one.csv"), wavelengths(known), "absent", absent));
    assertThat(areas(result)).hasSize(7);
    assertThat(areas(result)[0]).isLessThan(0.5);
    assertThat(
            Matching.of(Result.spectra(known), Arrays.copyOfRange(result.endmembers(), 1, 7))
                .meanAngle())
        .isLessThan(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "extract",
        "run --extractor spa --identify",
        "nmf --method sgm --iterations 30",
        "nmf --method sgm --cost kl --init random --iterations 30 --rank 4",
        "nmf --method unimodal --iterations 30",
        "nmf --method min-volume"
      })
  void everyCommandKeepsFixedSpectra(String command) throws IOException {
    Mixture scene = Mixture.of(40, 40, 4, 30, 50);
    double[][] two = Arrays.copyOf(scene.endmembers(), 2);
    Result result =
        Cli.result(
            directory,
            command,
            command.endsWith("identify") ? scene.writeLibrary(directory) : "",
            scene.write(directory, "scene"),
            "--fixed",
            Mixture.writeLibrary(directory.resolve("two.csv"), two));
    assertThat(result.materials()).hasSize(4).startsWith("ma", "mb");
    Result.areClose(Arrays.copyOf(result.endmembers(), 2), two, 0);
    if (!command.matches(".*(random|unimodal).*")) {
      assertThat(result.angleTo(scene.endmembers())).isLessThan(0.5);
    }
    if (!command.equals("extract")) {
      assertThat(result.error()).isCloseTo(scene.errorOf(result), within(1e-3));
    }
    assertThat(result.materials().containsAll(List.of("mc", "md")))
        .isEqualTo(command.endsWith("identify"));
  }

  @ParameterizedTest
  @CsvSource({
    "run --adapt, --adapt needs --endmembers or --library",
    "run --rank 3 --fixed FILE, counts the 3 spectra",
    "run --fixed FILE --library FILE, Use one or the other",
    "nmf --method sgm --flux --fixed FILE, --flux rescales"
  })
  void contradictionsAreRefused(String command, String message) throws IOException {
    Mixture scene = Mixture.of(6, 6, 3, 12, 30);
    Cli.run(
            command.replace("FILE", scene.writeLibrary(directory).toString()),
            scene.write(directory, "scene"),
            "--output",
            directory.resolve("out"))
        .isRefused(message);
  }
}
