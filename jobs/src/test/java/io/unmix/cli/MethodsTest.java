package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.Factorizer;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each method on Spark, from a file, against the same method on one array. */
@Tag("system")
class MethodsTest {
  @TempDir Path directory;

  /** With the values that a float32 file holds. */
  private static Mixture scene(int lines, int samples, int bands) {
    Mixture scene = Mixture.of(lines, samples, 3, bands, 30);
    Arrays.stream(scene.pixels())
        .forEach(pixel -> Arrays.setAll(pixel, band -> (float) pixel[band]));
    scene.pixels()[7][0] = Double.NaN;
    Arrays.fill(scene.pixels()[8], 0);
    return scene;
  }

  private static void agree(double[][] actual, double[][] expected, double share) {
    double[] wanted =
        Arrays.stream(expected)
            .flatMapToDouble(Arrays::stream)
            .map(value -> Double.isNaN(value) ? 0 : value)
            .toArray();
    double[] found =
        Arrays.stream(actual)
            .flatMapToDouble(Arrays::stream)
            .map(value -> value == -9999 ? 0 : value)
            .toArray();
    assertThat(Spectra.distance(found, wanted)).isLessThan(share * Spectra.norm(wanted));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"spa", "sspa", "vca", "svca", "alls", "snpa", "xray", "h2nmf", "brassens"})
  void extractors(String extractor) throws IOException {
    Mixture scene = scene(120, 130, 20);
    agree(
        Cli.result(
                directory,
                "extract",
                scene.write(directory, "scene"),
                "--rank 3 --extractor",
                extractor)
            .endmembers(),
        new EndmemberFinder().rank(3).extractor(extractor).find(scene.pixels()),
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"homotopy", "l1", "matrix-nnomp", "anti-lopsided", "accelerated-anti-lopsided"})
  void solvers(String solver) throws IOException {
    Mixture scene = scene(70, 80, 20);
    agree(
        Cli.result(
                directory,
                "run",
                scene.write(directory, "scene"),
                "--endmembers",
                scene.writeLibrary(directory),
                "--solver",
                solver)
            .abundances(),
        new AbundanceSolver().solver(solver).solve(scene.endmembers(), scene.pixels()).abundances(),
        1e-6);
  }

  @ParameterizedTest
  @CsvSource({"sgm, 40", "unimodal, 40", "sgm, 500", "unimodal, 500"})
  void factorizations(String method, int lines) throws IOException {
    Mixture scene = scene(lines, 400, 40);
    Result result =
        Cli.result(
            directory,
            "nmf",
            scene.write(directory, "scene"),
            "--endmembers",
            scene.writeLibrary(directory),
            "--iterations 4 --tolerance 0 --method",
            method);
    Unmixing expected =
        new Factorizer(method).iterations(4).tolerance(0).fit(scene.pixels(), scene.endmembers());
    assertThat(result.summary().at("/factorization/distributed").asBoolean())
        .isEqualTo(lines == 500);
    assertThat(result.text("report.html"))
        .contains("Stopped on the iteration limit after 4 iterations");
    assertThat(result.error()).isCloseTo(scene.errorOf(result), within(1e-4));
    agree(result.endmembers(), expected.endmembers(), 1e-4);
    agree(result.abundances(), expected.abundances(), 1e-3);
  }

  @Test
  void oneChromatogramGivesMoreComponentsThanSamples() throws IOException {
    Path table =
        Files.writeString(
            directory.resolve("run.csv"), "band,signal\n1,1\n2,3\n3,0\n4,0\n5,2\n6,2\n7,0\n8,5\n");
    Result result = Cli.result(directory, "nmf", table, "--method unimodal --rank 3");
    assertThat(result.abundances()[0]).containsExactlyInAnyOrder(4, 4, 5);
    assertThat(result.summary().at("/factorization/stop").asText()).isEqualTo("tolerance");
  }
}
