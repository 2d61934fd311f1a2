package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("system")
class SpatialTest {
  @TempDir Path directory;

  private static double error(double[][] truth, double[][] found) {
    return Math.sqrt(
        IntStream.range(0, truth.length)
            .mapToDouble(p -> Math.pow(Spectra.distance(truth[p], found[p]), 2))
            .sum());
  }

  /** Two flat halves and one pixel of a third material, in 7 blocks and 4 partitions. */
  private static Mixture halves() {
    double[][] spectra = RandomSpectra.draw(3, 40, 1);
    double[][] truth =
        IntStream.range(0, 130 * 101)
            .mapToObj(
                p ->
                    p == 5000
                        ? new double[] {0, 0, 1}
                        : p % 101 < 50
                            ? new double[] {0.7, 0.2, 0.1}
                            : new double[] {0.2, 0.7, 0.1})
            .toArray(double[][]::new);
    return new Mixture(130, 101, spectra, truth, Usgs.noisy(spectra, truth, 30));
  }

  @Test
  void noiseFallsWhileEdgesAndSmallTargetsStay() throws IOException {
    Mixture scene = halves();
    Path image = scene.write(directory, "scene");
    Path library = scene.writeLibrary(directory);
    Result plain = Cli.result(directory, "run", image, "--dense --endmembers", library);
    Result steadied =
        Cli.result(directory, "run", image, "--dense --spatial --endmembers", library);
    double[][] maps = steadied.abundances();
    assertThat(error(scene.abundances(), maps))
        .isLessThan(0.25 * error(scene.abundances(), plain.abundances()));
    assertThat(maps[5000]).containsExactly(plain.abundances()[5000], within(1e-6));
    assertThat(IntStream.range(0, maps.length))
        .allMatch(p -> Spectra.distance(maps[p], scene.abundances()[p]) < 0.06);
    assertThat(steadied.error())
        .isCloseTo(scene.errorOf(steadied), within(1e-4))
        .isGreaterThan(plain.error());
    assertThat(steadied.summary().get("notices").toString())
        .contains("Optimality refers to the steadied pixels");
  }

  /** Turned on its side, the image is cut into blocks and partitions along other borders. */
  @Test
  void thereIsNoSeamAndInvalidPixelsAreNoNeighbours() throws IOException {
    Mixture scene = halves();
    Path library = scene.writeLibrary(directory);
    Arrays.fill(scene.pixels()[4096], 0);
    Result one =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--dense --spatial --master local[1] --endmembers",
            library);
    one.hasTheDataOf(
        Cli.result(
            directory,
            "run",
            directory.resolve("scene.hdr"),
            "--dense --spatial --master local[2] --endmembers",
            library));
    assertThat(one.summary().get("notices").toString())
        .contains("\"1 pixel(s) hold the fill value");
    double[][] turned =
        IntStream.range(0, 130 * 101)
            .mapToObj(p -> scene.pixels()[p % 130 * 101 + p / 130])
            .toArray(double[][]::new);
    double[][] other =
        Cli.result(
                directory,
                "run",
                new Mixture(101, 130, scene.endmembers(), turned, turned)
                    .write(directory, "turned"),
                "--dense --spatial --endmembers",
                library)
            .abundances();
    double[][] maps = one.abundances();
    assertThat(
            IntStream.range(0, maps.length)
                .filter(p -> Spectra.distance(other[p], maps[p % 130 * 101 + p / 130]) > 0.002)
                .count())
        .isZero();
    assertThat(Spectra.distance(maps[4097], scene.abundances()[4097])).isLessThan(0.02);
  }

  @Test
  void aListAndAnErrorBudgetAreRefused() throws IOException {
    Path list = Mixture.of(200, 1, 3, 20, 30).write(directory, "list");
    Cli.run("run", list, "--spatial --output", directory.resolve("out"))
        .isRefused("list of spectra", "--spatial");
    Cli.run("run", list, "--spatial --max-error 3 --output", directory.resolve("out"))
        .isRefused("--max-error");
  }

  @ParameterizedTest
  @CsvSource({
    "dc1, 20, 0",
    "dc1, 30, 32",
    "dc1, 40, 0",
    "dc2, 20, 0",
    "dc2, 30, 23.5",
    "dc2, 40, 0"
  })
  void theSimulatedScenesGain(String name, double snr, double decibels) throws IOException {
    Mixture scene = Usgs.simulated(name, 224, snr);
    double plain =
        error(
            scene.abundances(),
            new AbundanceSolver()
                .dense(true)
                .sumToOne(true)
                .solve(scene.endmembers(), scene.pixels())
                .abundances());
    double steadied =
        error(
            scene.abundances(),
            Cli.result(
                    directory,
                    "run",
                    scene.write(directory, "scene"),
                    "--sum-to-one --dense --spatial --endmembers",
                    scene.writeLibrary(directory))
                .abundances());
    assertThat(20 * Math.log10(plain / steadied)).isGreaterThan(-0.2);
    assertThat(
            20
                * Math.log10(
                    error(
                            scene.abundances(),
                            new double[scene.pixels().length][scene.endmembers().length])
                        / steadied))
        .isGreaterThan(decibels);
  }

  @Test
  void hysusTargetsKeepTheirAreas() {
    double[][][] maps =
        Stream.of("", "--spatial")
            .map(
                option ->
                    Spectra.transpose(
                        Cli.result(
                                directory,
                                "run",
                                Cli.shared("hysu/Large.tif"),
                                option,
                                "--dense --sum-to-one --endmembers",
                                Cli.shared("hysu/image_spectra.csv"))
                            .abundances()))
            .toArray(double[][][]::new);
    assertThat(
            IntStream.range(0, 5)
                .mapToDouble(j -> Spectra.total(maps[1][j]) / Spectra.total(maps[0][j])))
        .allMatch(ratio -> Math.abs(ratio - 1) < 0.03);
  }
}
