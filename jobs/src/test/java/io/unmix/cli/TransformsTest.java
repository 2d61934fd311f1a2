package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.format.Libraries;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class TransformsTest {
  @TempDir Path directory;

  private static double reflectance(double albedo) {
    double root = Math.sqrt(1 - albedo);
    return albedo / (1 + Math.sqrt(3) * root) / (1 + 2 * root);
  }

  /** Linear mixtures without noise, seen through a function of each value. */
  private static Mixture seenThrough(DoubleUnaryOperator measure) {
    Mixture linear =
        Mixture.of(
            new SceneRecipe(30, 30, 2, 1, 200, 1),
            Arrays.stream(RandomSpectra.draw(3, 40, 1))
                .map(row -> Spectra.scaled(row, 0.97 / row[Spectra.argmax(row)]))
                .toArray(double[][]::new));
    UnaryOperator<double[][]> all =
        rows ->
            Arrays.stream(rows)
                .map(row -> Arrays.stream(row).map(measure).toArray())
                .toArray(double[][]::new);
    return new Mixture(
        30, 30, all.apply(linear.endmembers()), linear.abundances(), all.apply(linear.pixels()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hapke", "absorbance"})
  void mixturesThatAreLinearUnderATransformAreUnmixedExactly(String name) throws IOException {
    Mixture scene =
        seenThrough(
            name.equals("hapke") ? TransformsTest::reflectance : value -> Math.pow(10, -value));
    Path image = scene.write(directory, "scene");
    Path library = scene.writeLibrary(directory);
    for (String options : List.of("--dense", "--spatial --max-materials 2", "--solver homotopy")) {
      Result known =
          Cli.result(
              directory, "run", image, "--endmembers", library, "--transform", name, options);
      Result.areClose(known.abundances(), scene.abundances(), 1e-3);
      Result.areClose(known.endmembers(), scene.endmembers(), 0);
      assertThat(known.text("residual.hdr"))
          .contains(name.equals("hapke") ? "single-scattering albedo" : "absorbance");
      assertThat(known.findings()).isEmpty();
    }
    for (String command :
        List.of(
            "run",
            "extract --extractor spa",
            "nmf --method min-volume",
            "nmf --method sgm --iterations 20")) {
      Result blind = Cli.result(directory, command, image, "--rank 3 --transform", name);
      assertThat(blind.angleTo(scene.endmembers())).as(command).isLessThan(1);
      assertThat(Cli.result(directory, "apply", blind.directory(), image).error())
          .as(command)
          .isLessThan(0.5);
    }
  }

  @Test
  void mesmaRunsUnderATransform() throws IOException {
    Mixture scene = seenThrough(TransformsTest::reflectance);
    Result result =
        Cli.result(
            directory,
            "mesma",
            scene.write(directory, "scene"),
            "--library",
            scene.writeLibrary(directory),
            "--classes name --transform hapke --fusion 0");
    Result.areClose(
        Spectra.columns(result.abundances(), new int[] {0, 1, 2}), scene.abundances(), 1e-3);
  }

  @Test
  void theCurvatureOfANoiselessPowderIsNotTakenForManyMaterials() throws IOException {
    Path powder = seenThrough(TransformsTest::reflectance).write(directory, "curved");
    assertThat(Cli.result(directory, "extract", powder).materials()).hasSizeBetween(3, 4);
  }

  @Test
  void theVerdictTellsPowdersFromMosaics() throws IOException {
    Mixture powder = seenThrough(TransformsTest::reflectance);
    assertThat(
            Cli.result(
                    directory,
                    "run",
                    powder.write(directory, "powder"),
                    "--endmembers",
                    powder.writeLibrary(directory))
                .findings())
        .contains("intimate-mixture");
    Mixture mosaic = seenThrough(value -> value);
    assertThat(
            Cli.result(
                    directory,
                    "run",
                    mosaic.write(directory, "mosaic"),
                    "--endmembers",
                    mosaic.writeLibrary(directory),
                    "--transform hapke")
                .findings())
        .contains("areal-mixture");
    Mixture bright = seenThrough(value -> 1.3 * value);
    assertThat(
            Cli.result(
                    directory,
                    "run --accept-poor",
                    bright.write(directory, "bright"),
                    "--rank 3 --transform hapke")
                .findings())
        .contains("clipped");
  }

  @Test
  void otherUnitsAreRefusedWithTheRemedy() throws IOException {
    Mixture percent = seenThrough(value -> 100 * value);
    Path image = percent.write(directory, "percent");
    Path out = directory.resolve("out");
    Cli.run("run", image, "--transform hapke --output", out)
        .isRefused("--transform hapke needs reflectance from 0 to 1", "--scale");
    for (String role : List.of("--endmembers", "--library")) {
      Cli.run(
              "run",
              image,
              "--scale 0.01 --transform absorbance",
              role,
              percent.writeLibrary(directory),
              "--output",
              out)
          .isRefused("--endmember-scale");
    }
    Cli.run("run", image, "--incidence 20 --output", out)
        .isRefused("--incidence is an option of --transform hapke");
    Cli.run("run", image, "--transform hapke --emergence 90 --output", out).isRefused("below 90");
    Cli.run("run", image, "--transform continuum --bands 1-2 --output", out)
        .isRefused("at least 3");
  }

  private Result powders(String name, Object... options) {
    return Cli.result(
        directory,
        Stream.concat(
                Stream.of(
                    "run",
                    Cli.shared("powders/" + name + "_mixtures.csv"),
                    "--fractions --endmembers",
                    Cli.shared("powders/" + name + "_endmembers.csv")),
                Arrays.stream(options))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "relab, none, 0.183",
    "relab, hapke, 0.017",
    "relab, continuum, 0.156",
    "relab, absorbance, 0.120",
    "mars, none, 0.200",
    "mars, hapke, 0.122",
    "mars, continuum, 0.117",
    "mars, absorbance, 0.177"
  })
  void weighedPowdersAreAsTrueAsTheManualSays(String name, String transform, double rmse)
      throws IOException {
    Result result = powders(name, "--transform", transform);
    assertThat(
            Tables.rmse(
                result.abundances(), Tables.rows(Cli.shared("powders/" + name + "_fractions.csv"))))
        .isCloseTo(rmse, within(0.00051));
    assertThat(result.findings().contains("intimate-mixture")).isEqualTo(transform.equals("none"));
  }

  @Test
  void oneWeighedSampleTurnsTheMarsAnaloguesIntoMass() throws IOException {
    double[][] truth = Tables.rows(Cli.shared("powders/mars_fractions.csv"));
    List<Double> errors = new ArrayList<>();
    for (int p = 0; p < truth.length; p += 3) {
      if (Arrays.stream(truth[p]).allMatch(fraction -> fraction >= 0.2)) {
        Path table =
            Files.writeString(
                directory.resolve("weighed.csv"),
                "sample,line,basalt,Nau-1,hexahydrite\n0,%d,%s,%s,%s\n"
                    .formatted(p, truth[p][2], truth[p][0], truth[p][1]));
        errors.add(
            Tables.rmse(
                powders("mars", "--transform hapke --calibration", table).abundances(), truth));
      }
    }
    errors.sort(null);
    assertThat(errors).hasSize(14);
    assertThat(new double[] {errors.get(0), errors.get(7), errors.get(13)})
        .containsExactly(new double[] {0.028, 0.031, 0.061}, within(0.00051));
  }

  @Test
  void aCalibrationRecoversTheFactorsAndRefusesWhatCannotFixThem() throws IOException {
    Mixture scene = seenThrough(value -> value);
    Path image = scene.write(directory, "scene");
    Path library = scene.writeLibrary(directory);
    double[][] mass =
        Arrays.stream(scene.abundances())
            .map(x -> new double[] {x[0], 2 * x[1], 0.5 * x[2]})
            .map(x -> Spectra.scaled(x, 1 / Spectra.total(x)))
            .toArray(double[][]::new);
    String rows =
        IntStream.range(0, mass.length)
            .mapToObj(
                p ->
                    "%d;%d;%s;%s;%s"
                        .formatted(
                            p / 30, p % 30, 100 * mass[p][0], 100 * mass[p][1], 100 * mass[p][2])
                        .replace('.', ','))
            .collect(Collectors.joining("\n"));
    Path table =
        Files.writeString(directory.resolve("weighed.csv"), "Line;Sample;ma;mb;mc\n" + rows + "\n");
    Result result =
        Cli.result(directory, "run", image, "--endmembers", library, "--calibration", table);
    Result.areClose(result.abundances(), mass, 1e-4);
    Result.areClose(
        Cli.result(directory, "apply", result.directory(), image).abundances(), mass, 1e-4);
    for (List<String> wrong :
        List.of(
            List.of("line,sample,ma,mb\n1,1,0.5,0.5", "one column for each material"),
            List.of("line,sample,ma,mb,mc\n30,1,0.5,0.3,0.2", "lies outside"),
            List.of("line,sample,ma,mb,mc\n1,1,1,0,0", "no mixture in it relates"),
            List.of("line,sample,ma,mb,mc\n1,1,0.5,,0.3\n2,2,0,1,0", "line 2"),
            List.of("line,sample,ma,mb,mc\n1,1,0.2,0.2,0.2", "add up to 0.6"),
            List.of("ma,mb,mc\n0.5,0.3,0.2", "line, sample"))) {
      Files.writeString(table, wrong.get(0) + "\n");
      Cli.run(
              "run",
              image,
              "--endmembers",
              library,
              "--calibration",
              table,
              "--output",
              directory.resolve("out"))
          .isRefused("weighed.csv", wrong.get(1));
    }
    Cli.run(
            "run",
            image,
            "--endmembers",
            library,
            "--factors 1,2 --output",
            directory.resolve("out"))
        .isRefused("--factors has 2 number(s), and there are 3");
  }

  @ParameterizedTest
  @CsvSource({"1, 40, false", "2, 50, true"})
  void underAVaryingSlopeTheLibraryNamesTheFiveMineralsAndNoOther(
      long seed, double snr, boolean curved) throws IOException {
    Path file = Cli.shared("USGS_1995_Library.mat");
    Library usgs = Libraries.read(SparkFlags.storage(Map.of()).resolve(file.toString()));
    int[] five =
        Stream.of("Alunite", "Kaolinite", "Calcite", "Muscovite", "Buddingtonite")
            .mapToInt(
                name ->
                    IntStream.range(0, usgs.names().size())
                        .filter(j -> usgs.names().get(j).startsWith(name))
                        .findFirst()
                        .orElseThrow())
            .toArray();
    double[] places = usgs.wavelengths().inNanometres().centres();
    SplittableRandom random = new SplittableRandom(seed);
    double[][] pixels =
        Usgs.noisy(Spectra.select(usgs.spectra(), five), Usgs.abundances(6400, 5, random), snr);
    for (double[] pixel : pixels) {
      double slope = random.nextDouble(-0.3, 0.3) / 1000;
      Arrays.setAll(
          pixel,
          band ->
              pixel[band]
                  * (curved
                      ? Math.exp(slope * (places[band] - 2250))
                      : 1 + slope * (places[band] - 2250)));
    }
    Path image =
        new Mixture(80, 80, null, null, pixels).write(directory, "sloped", Tables.header(places));
    assertThat(
            Cli.result(
                    directory,
                    "extract",
                    image,
                    "--library",
                    file,
                    "--bands 2000-2500nm --transform continuum")
                .materials())
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(five).mapToObj(usgs.names()::get).toList());
    assertThat(
            Cli.result(directory, "extract", image, "--library", file, "--bands 2000-2500nm")
                .materials())
        .hasSizeGreaterThan(5);
    Result blind =
        Cli.result(directory, "extract", image, "--bands 2000-2500nm --transform continuum");
    assertThat(blind.materials()).hasSize(5);
    assertThat(blind.summary().get("notices").toString()).doesNotContain("detector");
  }

  private static String powders(String name) {
    return "run "
        + Cli.shared("powders/" + name + "_mixtures.csv")
        + " --transform hapke --fractions --endmembers "
        + Cli.shared("powders/" + name + "_endmembers.csv");
  }

  @Test
  void adaptingToPowdersIsRefusedOrChangesNothing() {
    Cli.run(powders("relab"), "--adapt --output", directory.resolve("out"))
        .isRefused("--adapt would raise the error");
    Cli.result(directory, powders("mars"), "--adapt")
        .hasTheDataOf(Cli.result(directory, powders("mars")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hapke", "absorbance"})
  void spectraThatAreTransformedAlreadyAreDeclaredOrRefused(String name) throws IOException {
    Mixture scene =
        seenThrough(
            name.equals("hapke") ? TransformsTest::reflectance : value -> Math.pow(10, -value));
    Path image = scene.write(directory, "scene");
    Path library = seenThrough(value -> value).writeLibrary(directory);
    for (String role : List.of("--endmembers", "--library")) {
      Cli.run("run", image, "--transform", name, role, library, "--output", directory.resolve("no"))
          .isRefused("--endmember-units transformed");
    }
    Path percent =
        Mixture.writeLibrary(
            directory.resolve("percent.csv"), seenThrough(value -> 100 * value).endmembers());
    String declared = "--dense --endmember-units transformed --transform " + name;
    Cli.run("run", image, declared, "--endmembers", percent, "--output", directory.resolve("no"))
        .isRefused("percent.csv reaches 97", "--endmember-scale");
    Result result =
        Cli.result(
            directory, "run", image, declared, "--endmember-scale 0.01 --endmembers", percent);
    Result.areClose(result.abundances(), scene.abundances(), 1e-3);
    Result.areClose(result.endmembers(), scene.endmembers(), 1e-9);
    Result.areClose(
        Cli.result(directory, "apply", result.directory(), image).abundances(),
        scene.abundances(),
        1e-3);
  }
}
