package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.recipe.ClassNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Classes that are spelled in two ways, or that the training data or the map lacks. */
@Tag("system")
class ClassesTest {
  private static final int SIDE = 12;
  private static final Mixture SCENE = Mixture.of(SIDE, SIDE, 3, 20, 200);
  private static final List<String> NAMES = List.of("ma", "mb", "mc");

  @TempDir static Path directory;
  private static Path image;
  private static Result whole;

  /** A map that lacks the third class, and is rejected. */
  private static Result lacking;

  @BeforeAll
  static void unmix() throws IOException {
    image = SCENE.write(directory, "scene", grid(30));
    whole =
        Cli.result(
            directory, "run", image, "--sum-to-one --endmembers", SCENE.writeLibrary(directory));
    lacking = new Result(directory.resolve("lacking"));
    Path two =
        Mixture.writeLibrary(directory.resolve("two.csv"), Arrays.copyOf(SCENE.endmembers(), 2));
    assertThat(
            Cli.run("run", image, "--cover --endmembers", two, "--output", lacking.directory())
                .status())
        .isEqualTo(3);
  }

  private static String grid(int metres) {
    return "map info = {UTM, 1, 1, 500000, 4200000, %d, %d, 11, North, WGS-84}"
        .formatted(metres, metres);
  }

  private static Path raster(String stem, Function<double[], double[]> values, String... fields)
      throws IOException {
    double[][] pixels = Arrays.stream(SCENE.abundances()).map(values).toArray(double[][]::new);
    return new Mixture(SIDE, SIDE, pixels, pixels, pixels)
        .write(directory, stem, grid(30), String.join("\n", fields));
  }

  private static Path points(String name, String fields, int count, IntFunction<String> cells)
      throws IOException {
    return Files.writeString(
        directory.resolve(name),
        IntStream.range(0, count)
            .mapToObj(
                p ->
                    (500015 + p % SIDE * 30)
                        + ","
                        + (4199985 - p / SIDE * 30)
                        + ","
                        + cells.apply(p))
            .collect(Collectors.joining("\n", "x,y," + fields + "\n", "\n")));
  }

  private static Cli.Outcome evaluate(Result result, Path reference, String options) {
    return Cli.run("evaluate", result.directory(), options, "--json --reference", reference);
  }

  private static JsonNode score(Result result, Path reference, String options) throws IOException {
    return new ObjectMapper().readTree(evaluate(result, reference, options).succeeds().out());
  }

  private static double[] largest(double[] fractions) {
    return IntStream.range(0, 3).mapToDouble(j -> j == Spectra.argmax(fractions) ? 1 : 0).toArray();
  }

  private static void scoresTheThirdAsZero(JsonNode figures, Function<double[], double[]> truth) {
    assertThat(figures.path("materials").findValuesAsText("name"))
        .containsExactlyInAnyOrderElementsOf(NAMES);
    assertThat(figures.path("rmse").asDouble())
        .isCloseTo(
            Tables.rmse(
                Arrays.stream(lacking.abundances())
                    .map(two -> Arrays.copyOf(two, 3))
                    .toArray(double[][]::new),
                Arrays.stream(SCENE.abundances()).map(truth).toArray(double[][]::new)),
            within(1e-6));
  }

  @Test
  void aClassThatTheMapLacksIsScoredAsZeroInAnImage() throws IOException {
    Path bands =
        raster(
            "bands",
            own -> new double[] {own[2], 1, own[0], 0.01, own[1]},
            "band names = {mc, total, MA, error, mb}");
    scoresTheThirdAsZero(score(lacking, bands, ""), own -> own);
    assertThat(evaluate(lacking, bands, "").err()).contains("Warning", "rejected");
    Path classes = raster("classes", own -> new double[] {Spectra.argmax(own) + 1});
    evaluate(lacking, classes, "").isRefused("--reference-names");
    scoresTheThirdAsZero(
        score(lacking, classes, "--reference-names ma,mb,mc"), ClassesTest::largest);
  }

  @Test
  void aClassThatTheMapLacksIsScoredAsZeroAtPoints() throws IOException {
    Path plots =
        points(
            "plots.csv",
            "id,slope,ma,mb,mc",
            SIDE * SIDE,
            p ->
                Arrays.stream(SCENE.abundances()[p])
                    .mapToObj(share -> share == 0 ? "" : Double.toString(100 * share))
                    .collect(Collectors.joining(",", p + "," + p % 7 + ",", "")));
    scoresTheThirdAsZero(score(lacking, plots, ""), own -> own);
    Path labels =
        points(
            "labels.csv",
            "cover",
            SIDE * SIDE,
            p -> NAMES.get(Spectra.argmax(SCENE.abundances()[p])));
    scoresTheThirdAsZero(score(lacking, labels, "--classes cover"), ClassesTest::largest);
  }

  @Test
  void spectraOfOneNameAreScoredTogether() throws IOException {
    Path twice = directory.resolve("twice.csv");
    Files.writeString(twice, Files.readString(SCENE.writeLibrary(directory)).replace("mc", "ma"));
    Result result = Cli.result(directory, "run", image, "--sum-to-one --endmembers", twice);
    Path both =
        raster("both", own -> new double[] {own[0] + own[2], own[1]}, "band names = {ma, mb}");
    assertThat(score(result, both, "").path("rmse").asDouble()).isLessThan(1e-5);
  }

  @Test
  void unnamedBandsAreRefusedUntilTheyAreNamed() throws IOException {
    Path unnamed = raster("unnamed", own -> new double[] {own[1], own[2], own[0]});
    evaluate(whole, unnamed, "").isRefused("--reference-names");
    assertThat(score(whole, unnamed, "--reference-names mb,mc,ma").path("rmse").asDouble())
        .isLessThan(1e-5);
  }

  @ParameterizedTest
  @CsvSource({
    "100, 124, 3, true",
    "1, 1.3, 3, true",
    "100, 124, 40, false",
    "100, 255, 1, false",
    "1, 99, 1, false"
  })
  void aFewValuesOverTheWholeAreLeftOut(double full, double value, int count, boolean scored)
      throws IOException {
    List<double[]> spoilt = Arrays.asList(SCENE.abundances()).subList(0, count);
    Path reference =
        raster(
            "over",
            own -> spoilt.contains(own) ? new double[] {value, 0, 0} : Spectra.scaled(own, full),
            "band names = {ma, mb, mc}");
    if (scored) {
      JsonNode figures = score(whole, reference, "");
      assertThat(figures.path("pixels").asInt()).isEqualTo(SIDE * SIDE - count);
      assertThat(figures.path("rmse").asDouble()).isLessThan(1e-5);
    } else {
      evaluate(whole, reference, "").isRefused("neither a fraction nor a percentage");
    }
  }

  @Test
  void theMapsAreAveragedOverTheLargerPixelsOfAReference() throws IOException {
    double[][] means = new double[16][3];
    for (int p = 0; p < SIDE * SIDE; p++) {
      Spectra.addScaled(means[p / SIDE / 3 * 4 + p % SIDE / 3], 1.0 / 9, SCENE.abundances()[p]);
    }
    Path coarse =
        new Mixture(4, 4, means, means, means)
            .write(directory, "coarse", grid(90), "band names = {ma, mb, mc}");
    JsonNode figures = score(whole, coarse, "");
    assertThat(figures.path("pixels").asInt()).isEqualTo(16);
    assertThat(figures.path("rmse").asDouble()).isLessThan(1e-5);
  }

  @Test
  void aClassWithoutAValidPixelIsRefusedUnlessALibraryHasIt() throws IOException {
    double[][] pixels = SCENE.pixels().clone();
    System.arraycopy(SCENE.endmembers(), 0, pixels, 0, 2);
    pixels[2] = Spectra.filled(20, Double.NaN);
    Path cloudy =
        new Mixture(SIDE, SIDE, pixels, pixels, pixels).write(directory, "cloudy", grid(30));
    Path train = points("train.csv", "name", 3, NAMES::get);
    for (String job :
        List.of(
            "run --classes name --endmembers",
            "run --endmembers",
            "mesma --classes name --library")) {
      Cli.run(job, train, cloudy, "--output", directory.resolve("refused"))
          .isRefused("no feature of 'mc' lies on a valid pixel");
    }
    Path third =
        Files.writeString(
            directory.resolve("third.csv"),
            IntStream.range(0, 20)
                .mapToObj(band -> (band + 1) + "," + 100 * SCENE.endmembers()[2][band])
                .collect(Collectors.joining("\n", "band,MC\n", "\n")));
    Result.areClose(
        Cli.result(directory, "run", cloudy, "--cover --endmembers", train, "--endmembers", third)
            .endmembers(),
        SCENE.endmembers(),
        1e-6);
  }

  @ParameterizedTest
  @CsvSource({"run --accept-poor --endmembers", "mesma --accept-poor --normalize-shade --library"})
  void spellingsOfOneNameAreOneClass(String job) throws IOException {
    List<String> labels =
        List.of("bare soil", "Bare\u00a0Soil", "r\u00e9seau", "bare_soil\u200b", "re\u0301seau");
    Path train = points("spelled.csv", "cover", 5, labels::get);
    assertThat(Cli.result(directory, job, train, image, "--classes cover").materials())
        .containsExactly("bare soil", "r\u00e9seau");
  }

  @Test
  void symbolsAndCodesAreNotMerged() throws IOException {
    assertThat(List.of("1", "-1", "11", "1-1", "1.5", "A", "A-"))
        .map(ClassNames::key)
        .doesNotHaveDuplicates();
    Cli.run(
            "run",
            image,
            "--classes cover --endmembers",
            points("symbols.csv", "cover", 2, List.of("Co", "CO")::get),
            "--output",
            directory.resolve("refused"))
        .isRefused("'Co' and 'CO'");
  }
}
