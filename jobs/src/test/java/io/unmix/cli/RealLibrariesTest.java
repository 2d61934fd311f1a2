package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures of docs/libraries.md. */
@Tag("slow")
class RealLibrariesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"dc1, 30", "dc1, 40", "dc2, 30", "dc2, 40"})
  void theSimulatedScenesGetTheirOwnSpectra(String name, double snr) throws IOException {
    Mixture scene = Usgs.simulated(name, 224, snr);
    double[][] library = Result.spectra(Cli.shared("simulated/usgs240.csv"));
    double[][] chosen =
        Spectra.select(library, new EndmemberFinder().choose(library, scene.pixels()));
    assertThat(chosen).hasNumberOfRows(scene.endmembers().length);
    assertThat(Matching.of(scene.endmembers(), chosen).meanAngle()).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(ints = {9, 12})
  void exactlyTheMineralsOfASceneAreFound(int rank) {
    double[][] library = Usgs.spectra();
    SplittableRandom random = new SplittableRandom(rank);
    int[] truth = random.ints(0, 498).distinct().limit(rank).toArray();
    double[][] pixels =
        Usgs.noisy(Spectra.select(library, truth), Usgs.abundances(20_000, rank, random), 30);
    assertThat(new EndmemberFinder().choose(library, pixels)).containsExactlyInAnyOrder(truth);
  }

  @Test
  void jaspersReferencesAreFoundAmongMineralsAndMissedWhenAbsent() throws IOException {
    double[][] pixels = Mixture.read(Cli.shared("jasperRidge2_R198.mat"));
    double[][] minerals =
        Spectra.columns(
            Usgs.spectra(),
            Arrays.stream(Usgs.array("jasperRidge2_R198.mat", "SlectBands"))
                .mapToInt(band -> (int) band - 1)
                .toArray());
    double[][] library =
        Stream.of(Result.spectra(Cli.shared("jasper_endmembers.csv")), minerals)
            .flatMap(Arrays::stream)
            .toArray(double[][]::new);
    List<String> notices = new ArrayList<>();
    EndmemberFinder finder = new EndmemberFinder().rank(4).notices(notices::add);
    assertThat(finder.choose(library, pixels)).containsExactlyInAnyOrder(0, 1, 2, 3);
    assertThat(notices).isEmpty();
    assertThatThrownBy(() -> finder.choose(minerals, pixels))
        .hasMessageContaining("explains this image poorly");
  }

  @Test
  void theSwapSearchFitsAsWellAsTheTruthAndFindsHalfOfIt() {
    double[][] library = Usgs.spectra();
    double[][] truth = Usgs.abundances(3000, 498, new SplittableRandom(1));
    double[][] pixels = Usgs.noisy(library, truth, 35);
    Unmixing result = new AbundanceSolver().maxMaterials(4).solve(library, pixels);
    assertThat(result.diagnostics().solver()).isEqualTo("swap");
    assertThat(result.relativeErrorPercent()).isLessThan(1.02 * 100 * Math.pow(10, -35 / 20.0));
    assertThat(
            IntStream.range(0, 3000 * 498)
                .filter(i -> truth[i / 498][i % 498] * result.abundances()[i / 498][i % 498] > 0)
                .count())
        .isGreaterThan(6000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2,3", "2,3,4"})
  void mesmaGivesWhatThePythonPackageGives(String levels) throws IOException {
    Result result =
        Cli.result(
            directory,
            "mesma",
            Cli.shared("mesma/pixels.csv"),
            "--library",
            Cli.shared("mesma/library.csv"),
            "--classes class --levels",
            levels);
    List<String> rows =
        Files.readAllLines(Cli.shared("mesma/levels_" + levels.replace(',', '_') + ".csv"));
    double[][][] maps = {
      result.image("models.img"), result.abundances(), result.image("residual.img")
    };
    for (int p = 0; p < 200; p++) {
      int pixel = p;
      double[] expected =
          Arrays.stream(rows.get(p + 1).split(",", -1))
              .mapToDouble(cell -> cell.isEmpty() ? -9999 : Double.parseDouble(cell))
              .toArray();
      assertThat(Arrays.stream(maps).flatMapToDouble(map -> Arrays.stream(map[pixel])).toArray())
          .containsExactly(expected, within(1e-4));
    }
    assertThat(result.number("validPixels")).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({
    "run --cover --endmembers, 0.212",
    "run --fractions --endmembers, 0.217",
    "mesma --normalize-shade --library, 0.326"
  })
  void potsdamsVegetation(String command, double rmse) throws IOException {
    Result result =
        Cli.result(
            directory,
            command,
            Cli.shared("mesma/library.csv"),
            Cli.shared("mesma/pixels.csv"),
            "--classes class");
    List<String> names = new ArrayList<>();
    result.summary().get("materials").forEach(name -> names.add(name.asText()));
    List<String> truth = Files.readAllLines(Cli.shared("potsdam/points_vegetation.csv"));
    double[][] maps = result.abundances();
    assertThat(
            Math.sqrt(
                IntStream.range(0, 200)
                    .filter(p -> maps[p][0] > -9999)
                    .mapToDouble(
                        p ->
                            Math.pow(
                                maps[p][names.indexOf("tree")]
                                    + maps[p][names.indexOf("low vegetation")]
                                    - Double.parseDouble(truth.get(p + 1)),
                                2))
                    .average()
                    .orElseThrow()))
        .isCloseTo(rmse, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({
    "run --cover --endmembers, 0.0626",
    "run --fractions --endmembers, 0.0635",
    "mesma --normalize-shade --scale 0.0001 --endmember-scale 0.0001 --library, 0.2027"
  })
  void jaspersClasses(String command, double rmse) throws IOException {
    Result result =
        Cli.result(
            directory,
            command,
            Cli.shared("jasper_bundles.csv"),
            Cli.shared("jasperRidge2_R198.mat"),
            "--classes class");
    String figures =
        Cli.run(
                "evaluate",
                result.directory(),
                "--json --reference-endmembers",
                Cli.shared("jasper_endmembers.csv"),
                "--reference-abundances",
                Cli.shared("jasper_abundances.mat"))
            .succeeds()
            .out();
    assertThat(new ObjectMapper().readTree(figures).get("abundanceRmse").asDouble())
        .isCloseTo(rmse, within(0.0001));
  }

  @Test
  void hysusTargetsHaveTheAreasOfTheReadme() {
    double[][] maps =
        Cli.result(
                directory,
                "run",
                Cli.shared("hysu/Large.tif"),
                "--sum-to-one --endmembers",
                Cli.shared("hysu/image_spectra.csv"))
            .abundances();
    assertThat(
            IntStream.range(0, 5)
                .mapToDouble(j -> 0.49 * Spectra.total(Spectra.column(maps, j)))
                .toArray())
        .containsExactly(new double[] {9.5, 8.6, 9.2, 9.4, 10.0}, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"--cover, 0.176, 4.3", "--fractions, 0.208, 14.4"})
  void berlinsClassesAndPotsdamsWater(String recipe, double rmse, double hectares)
      throws IOException {
    Path library = Cli.shared("berlin/library_berlin.sli");
    Path published = Cli.shared("berlin/EnMAP_BerlinUrbanGradient.bsq");
    try (InputStream packed = new GZIPInputStream(Files.newInputStream(published))) {
      Files.copy(packed, directory.resolve("berlin.bsq"));
    }
    Path image =
        Files.writeString(
            directory.resolve("berlin.hdr"),
            Files.readString(published.resolveSibling("EnMAP_BerlinUrbanGradient.hdr"))
                .replace("file compression = 1", ""));
    double[][] maps =
        Cli.result(directory, "run", image, recipe, "--classes level_3 --endmembers", library)
            .abundances();
    double[][] labelled = Mixture.read(Cli.shared("berlin/fraction_polygon_l3.tif"));
    // The image starts at line 69, sample 84 of that grid.
    IntFunction<double[]> truth = p -> labelled[(69 + p / 60) * 220 + 84 + p % 60];
    double[] squares =
        IntStream.range(0, maps.length)
            .filter(p -> maps[p][0] >= 0 && Math.abs(Spectra.total(truth.apply(p)) - 1) < 0.025)
            .mapToDouble(p -> Math.pow(Spectra.distance(maps[p], truth.apply(p)), 2) / 6)
            .toArray();
    assertThat(Math.sqrt(Spectra.total(squares) / squares.length)).isCloseTo(rmse, within(0.001));
    double[][] tile =
        Cli.result(
                directory,
                "run",
                Cli.shared("potsdam/enmap_potsdam_tile_128_0.tif"),
                recipe,
                "--classes level_3 --endmembers",
                library)
            .abundances();
    assertThat(0.09 * Spectra.total(Spectra.column(tile, 5))).isCloseTo(hectares, within(0.05));
  }
}
