package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.Factorizer;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sound scenes that look defective, and parts of real ones. */
@Tag("system")
class HardScenesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  @Tag("slow")
  void boatsNegativeValuesCountsAndPeaksKeepTheirMaterials(int seed) throws IOException {
    Path tool = Cli.shared("../tools/hard_scenes.py");
    Cli.exec("/usr/bin/python3 -B", tool, directory, "--seed " + seed).succeeds();
    for (String name :
        List.of("boats-on-water", "negative-reflectance", "photon-counts", "narrow-peaks")) {
      double[][] truth = Result.spectra(directory.resolve(name + ".csv"));
      double[][] pixels = Mixture.read(directory.resolve(name + ".hdr"));
      Unmixing found = new ArrayUnmixer().fit(pixels);
      assertThat(found.endmembers()).as(name).hasNumberOfRows(truth.length);
      assertThat(Arrays.stream(Matching.of(truth, found.endmembers()).angles()))
          .as(name)
          .allMatch(angle -> angle < 5);
      assertThat(found.diagnostics().verdict().findings()).as(name).isEmpty();
      assertThat(new EndmemberFinder().choose(truth, pixels)).as(name).hasSize(truth.length);
    }
  }

  @Test
  void aSimplexAroundVaryingMaterialsIsPoor() throws IOException {
    double[][] pixels = Mixture.read(Cli.shared("samson_1.mat"));
    assertThat(new Factorizer("min-volume").fit(pixels, 3).diagnostics().verdict().level())
        .isEqualTo("poor");
  }

  @Test
  void deepShadowHardlyMovesTheSpectra() throws IOException {
    double[][] lit = Usgs.simulated("dc1", 224, 30).pixels();
    EndmemberFinder finder = new EndmemberFinder().rank(5);
    assertThat(
            Matching.of(finder.find(lit), finder.find(Spoiled.SHADOW.of(lit, 75, 1))).meanAngle())
        .isLessThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"jasperRidge2_R198.mat, 100, 4", "samson_1.mat, 95, 3"})
  void fewerBandsOrPixelsDoNotRaiseTheRank(String file, int side, int reference)
      throws IOException {
    double[][] pixels = Mixture.read(Cli.shared(file));
    int bands = pixels[0].length;
    List<double[][]> parts = new ArrayList<>();
    for (IntStream some :
        List.of(
            IntStream.range(99, bands),
            IntStream.range(0, 50),
            IntStream.range(0, bands).filter(band -> band % 6 == 0))) {
      parts.add(Spectra.columns(pixels, some.toArray()));
    }
    for (int corner = 0; corner < side / 25 * (side / 25); corner++) {
      int first = corner / (side / 25) * 25 * side + corner % (side / 25) * 25;
      parts.add(
          IntStream.range(0, 625)
              .mapToObj(p -> pixels[first + p / 25 * side + p % 25])
              .toArray(double[][]::new));
    }
    assertThat(parts.stream().map(part -> new EndmemberFinder().extractor("spa").find(part).length))
        .allMatch(rank -> rank <= reference + 2);
  }

  @ParameterizedTest
  @CsvSource({"urban, 3", "cuprite, 4"})
  @Tag("slow")
  void theBenchmarkScenesKeepTheirRank(String name, int perPixel) throws IOException {
    Path spectra = Cli.shared(name + "_endmembers.csv");
    Cli.exec(
            "/usr/bin/python3 -B",
            Cli.shared("../tools/make_scene.py"),
            spectra,
            directory.resolve(name),
            "--lines 100 --per-pixel " + perPixel)
        .succeeds();
    assertThat(
            Cli.result(directory, "extract", directory.resolve(name + ".hdr"), "--extractor spa")
                .number("rank"))
        .isEqualTo(Result.spectra(spectra).length);
  }
}
