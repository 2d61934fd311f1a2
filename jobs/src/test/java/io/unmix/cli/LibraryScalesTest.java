package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spectra on another scale than the image, or than each other. */
@Tag("system")
class LibraryScalesTest {
  private static final Mixture SCENE = Mixture.of(12, 12, 3, 20, 60);

  @TempDir Path directory;

  private Path image(double scale) throws IOException {
    return new Mixture(12, 12, SCENE.endmembers(), SCENE.abundances(), times(SCENE.pixels(), scale))
        .write(directory, "scene" + scale);
  }

  private static double[][] times(double[][] rows, double factor) {
    return Arrays.stream(rows).map(row -> Spectra.scaled(row, factor)).toArray(double[][]::new);
  }

  /** The spectra from some one on, each times its factor. */
  private Path library(int first, double... factors) throws IOException {
    StringBuilder text = new StringBuilder("name,class");
    IntStream.rangeClosed(1, 20).forEach(band -> text.append(",band ").append(band));
    for (int j = first; j < first + factors.length; j++) {
      text.append("\ns").append(j).append(",c").append(j);
      Arrays.stream(Spectra.scaled(SCENE.endmembers()[j], factors[j - first]))
          .forEach(value -> text.append(',').append(value));
    }
    return Files.writeString(directory.resolve("from" + first + ".csv"), text + "\n");
  }

  private static void isTrue(Result result) {
    assertThat(Tables.rmse(result.abundances(), SCENE.abundances())).isLessThan(0.005);
  }

  private Cli.Outcome attempt(Object... args) {
    return Cli.run(String.join(" ", Cli.words(args)), "--output", directory.resolve("refused"));
  }

  @ParameterizedTest
  @CsvSource({
    "run --fractions --endmembers, 1, 1, 100",
    "run --sum-to-one --endmembers, 1, 10000, 10000",
    "run --sum-to-one --endmembers, 10000, 100, 1",
    "run --cover --endmembers, 100, 1, 10000",
    "mesma --levels 4 --fusion 0 --min-shade -0.1 --normalize-shade --classes class --library, 1, 10000, 100"
  })
  void filesAndSpectraAreBroughtToOneScale(String job, double image, double most, double last)
      throws IOException {
    String option = job.substring(job.lastIndexOf(' ') + 1);
    isTrue(
        Cli.result(directory, job, library(0, most, most), option, library(2, last), image(image)));
    isTrue(Cli.result(directory, job, library(0, most, most, last), image(image)));
  }

  @Test
  void chosenAndFixedSpectraAreOnTheScaleOfTheRest() throws IOException {
    assertThat(
            Cli.result(
                    directory,
                    "run",
                    image(1),
                    "--rank 3 --sum-to-one --library",
                    library(0, 1, 100, 1))
                .error())
        .isLessThan(0.2);
    double[][] found =
        Cli.result(directory, "run", image(10000), "--rank 3 --fractions --fixed", library(0, 1))
            .endmembers();
    Result.areClose(
        new double[][] {found[0]}, times(Arrays.copyOf(SCENE.endmembers(), 1), 10000), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 255, 1000, 65535})
  void aFactorThatIsNoUnitIsRefusedUntilItIsGiven(double factor) throws IOException {
    Path image = image(1);
    attempt("run", image, "--sum-to-one --endmembers", library(0, factor, factor, factor))
        .isRefused("times those of from0.csv", "--endmember-scale");
    String job = "run " + image + " --fractions --endmembers " + library(0, 1, 1) + " --endmembers";
    attempt(job, library(2, factor)).isRefused("another scale", "--endmember-scale");
    isTrue(
        Cli.result(
            directory,
            job,
            library(2, factor),
            "--endmember-scale 1 --endmember-scale",
            1 / factor));
  }

  @Test
  void coverTakesAMeasuredFactorNearAUnit() throws IOException {
    isTrue(
        Cli.result(directory, "run", image(1), "--cover --endmembers", library(0, 255, 255, 255)));
  }

  @Test
  void targetsAreBroughtToTheImagesScaleByTheirValues() throws IOException {
    Result.areClose(
        Cli.result(directory, "detect", image(10000), "--accept-poor --targets", library(0, 100))
            .endmembers(),
        times(Arrays.copyOf(SCENE.endmembers(), 1), 10000),
        1e-12);
  }

  @Test
  void plainAbundancesChangeOnlyWhereFilesDiffer() throws IOException {
    isTrue(
        Cli.result(
            directory,
            "run",
            image(1),
            "--dense --endmembers",
            library(0, 1, 1),
            "--endmembers",
            library(2, 100)));
    assertThat(
            Cli.result(directory, "run", image(1), "--endmembers", library(0, 1, 1, 100))
                .endmembers()[2])
        .containsExactly(Spectra.scaled(SCENE.endmembers()[2], 100));
  }

  @Test
  void aModelMeetsAnImageOnAnotherScale() throws IOException {
    Path model =
        Cli.result(directory, "run", image(1), "--sum-to-one --endmembers", library(0, 1, 1, 1))
            .directory();
    isTrue(Cli.result(directory, "apply", model, image(10000)));
    attempt("apply", model, image(1000)).isRefused("about 1000 times");
  }

  @Test
  void factorsMustBeOneOrOneForEachFile() throws IOException {
    attempt(
            "run",
            image(1),
            "--endmember-scale 1 --endmember-scale 2 --endmembers",
            library(0, 1, 1))
        .isRefused("one for each");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 0.2",
    "1, 1, 0.9",
    "1, 100, 0.2",
    "1, 100, 0.9",
    "10000, 1, 0.2",
    "0.01, 100, 0.9",
    "10000, 10000, 0.2"
  })
  void aFileOfDarkWaterGetsItsOwnRightFactor(double imageScale, double waterScale, double lake)
      throws IOException {
    double[][] spectra = RandomSpectra.draw(4, 30, 2);
    spectra[3] =
        IntStream.range(0, 30).mapToDouble(band -> 0.002 + 0.04 * Math.exp(-band / 2.0)).toArray();
    Mixture scene = Mixture.of(new SceneRecipe(30, 30, 3, 1, 50, 1), spectra);
    Arrays.setAll(
        scene.pixels(),
        p -> Spectra.scaled(p < 900 * lake ? spectra[3] : scene.pixels()[p], imageScale));
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--cover --endmembers",
            Mixture.writeLibrary(directory.resolve("land.csv"), Arrays.copyOf(spectra, 3)),
            "--endmembers",
            Mixture.writeLibrary(
                directory.resolve("water.csv"),
                new double[][] {Spectra.scaled(spectra[3], waterScale)}));
    Result.areClose(result.endmembers(), times(spectra, imageScale), 1e-12);
  }

  @Test
  void aBackgroundThatTheImageShowsToBeFaintStaysSo() throws IOException {
    double[][] spectra = times(SCENE.endmembers(), 10000);
    spectra[2] = Spectra.scaled(spectra[2], 0.005);
    Mixture counts = Mixture.of(new SceneRecipe(12, 12, 3, 1, 60, 1), spectra);
    Result.areClose(
        Cli.result(
                directory,
                "run",
                counts.write(directory, "counts"),
                "--accept-poor --sum-to-one --endmembers",
                counts.writeLibrary(directory))
            .endmembers(),
        spectra,
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 100, 10000})
  void shadeAndAbsentWaterStayDark(double scale) throws IOException {
    double[][] spectra = Arrays.copyOf(SCENE.endmembers(), 5);
    spectra[3] =
        IntStream.range(0, 20).mapToDouble(band -> 0.014 * Math.exp(-band / 9.0)).toArray();
    spectra[4] = Spectra.filled(20, 1e-4);
    Path library = Mixture.writeLibrary(directory.resolve("dark.csv"), times(spectra, scale));
    Result.areClose(
        Cli.result(directory, "run", image(1), "--accept-poor --sum-to-one --endmembers", library)
            .endmembers(),
        spectra,
        1e-12);
  }
}
