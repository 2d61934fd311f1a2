package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class DetectTest {
  private static final int[] PLACES = {3, 205, 388, 671, 1000};

  @TempDir Path directory;

  /** Scores and fractions by the textbook's formulas, against the background of some pixels. */
  private static double[][] against(double[][] background, double[][] pixels, double[] target) {
    double[] negated =
        Spectra.combine(background, Spectra.filled(background.length, -1.0 / background.length));
    double[][] scatter =
        Spectra.scatter(
            Arrays.stream(background)
                .map(row -> Spectra.sum(row, negated))
                .toArray(double[][]::new));
    // The covariance's own scale cancels.
    DMatrixRMaj matrix = new DMatrixRMaj(scatter);
    double load = 1e-3 * CommonOps_DDRM.trace(matrix) / target.length;
    IntStream.range(0, target.length).forEach(band -> matrix.add(band, band, load));
    CommonOps_DDRM.invert(matrix);
    double[][] inverse = Products.unflatten(matrix.data, target.length, target.length);
    double[] s = Spectra.sum(target, negated);
    double energy = Spectra.dot(s, Spectra.products(inverse, s));
    return Arrays.stream(pixels)
        .map(
            pixel -> {
              double[] x = Spectra.sum(pixel, negated);
              double[] whitened = Spectra.products(inverse, x);
              double matched = Spectra.dot(s, whitened);
              return new double[] {
                matched * Math.abs(matched) / energy / Spectra.dot(x, whitened), matched / energy
              };
            })
        .toArray(double[][]::new);
  }

  private static double[][] expected(double[][] pixels, double[] target) {
    double[] first = Spectra.column(against(pixels, pixels, target), 0);
    double limit = Arrays.stream(first).sorted().toArray()[(int) (0.9 * (first.length - 1))];
    return against(
        Spectra.select(
            pixels, IntStream.range(0, first.length).filter(p -> first[p] <= limit).toArray()),
        pixels,
        target);
  }

  private static void implant(double[][] pixels, double[] target) {
    Arrays.stream(PLACES)
        .forEach(
            p ->
                pixels[p] =
                    Spectra.combine(new double[][] {pixels[p], target}, new double[] {0.85, 0.15}));
  }

  private static List<Integer> bestFive(Result result, int samples) {
    return Records.parse(result.text("detections.csv")).stream()
        .skip(1)
        .limit(5)
        .map(row -> Integer.parseInt(row[1]) * samples + Integer.parseInt(row[2]))
        .sorted()
        .toList();
  }

  @Test
  void scoresPeaksAndFractionsAreThoseOfTheFormulas() throws IOException {
    double[][] spectra = RandomSpectra.draw(6, 31, 1);
    Mixture scene = Mixture.of(new SceneRecipe(90, 101, 3, 1, 45, 1), Arrays.copyOf(spectra, 4));
    implant(scene.pixels(), spectra[4]);
    scene.pixels()[7][2] = Double.NaN;
    Path image =
        scene.write(
            directory, "scene", "map info = {UTM, 1, 1, 1000, 5000, 2, 2, 33, North, WGS-84}");
    Path targets =
        Mixture.writeLibrary(directory.resolve("targets.csv"), Arrays.copyOfRange(spectra, 4, 6));
    Files.writeString(targets, Files.readString(targets).replace(",ma,", ",=<b>a,"));
    Result result = Cli.result(directory, "detect", image, "--targets", targets);
    int[] valid = IntStream.range(0, 9090).filter(p -> p != 7).toArray();
    double[][] pixels = Spectra.select(Mixture.read(image), valid);
    double[][] scores = Spectra.transpose(Spectra.select(result.image("scores.img"), valid));
    for (int t = 0; t < 2; t++) {
      assertThat(scores[t])
          .containsExactly(Spectra.column(expected(pixels, spectra[4 + t]), 0), within(1e-6));
    }
    assertThat(result.image("scores.img")[7]).containsOnly(-9999);
    assertThat(bestFive(result, 101))
        .containsExactly(Arrays.stream(PLACES).boxed().toArray(Integer[]::new));
    String[] best = Records.parse(result.text("detections.csv")).get(1);
    assertThat(List.of(best).subList(0, 5))
        .containsExactly(
            "'=<b>a",
            best[1],
            best[2],
            "" + (1001 + 2 * Integer.parseInt(best[2])),
            "" + (4999 - 2 * Integer.parseInt(best[1])));
    assertThat(Double.parseDouble(best[6])).isCloseTo(0.15, within(0.02));
    assertThat(result.summary().at("/verdict/findings"))
        .singleElement()
        .asString()
        .contains("nothing-stands-out", "'mb'");
    assertThat(result.text("report.html")).contains("Peak 5", "=&lt;b&gt;a").doesNotContain("<b>a");
    assertThat(Cli.result(directory, "apply", result.directory(), image).bytes("scores.img"))
        .isEqualTo(result.bytes("scores.img"));
    Result.areClose(
        Spectra.transpose(
            new ArrayUnmixer()
                .detect(new SpectralLibrary(Arrays.copyOfRange(spectra, 4, 6)), pixels)),
        scores,
        1e-6);
    assertThat(
            Cli.run(
                    "detect",
                    image,
                    "--targets",
                    targets,
                    "--strict --resume --output",
                    result.directory())
                .status())
        .isEqualTo(3);
  }

  @Test
  void aLargeTargetHasOnePeakInEveryFormatAndInABatchAlsoFromOtherUnits() throws IOException {
    double[][] spectra = RandomSpectra.draw(5, 31, 1);
    Mixture scene = Mixture.of(new SceneRecipe(40, 40, 3, 1, 45, 1), Arrays.copyOf(spectra, 4));
    IntStream.of(410, 411, 450, 451)
        .forEach(
            p ->
                scene.pixels()[p] =
                    Spectra.combine(
                        new double[][] {scene.pixels()[p], spectra[4]}, new double[] {0.5, 0.5}));
    Path image = scene.write(directory, "one");
    Path target =
        Mixture.writeLibrary(
            directory.resolve("target.csv"), new double[][] {Spectra.scaled(spectra[4], 1e4)});
    for (String format : List.of("geotiff", "cog", "zarr", "parquet")) {
      Result result =
          Cli.result(directory, "detect", image, "--strict --targets", target, "--format", format);
      assertThat(bestFive(result, 40)).filteredOn(List.of(410, 411, 450, 451)::contains).hasSize(1);
      assertThat(result.summary().at("/files/0").asText()).startsWith("scores.");
    }
    Result batch =
        Cli.result(
            directory, "detect", image, scene.write(directory, "other"), "--targets", target);
    assertThat(batch.text("report.html")).contains("other", "sound");
  }

  @Test
  void fivePixelsWithALittleBlueFabricComeFirstInThePotsdamTile() throws IOException {
    Path tile = Cli.shared("potsdam/enmap_potsdam_tile_128_0.tif");
    Path known = Cli.shared("hysu/image_spectra.csv");
    Path blue =
        Tables.library(
            directory.resolve("blue.csv"),
            Spectra.column(Tables.rows(known), 0),
            "blue",
            Result.spectra(known)[2]);
    Result without = Cli.result(directory, "detect", tile, "--targets", blue);
    assertThat(without.findings()).containsExactly("nothing-stands-out");
    double[][] pixels =
        Spectra.columns(
            Mixture.read(tile), IntStream.range(0, (int) without.number("bands")).toArray());
    implant(pixels, without.endmembers()[0]);
    Result with =
        Cli.result(
            directory,
            "detect",
            new Mixture(32, 32, null, null, pixels).write(directory, "implanted"),
            "--targets",
            Mixture.writeLibrary(directory.resolve("target.csv"), without.endmembers()));
    assertThat(bestFive(with, 32))
        .containsExactly(Arrays.stream(PLACES).boxed().toArray(Integer[]::new));
    assertThat(with.findings()).isEmpty();
  }

  @Test
  void anImageWithoutABackgroundAndAJobWithoutTargetsAreRefused() throws IOException {
    Mixture scene = Mixture.of(6, 6, 3, 12, 30);
    Arrays.fill(scene.pixels(), scene.pixels()[0]);
    Path image = scene.write(directory, "flat");
    Cli.run("detect", image, "--output", directory.resolve("out"))
        .isRefused("detect needs --targets");
    Cli.run(
            "detect",
            image,
            "--targets",
            scene.writeLibrary(directory),
            "--output",
            directory.resolve("out"))
        .isRefused("all alike");
  }

  @Test
  void scoresAndAbundancesReplaceEachOtherWithoutLeavingAFile() throws IOException {
    Mixture scene = Mixture.of(20, 20, 3, 12, 30);
    Path image = scene.write(directory, "scene");
    Path library = scene.writeLibrary(directory);
    Path output = directory.resolve("out");
    for (String job : List.of("detect --targets", "run --endmembers", "detect --targets")) {
      Cli.run(job, library, image, "--overwrite --output", output).succeeds();
      assertThat(output.toFile().list())
          .hasSize(1 + new Result(output).summary().get("files").size());
    }
  }
}
