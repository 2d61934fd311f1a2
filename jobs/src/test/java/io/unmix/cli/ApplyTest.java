package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class ApplyTest {
  private static final Path RELEASES = Cli.HOME.resolve("jobs/src/test/resources");
  private static final Path FIXTURES = RELEASES.resolve("release-3d36e86");

  @TempDir Path directory;

  private static String wavelengths(double[] centres) {
    return "wavelength = " + Arrays.toString(centres).replace('[', '{').replace(']', '}');
  }

  private static double[] grid(double first, double step, int count) {
    return IntStream.range(0, count).mapToDouble(band -> first + step * band).toArray();
  }

  /** The same ground on any bands: three smooth spectra that are known everywhere. */
  private static Mixture ground(double[] centres, long seed) {
    return Mixture.of(
        new SceneRecipe(30, 30, 2, 1, 50, seed),
        Stream.of(600, 900, 1200)
            .map(
                peak ->
                    Arrays.stream(centres)
                        .map(at -> 0.1 + 0.5 * Math.exp(-Math.pow((at - peak) / 200, 2)))
                        .toArray())
            .toArray(double[][]::new));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run --rank 3 --dense",
        "run --rank 3 --max-materials 2 --bands 2-9,11-13",
        "run --rank 3",
        "run --rank 3 --fractions --sparse",
        "run --endmembers @classes.csv --classes kind --cover --uncertainty",
        "run --endmembers @classes.csv --classes kind --dense --fractions --uncertainty",
        "run --library @classes.csv --classes kind --max-materials 2 --sum-to-one",
        "run --endmembers @library.csv --scale 0.5 --max-materials 2 --spatial",
        "run --endmembers @library.csv --solver l1 --avg-materials 2",
        "nmf --method min-volume --rank 3",
        "mesma --library @classes.csv --classes kind --shade slate --max-rmse 0.05"
      })
  void aResultsOwnImageGivesItsMapsAgain(String command) {
    Path image = FIXTURES.resolve("scene.hdr");
    Result first = Cli.result(directory, command.replace("@", FIXTURES + "/"), image);
    Result again = Cli.result(directory, "apply", first.directory(), image);
    again.hasTheDataOf(first);
    assertThat(again.text("model.json")).isEqualTo(first.text("model.json"));
    assertThat(again.summary().get("files")).isEqualTo(first.summary().get("files"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "d2b66fc/finished",
        "3d36e86/finished",
        "3d36e86/classes",
        "3d36e86/min-volume",
        "3d36e86/mesma",
        "b94b385/finished",
        "b94b385/fractions",
        "b94b385/cover",
        "b94b385/adapted",
        "b94b385/absorbance",
        "b94b385/mesma"
      })
  void aResultOfAReleaseIsAppliedFromWhatItStored(String name) {
    Result stored = new Result(RELEASES.resolve("release-" + name));
    Result again =
        Cli.result(
            directory, "apply", stored.directory(), stored.directory().resolveSibling("scene.hdr"));
    // The default budget of the first release did not weigh a pixel by its own error.
    Result.areClose(
        again.abundances(), stored.abundances(), name.startsWith("d2b66fc") ? 0.03 : 1e-5);
    assertThat(again.text("abundances.hdr")).isEqualTo(stored.text("abundances.hdr"));
  }

  @Test
  void aSharedBudgetIsMetOnItsOwnImageAndAnExcessElsewhereIsTold() throws IOException {
    Mixture scene = Mixture.of(40, 40, 4, 20, 30);
    Path image = scene.write(directory, "scene");
    Result sparse =
        Cli.result(
            directory,
            "run",
            image,
            "--endmembers",
            scene.writeLibrary(directory),
            "--avg-materials 1.5");
    assertThat(Cli.result(directory, "apply", sparse.directory(), image).number("nonzeros"))
        .isBetween(2395.0, 2400.0);
    Result close = Cli.result(directory, "run", image, "--rank 4 --max-error 8");
    assertThat(Cli.result(directory, "apply", close.directory(), image).error())
        .isBetween(7.9, 8.0);

    Arrays.setAll(scene.pixels(), p -> Spectra.scaled(scene.pixels()[p], 3));
    Path brighter = scene.write(directory, "brighter");
    assertThat(Cli.result(directory, "apply", sparse.directory(), brighter).text("summary.json"))
        .contains("was learned for --avg-materials 1.5");
    assertThat(
            Cli.result(directory, "apply", sparse.directory(), brighter, "--avg-materials 1.5")
                .number("nonzeros"))
        .isEqualTo(2400);
    Arrays.setAll(scene.pixels(), p -> Spectra.scaled(scene.pixels()[p], 1000));
    assertThat(
            Cli.result(directory, "apply", sparse.directory(), scene.write(directory, "counts"))
                .number("nonzeros"))
        .isEqualTo(2400);
  }

  @Test
  void aBatchIsResampledWhereItCanBeAndRefusedWhereNot() throws IOException {
    double[] own = grid(400, 10, 100);
    Mixture first = ground(own, 1);
    Result result =
        Cli.result(
            directory,
            "run",
            first.write(directory, "first", wavelengths(own)),
            "--dense --endmembers",
            first.writeLibrary(directory));
    Path scenes = Files.createDirectory(directory.resolve("scenes"));
    Map<String, double[]> sensors =
        Map.of(
            "shifted",
            grid(405, 10, 100),
            "coarse",
            grid(450, 70, 12),
            "reversed",
            grid(1390, -10, 100),
            "thermal",
            grid(8000, 10, 100),
            "finer",
            grid(400, 1, 900));
    for (Map.Entry<String, double[]> sensor : sensors.entrySet()) {
      ground(sensor.getValue(), 2).write(scenes, sensor.getKey(), wavelengths(sensor.getValue()));
    }
    ground(grid(400, 10, 60), 2).write(scenes, "bare");
    Path maps = directory.resolve("maps");
    Cli.run("apply", result.directory(), scenes.resolve("*.hdr"), "--output", maps)
        .isRefused(
            "thermal.img has 100 bands from 8000 to 8990 nm",
            "bare.img has 60 bands without wavelengths",
            "much finer");
    for (String name : List.of("shifted", "coarse", "reversed")) {
      Result.areClose(
          new Result(maps.resolve(name)).abundances(), ground(own, 2).abundances(), 0.02);
    }
    assertThat(maps.resolve("thermal")).doesNotExist();
  }

  @Test
  void bandsWithoutWavelengthsAreMatchedByName() throws IOException {
    Mixture scene = ground(grid(500, 200, 5), 1);
    Result first =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "a", "band names = {blue, green, red, nir, swir}"),
            "--rank 3 --dense");
    Path turned =
        new Mixture(30, 30, null, null, Spectra.columns(scene.pixels(), new int[] {2, 1, 0, 4, 3}))
            .write(directory, "b", "band names = {red, green, blue, swir, nir}");
    Result.areClose(
        Cli.result(directory, "apply", first.directory(), turned).abundances(),
        first.abundances(),
        1e-6);
  }

  @Test
  void resumingNoticesAChangedModel() throws IOException {
    Path image = FIXTURES.resolve("scene.hdr");
    Result first = Cli.result(directory, "run", image, "--rank 3");
    Object[] apply = {
      "apply", first.directory(), image, "--resume --output", directory.resolve("maps")
    };
    Cli.run(apply).succeeds();
    assertThat(Cli.run(apply).succeeds().err()).contains("nothing to do");
    Cli.run("run", image, "--rank 3 --dense --overwrite --output", first.directory()).succeeds();
    Cli.run(apply).isRefused("other input or options");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Version\" : 3 | Version\" : 4 | later version",
        "\"linear\" | \"cubic\" | its kind",
        "\"dense\" | \"colour\" | not an option",
        "\"spectrum\" : [ | \"spectrum\" : [ 1, | each of the 14 bands",
        "\"numbers\" : [ 1, | \"numbers\" : [ 3, | must rise",
        "\"class\" : \"\" | \"class\" : null | lacks a value",
        "\"materials\" | \"things\" | damaged"
      })
  void aDamagedModelIsRefused(String old, String replacement, String cause) throws IOException {
    Path image = FIXTURES.resolve("scene.hdr");
    Path model =
        Files.writeString(
            directory.resolve("site.json"),
            Cli.result(directory, "extract", image, "--rank 3")
                .text("model.json")
                .replace(old, replacement));
    Cli.run("apply", model, image, "--output", directory.resolve("maps"))
        .isRefused("site.json", cause);
  }

  @Test
  void aModelOfPotsdamRefusesSamson() {
    Result potsdam =
        Cli.result(
            directory, "run", Cli.shared("potsdam/enmap_potsdam_tile_128_0.tif"), "--rank 4");
    Cli.run(
            "apply",
            potsdam.directory(),
            Cli.shared("samson_1.mat"),
            "--output",
            directory.resolve("maps"))
        .isRefused("samson_1.mat has 156 bands without wavelengths", "has 224 bands");
  }
}
