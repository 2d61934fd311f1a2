package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.EndmemberFinder;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The archetypal extractor and the minimum-volume method. */
@Tag("slow")
class TrueSpectraTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "jasperRidge2_R198.mat, jasper_endmembers.csv, 2.6",
    "samson_1.mat, samson_endmembers.csv, 1.5",
    "hysu/Large.tif, hysu/image_spectra.csv, 1.2"
  })
  void archetypesAreCloseToTheReferences(String image, String spectra, double angle)
      throws IOException {
    double[][] reference = Result.spectra(Cli.shared(spectra));
    assertThat(
            Matching.of(
                    reference,
                    new EndmemberFinder()
                        .extractor("archetypal")
                        .rank(reference.length)
                        .find(Mixture.read(Cli.shared(image))))
                .meanAngle())
        .isLessThan(angle);
  }

  @Test
  void archetypesOfACleanSceneStayPutAndKeepARareMaterial() throws IOException {
    double[][] spectra = RandomSpectra.draw(5, 40, 1);
    Mixture scene = Mixture.of(new SceneRecipe(250, 250, 3, 1, 35, 1), Arrays.copyOf(spectra, 4));
    System.arraycopy(
        Usgs.noisy(
            spectra,
            Collections.nCopies(31, new double[] {0, 0, 0, 0, 1}).toArray(double[][]::new),
            35),
        0,
        scene.pixels(),
        9000,
        31);
    Path image = scene.write(directory, "scene");
    double[] extreme =
        Matching.of(spectra, Cli.result(directory, "extract", image, "--rank 5").endmembers())
            .angles();
    assertThat(
            Matching.of(
                    spectra,
                    Cli.result(directory, "extract", image, "--rank 5 --extractor archetypal")
                        .endmembers())
                .angles())
        .containsExactly(extreme, within(0.1));
  }

  /** sim1 has no pure pixel, and most of DC1 is one mixture that lies close to a facet. */
  @ParameterizedTest
  @CsvSource({"sim1, 6, 0.015", "dc1, 5, 0.03"})
  void minVolumeUnmixesTheSimulatedScenes(String name, int rank, double error) throws IOException {
    Mixture scene = Usgs.simulated(name, 224, 30);
    Result result =
        Cli.result(
            directory, "nmf --method min-volume --rank " + rank, scene.write(directory, "scene"));
    double[][] maps =
        Spectra.columns(
            result.abundances(), Matching.of(scene.endmembers(), result.endmembers()).partners());
    assertThat(
            Math.sqrt(
                IntStream.range(0, maps.length)
                    .mapToDouble(
                        p -> Math.pow(Spectra.distance(maps[p], scene.abundances()[p]), 2) / rank)
                    .average()
                    .orElseThrow()))
        .isLessThan(error);
  }

  @Test
  void minVolumeFindsJaspersDarkWaterWithoutPurePixels() throws IOException {
    Mixture scene =
        Mixture.of(
            new SceneRecipe(100, 100, 3, 0.8, 35, 0),
            Result.spectra(Cli.shared("jasper_endmembers.csv")));
    Result result =
        Cli.result(directory, "nmf --method min-volume --rank 4", scene.write(directory, "scene"));
    assertThat(result.angleTo(scene.endmembers())).isLessThan(0.3);
  }

  @Test
  void minVolumeTakesTheUsualSolversAndTheOtherMethodsDoNot() throws IOException {
    Mixture scene =
        Mixture.of(new SceneRecipe(60, 60, 3, 0.8, 35, 1), RandomSpectra.draw(4, 40, 1));
    Path image = scene.write(directory, "scene");
    Result result =
        Cli.result(directory, "nmf --method min-volume --rank 4 --max-materials 3", image);
    assertThat(result.angleTo(scene.endmembers())).isLessThan(0.5);
    assertThat(result.summary().get("solver").asText()).isEqualTo("arborescent");
    assertThat(result.number("materialsPerPixel")).isLessThanOrEqualTo(3);
    String output = "--output " + directory.resolve("out");

    Cli.run("nmf --method min-volume --rank 1", image, output).isRefused("from 2 to");
  }
}
