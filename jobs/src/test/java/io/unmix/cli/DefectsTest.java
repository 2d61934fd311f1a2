package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Defects as the command line meets them. */
@Tag("system")
class DefectsTest {
  @TempDir Path directory;
  private final Mixture scene = Mixture.of(40, 40, 3, 40, 40);

  private Result known(Path image, String options) throws IOException {
    return Cli.result(
        directory, "run", image, "--endmembers", scene.writeLibrary(directory), options);
  }

  private static List<String> notices(Result result) {
    List<String> notices = new ArrayList<>();
    result.summary().get("notices").forEach(notice -> notices.add(notice.asText()));
    return notices;
  }

  @ParameterizedTest
  @ValueSource(ints = {-9999, 0, 65535, -1})
  void undeclaredFillIsInvalidUnlessTheUserSaysOtherwise(int fill) throws IOException {
    IntStream.range(0, 40).forEach(line -> Arrays.fill(scene.pixels()[40 * line], fill));
    Path image = scene.write(directory, "scene");
    Result result = known(image, "--sum-to-one");
    assertThat(result.number("validPixels")).isEqualTo(1560);
    assertThat(result.abundances()[40]).containsOnly(-9999);
    assertThat(notices(result))
        .singleElement()
        .asString()
        .contains("40 pixel(s) hold the fill value " + fill + ",", "--nodata");
    assertThat(result.text("report.html")).contains("hold the fill value");
    assertThat(known(image, "--dense --nodata NaN --no-screen --accept-poor").number("validPixels"))
        .isEqualTo(1600);
  }

  @Test
  void aBandThatCostsMostPixelsIsLeftOutUnlessItIsNamed() throws IOException {
    IntStream.range(0, 1200).forEach(p -> scene.pixels()[p][12] = 0);
    Path image = scene.write(directory, "scene", "data ignore value = 0");
    Result result = known(image, "");
    assertThat(notices(result)).singleElement().asString().contains("1200 of 1600", ": 13.");
    assertThat(result.number("validPixels")).isEqualTo(1600);
    Result.areClose(result.abundances(), known(image, "--bands 1-12,14-40").abundances(), 0);
    assertThat(known(image, "--bands 1-40").number("validPixels")).isEqualTo(400);
  }

  @Test
  void aBandOfUndeclaredFillIsLeftOut() throws IOException {
    Arrays.stream(scene.pixels()).forEach(pixel -> pixel[7] = -9999);
    Result result = known(scene.write(directory, "scene"), "");
    assertThat(result.number("bands")).isEqualTo(39);
    assertThat(result.error()).isLessThan(1.1);
  }

  @Test
  void shadeNeedsASumOfOne() throws IOException {
    double[][] spectra = Arrays.copyOf(scene.endmembers(), 4);
    spectra[3] = Spectra.filled(40, 1e-6);
    Path library = Mixture.writeLibrary(directory.resolve("shade.csv"), spectra);
    Arrays.setAll(
        scene.pixels(),
        p ->
            Spectra.scaled(
                Spectra.combine(scene.endmembers(), scene.abundances()[p]),
                0.7 / Spectra.total(scene.abundances()[p])));
    Path image = scene.write(directory, "scene");
    assertThat(notices(Cli.result(directory, "run", image, "--endmembers", library)))
        .singleElement()
        .asString()
        .contains("Endmember 4", "--sum-to-one");
    Result summed = Cli.result(directory, "run", image, "--endmembers", library, "--sum-to-one");
    assertThat(notices(summed)).isEmpty();
    assertThat(Arrays.stream(summed.abundances())).allMatch(x -> Math.abs(x[3] - 0.3) < 1e-4);
  }

  @Test
  void noiseBandsLeaveABlindRunUnlessTheyAreNamed() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Arrays.stream(scene.pixels()).forEach(pixel -> pixel[20] = 0.3 * random.nextGaussian());
    Path image = scene.write(directory, "scene");
    Result blind = Cli.result(directory, "run", image, "--bands 1-20,22-40");
    Result screened = Cli.result(directory, "run", image);
    assertThat(screened.number("bands")).isEqualTo(39);
    assertThat(screened.number("rank")).isEqualTo(3);
    assertThat(screened.error()).isCloseTo(blind.error(), within(0.01));
    assertThat(notices(screened))
        .anyMatch(text -> text.contains("only noise: 21.") && text.contains("--bands"));
    Result named = Cli.result(directory, "extract", image, "--bands 1-40");
    assertThat(named.number("bands")).isEqualTo(40);
    assertThat(named.number("rank")).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"jasperRidge2_R198.mat, jasper, 100, 5", "samson_1.mat, samson, 95, 3"})
  @Tag("slow")
  void realScenesKeepTheirRankAnglesAndSparsity(String file, String name, int side, int rank)
      throws IOException {
    double[][] clean = Mixture.read(Cli.shared(file));
    double[][] reference = Result.spectra(Cli.shared(name + "_endmembers.csv"));
    List<String> heard = new ArrayList<>();
    assertThat(new EndmemberFinder().notices(heard::add).find(clean)).hasNumberOfRows(rank);
    assertThat(heard).singleElement().asString().startsWith("Taking");
    double angle = angle(reference, clean);
    double[][] before = new AbundanceSolver().solve(reference, clean).abundances();
    for (Spoiled defect : Spoiled.values()) {
      double[][] pixels = defect.of(clean, side, 7);
      assertThat(new EndmemberFinder().extractor("spa").find(pixels).length)
          .as("%s", defect)
          .isCloseTo(rank, within(1));
      assertThat(angle(reference, pixels)).as("%s", defect).isLessThan(angle + 1.5);
      int[] untouched =
          IntStream.range(0, clean.length)
              .filter(p -> Arrays.equals(clean[p], pixels[p]))
              .toArray();
      if (untouched.length > clean.length / 2) {
        double[][] after = new AbundanceSolver().solve(reference, pixels).abundances();
        assertThat(nonzeros(after, untouched) / nonzeros(before, untouched))
            .as("%s", defect)
            .isBetween(0.95, 1.05);
        assertThat(
                defect != Spoiled.SHADOW
                    || Arrays.stream(after).allMatch(x -> Spectra.total(x) > 0))
            .isTrue();
      }
    }
  }

  private static double angle(double[][] reference, double[][] pixels) {
    double[][] found = new EndmemberFinder().rank(reference.length).find(pixels);
    return Matching.of(
            reference, Spectra.columns(found, IntStream.range(0, reference[0].length).toArray()))
        .meanAngle();
  }

  private static double nonzeros(double[][] abundances, int[] pixels) {
    return Arrays.stream(Spectra.select(abundances, pixels))
        .flatMapToDouble(Arrays::stream)
        .filter(x -> x > 0)
        .count();
  }
}
