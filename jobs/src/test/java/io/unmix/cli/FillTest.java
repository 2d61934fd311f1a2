package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which pixels and bands are measurements, for the commands and the arrays alike. */
@Tag("system")
class FillTest {
  @TempDir Path directory;

  private Result known(Mixture scene, Path image, String options) throws IOException {
    return Cli.result(
        directory, "run", image, "--endmembers", scene.writeLibrary(directory), options);
  }

  /** Writes unsigned numbers of one or two bytes. */
  private Path integers(Mixture scene, int bytes, double scale) throws IOException {
    Path header = scene.write(directory, "integers");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (double[] pixel : scene.pixels()) {
      for (double value : pixel) {
        long number = Math.max(0, Math.min((1 << 8 * bytes) - 1, Math.round(scale * value)));
        IntStream.range(0, bytes).forEach(i -> out.write((int) (number >> 8 * i)));
      }
    }
    Files.write(directory.resolve("integers.img"), out.toByteArray());
    return Files.writeString(
        header, Files.readString(header).replace("type = 4", "type = " + (bytes == 1 ? 1 : 12)));
  }

  @Test
  void arraysLoseThePixelsAndBandsThatTheCommandsLose() throws IOException {
    Mixture scene = Mixture.of(20, 20, 3, 20, 40);
    double[][] pixels = scene.pixels();
    Arrays.fill(pixels[0], 0);
    Arrays.fill(pixels[1], -9999);
    Arrays.fill(pixels[2], 65535);
    pixels[3][5] = 65535;
    pixels[4][6] = -32768;
    IntStream.range(5, 300).forEach(p -> pixels[p][12] = Double.NaN);
    Result command = known(scene, scene.write(directory, "scene"), "--dense");
    assertThat(command.number("validPixels")).isEqualTo(395);
    assertThat(command.number("bands")).isEqualTo(19);
    double[][] arrays =
        new AbundanceSolver().dense(true).solve(scene.endmembers(), pixels).abundances();
    assertThat(IntStream.range(0, 5)).allMatch(p -> Double.isNaN(arrays[p][0]));
    Result.areClose(
        Arrays.copyOfRange(arrays, 5, 400), Arrays.copyOfRange(command.abundances(), 5, 400), 1e-5);
  }

  @Test
  void arraysObeyAStatedValueAndSoDoesTheirModel() {
    double[][] spectra = {{1, 0, 2}, {0, 1, 1}};
    double[][] pixels = {{0, 0, 0}, {7, 7, 7}, {0.25, 0.5, 1}};
    Unmixing result = new AbundanceSolver().option("nodata", 7).solve(spectra, pixels);
    for (double[][] maps :
        List.of(result.abundances(), result.model().apply(pixels).abundances())) {
      assertThat(maps[0]).containsExactly(0, 0);
      assertThat(maps[1][0]).isNaN();
      assertThat(maps[2]).containsExactly(new double[] {0.25, 0.5}, within(1e-9));
    }
  }

  @Test
  void aBandGoesIfItsGapsCostMostOfTheImageWhereverTheyLie() throws IOException {
    Mixture scene = Mixture.of(130, 256, 3, 8, 40);
    // The survey reads the runs 2, 7 and 12, of 2048 pixels each.
    IntStream.range(0, 130 * 256)
        .filter(p -> p / 2048 % 5 != 2)
        .forEach(p -> scene.pixels()[p][3] = Double.NaN);
    Result result = known(scene, scene.write(directory, "scene"), "--dense");
    assertThat(result.number("bands")).isEqualTo(7);
    assertThat(result.number("validPixels")).isEqualTo(130 * 256);
  }

  @Test
  void aPixelWithoutAPhotonIsValid() throws IOException {
    Mixture scene = Mixture.of(20, 20, 3, 16, 40);
    SplittableRandom random = new SplittableRandom(1);
    for (int p = 0; p < 300; p++) {
      Arrays.setAll(scene.pixels()[p], band -> random.nextInt(8) == 0 ? 0.01 : 0);
    }
    int[] empty =
        IntStream.range(0, 400).filter(p -> Spectra.norm(scene.pixels()[p]) == 0).toArray();
    Result result = known(scene, integers(scene, 1, 100), "--dense --scale 0.01");
    assertThat(result.number("validPixels")).isEqualTo(400);
    assertThat(Spectra.select(result.abundances(), empty))
        .isDeepEqualTo(new double[empty.length][3]);
    assertThat(empty).hasSizeGreaterThan(10);
  }

  @ParameterizedTest
  @CsvSource({"1, 255", "2, 65535"})
  void whiteIsClearGlassOnlyInTransmittedLight(int bytes, double white) throws IOException {
    double[][] stains = {{0.22, 0.2, 0.52}, {0.85, 0.1, 0.78}};
    Mixture slide = Mixture.of(new SceneRecipe(10, 10, 2, 1, 60, 1), stains);
    for (int p = 0; p < 100; p++) {
      double[] amounts = p < 30 ? new double[2] : slide.abundances()[p];
      Arrays.setAll(
          slide.pixels()[p],
          b -> Math.pow(stains[0][b], amounts[0]) * Math.pow(stains[1][b], amounts[1]));
    }
    Path image = integers(slide, bytes, white);
    String options = "--dense --accept-poor --scale " + 1 / white;
    Result result = known(slide, image, options + " --transform absorbance");
    assertThat(result.number("validPixels")).isEqualTo(100);
    assertThat(result.abundances()[0]).containsExactly(new double[2], within(1e-6));
    assertThat(known(slide, image, options).number("validPixels")).isEqualTo(70);
  }

  @Test
  void theEndOfSixteenBitsIsNoMeasurementUnlessTheImageIsStretchedToIt() throws IOException {
    Mixture scene = Mixture.of(10, 10, 3, 6, 40);
    scene.pixels()[1][2] = 9;
    scene.pixels()[2] = new double[] {9, 9, 6, 5, 4, 3};
    scene.pixels()[3] = new double[] {9, 6, 6, 5, 4, 3};
    double[][] maps =
        known(scene, integers(scene, 2, 10_000), "--dense --accept-poor --scale 0.0001")
            .abundances();
    assertThat(IntStream.range(0, 100).filter(p -> maps[p][0] < 0)).containsExactly(1, 2);
  }
}
