package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.arrays.Unmixing;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spikes, stuck elements and saturation enter neither the materials nor the maps. */
@Tag("system")
class DefectiveValuesTest {
  @TempDir Path directory;

  private static double[][] raman(int materials, int bands, SplittableRandom random) {
    double[][] spectra = new double[materials][];
    for (int j = 0; j < materials; j++) {
      double[] centres = random.doubles(5, 0, bands).toArray();
      spectra[j] = new double[bands];
      Arrays.setAll(
          spectra[j],
          b -> 30 + Arrays.stream(centres).map(c -> 1000 / (1 + (b - c) * (b - c) / 2)).sum());
    }
    return spectra;
  }

  private static double[][] copy(double[][] pixels) {
    return Arrays.stream(pixels).map(double[]::clone).toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource({"12, 80, 5", "40, 550, 30", "30, 200, 150"})
  void cosmicRaysAreNoMaterials(int side, int bands, int rays) {
    SplittableRandom random = new SplittableRandom(side);
    double[][] spectra = raman(3, bands, random);
    double[][] clean = Spoiled.mixture(spectra, side, 30);
    double[][] struck = copy(clean);
    for (int i = 0; i < rays; i++) {
      int width = 1 + i % 3;
      int first = random.nextInt(bands - width);
      double height = random.nextDouble(1000, 10_000);
      for (int k = 0; k < width; k++) {
        struck[i * 5][first + k] += height / (1 + k);
      }
    }
    Unmixing found = new ArrayUnmixer().option("dense", true).fit(struck);
    assertThat(found.endmembers()).hasNumberOfRows(3);
    assertThat(Arrays.stream(Matching.of(spectra, found.endmembers()).angles()))
        .allMatch(angle -> angle < 3);
    assertThat(found.diagnostics().notices())
        .anyMatch(text -> text.startsWith(rays + " pixel(s) have a spike"));
    AbundanceSolver solver = new AbundanceSolver().dense(true);
    Result.areClose(
        solver.solve(spectra, struck).abundances(),
        solver.solve(spectra, clean).abundances(),
        0.02);
  }

  @Test
  void aNarrowPeakInAFewPixelsIsAMaterial() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] pixels = Spoiled.mixture(raman(3, 120, random), 30, 35);
    for (int p = 0; p < 4; p++) {
      pixels[200 * p][60] += 3000;
      pixels[200 * p][61] += 1500;
      pixels[200 * p + 7][20 + 25 * p] += 5000;
    }
    double[][] found = new EndmemberFinder().find(pixels);
    assertThat(found).hasNumberOfRows(4);
    assertThat(Arrays.stream(found).filter(spectrum -> spectrum[60] > 2000)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"40, 8", "40, 40", "330, 20"})
  void aRareMaterialWithSharpPeaksSurvives(int side, int count) {
    SplittableRandom random = new SplittableRandom(side + count);
    double[][] spectra = raman(4, 100, random);
    Arrays.setAll(spectra[3], band -> band == 20 || band == 71 ? 3000 : band == 21 ? 1500 : 30);
    double[][] pixels = Spoiled.mixture(Arrays.copyOf(spectra, 3), side, 35);
    for (int i = 0; i < count; i++) {
      int p = i * (pixels.length / count) + 11;
      pixels[p] = Spectra.combine(new double[][] {pixels[p], spectra[3]}, new double[] {0.1, 0.9});
    }
    Unmixing found = new ArrayUnmixer().option("dense", true).fit(pixels);
    assertThat(found.endmembers()).hasNumberOfRows(4);
    assertThat(Arrays.stream(Matching.of(spectra, found.endmembers()).angles()))
        .allMatch(angle -> angle < 8);
    assertThat(found.diagnostics().notices()).noneMatch(text -> text.contains("spike"));
  }

  @ParameterizedTest
  @CsvSource({"13, 1, 0, 1.5", "41, 1, 0, 0", "41, 1, 2, 0", "41, 3, 0, 1.5"})
  void aFaultyElementIsNoMaterial(int bands, int columns, double gain, double offset) {
    double[][] pixels = Mixture.of(20, 20, 3, bands, 40).pixels();
    int band = Spectra.argmax(pixels[0]);
    for (int p = 0; p < 400; p++) {
      pixels[p][band] = p % 20 < columns ? gain * pixels[p][band] + offset : pixels[p][band];
    }
    Unmixing found = new ArrayUnmixer().fit(pixels);
    assertThat(found.endmembers()).hasNumberOfRows(3);
    assertThat(found.relativeErrorPercent()).isLessThan(1.1);
  }

  @Test
  void aPixelIsFittedAsIfItLackedTheDefectiveBand() {
    Mixture scene = Mixture.of(20, 20, 3, 14, 45);
    double[][] pixels = scene.pixels();
    int[] others = IntStream.range(0, 14).filter(band -> band != 6).toArray();
    AbundanceSolver solver = new AbundanceSolver().dense(true);
    double[][] without =
        solver
            .solve(Spectra.columns(scene.endmembers(), others), Spectra.columns(pixels, others))
            .abundances();
    int[] mixed =
        IntStream.range(0, 400)
            .filter(p -> Arrays.stream(without[p]).allMatch(x -> x > 0.01))
            .limit(10)
            .toArray();
    assertThat(mixed).hasSize(10);
    Arrays.stream(mixed).forEach(p -> pixels[p][6] = p % 2 == 0 ? 0 : 3);
    Result.areClose(
        Spectra.select(solver.solve(scene.endmembers(), pixels).abundances(), mixed),
        Spectra.select(without, mixed),
        1e-9);
    assertThat(
            solver
                .option("noScreen", true)
                .solve(scene.endmembers(), pixels)
                .relativeErrorPercent())
        .isGreaterThan(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--endmembers", "--endmembers --spatial", "--rank 3"})
  void aHotColumnIsMendedAndClippedPixelsAreInvalid(String how) throws IOException {
    Mixture scene = Mixture.of(40, 40, 3, 40, 40);
    String options =
        how.replace("--endmembers", "--endmembers " + scene.writeLibrary(directory))
            + " --fractions";
    Result clean = Cli.result(directory, "run", scene.write(directory, "clean"), options);
    double[][] pixels = scene.pixels();
    IntStream.range(0, 40).forEach(line -> pixels[40 * line + 15][22] = 2.5);
    for (int p = 100; p < 107; p++) {
      double glare = 3 / pixels[p][Spectra.argmax(pixels[p])];
      pixels[p] = Arrays.stream(pixels[p]).map(value -> Math.min(2, glare * value)).toArray();
    }
    Result result = Cli.result(directory, "run", scene.write(directory, "spoilt"), options);
    assertThat(result.number("validPixels")).isEqualTo(1593);
    assertThat(result.abundances()[103]).containsOnly(-9999);
    assertThat(result.error()).isCloseTo(clean.error(), within(0.05));
    int[] column = IntStream.range(0, 40).map(line -> 40 * line + 15).toArray();
    Result.areClose(
        Spectra.select(result.abundances(), column),
        Spectra.select(clean.abundances(), column),
        0.02);
    assertThat(result.text("summary.json"))
        .contains("7 pixel(s) are saturated", "40 pixel(s) have a spike", "in band(s) 23,");
  }

  private static int[] invalid(Unmixing result) {
    double[][] abundances = result.abundances();
    return IntStream.range(0, abundances.length)
        .filter(p -> Double.isNaN(abundances[p][0]))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 11})
  void aStuckValueInFewBandsIsNoMaterialAndIsNotMapped(int bands) {
    Mixture scene = Mixture.of(40, 40, 3, bands, 45);
    double[][] pixels = scene.pixels();
    int[] column = IntStream.range(0, 40).map(line -> 40 * line + 7).toArray();
    Arrays.stream(column).forEach(p -> pixels[p][2] = 2);
    Unmixing found = new ArrayUnmixer().fit(pixels);
    assertThat(found.endmembers()).hasNumberOfRows(3);
    assertThat(invalid(found)).containsExactly(column);
    assertThat(invalid(new AbundanceSolver().solve(scene.endmembers(), pixels)))
        .containsExactly(column);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 40})
  void aMaterialsOwnFlatTopIsNoSaturation(int bands) {
    double[][] spectra = Mixture.of(2, 2, 3, bands, 40).endmembers();
    Arrays.setAll(spectra[2], band -> 2 * band < bands ? 0.1 : 2);
    SplittableRandom random = new SplittableRandom(bands);
    double[][] pixels = new double[900][];
    Arrays.setAll(
        pixels,
        p ->
            p < 90
                ? spectra[p % 3].clone()
                : Spectra.combine(spectra, random.doubles(3, 0, 0.5).toArray()));
    assertThat(invalid(new ArrayUnmixer().fit(pixels))).isEmpty();
  }

  @Test
  void theNoiseOfANarrowPeakIsNoSpike() {
    SplittableRandom random = new SplittableRandom(3);
    double[][] spectra = new double[5][80];
    for (double[] spectrum : spectra) {
      random.ints(5, 0, 80).forEach(band -> spectrum[band] = random.nextDouble(100, 1000));
    }
    double[][] pixels = new double[900][];
    for (int p = 0; p < pixels.length; p++) {
      double[] mixed =
          Spectra.combine(spectra, random.doubles(5).map(x -> Math.pow(x, 8)).toArray());
      pixels[p] = Arrays.stream(mixed).map(value -> value * random.nextGaussian(1, 0.05)).toArray();
    }
    AbundanceSolver solver = new AbundanceSolver().dense(true);
    Result.areClose(
        solver.solve(spectra, pixels).abundances(),
        solver.option("noScreen", true).solve(spectra, pixels).abundances(),
        1e-9);
  }

  @Test
  void brightRoofsOnDimGroundAreNoOffset() {
    Mixture ground = Mixture.of(50, 50, 3, 48, 45);
    double[][] spectra = Arrays.copyOf(ground.endmembers(), 4);
    spectra[3] = Spectra.filled(48, 4);
    double[][] pixels = ground.pixels();
    Arrays.setAll(pixels, p -> p % 25 == 0 ? spectra[3] : Spectra.scaled(pixels[p], 0.5));
    assertThat(new AbundanceSolver().solve(spectra, pixels).diagnostics().verdict().findings())
        .isEmpty();
  }

  @Test
  void aSpectrumThatIsGivenBesideItsTwinIsDoubted() {
    Mixture scene = Mixture.of(30, 30, 3, 40, 40);
    double[][] dark = {Spectra.scaled(scene.endmembers()[0], 0.3)};
    assertThat(
            new ArrayUnmixer()
                .fixed(new SpectralLibrary(dark))
                .fit(scene.pixels())
                .diagnostics()
                .verdict()
                .findings())
        .extracting(Verdict.Finding::code)
        .contains("fixed-twin");
  }
}
