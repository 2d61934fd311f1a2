package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The exact values come from enumerating all supports in NumPy. */
@Tag("system")
class PublicDataTest {
  @TempDir Path directory;

  private static Path image(String scene) {
    return Cli.shared(scene.equals("jasper") ? "jasperRidge2_R198.mat" : "samson_1.mat");
  }

  @ParameterizedTest
  @CsvSource({
    "jasper, --dense, 5.7117, 4", "samson, --dense, 3.2987, 3",
    "jasper, --max-materials 1, 12.8774, 1", "samson, --max-materials 1, 8.7771, 1",
    "jasper, --max-materials 2, 5.9439, 2", "samson, --max-materials 2, 3.3397, 2",
    "jasper, --avg-materials 2, 5.7137, 2", "samson, --avg-materials 2, 3.2997, 2",
    "jasper, --avg-materials 1.8, 5.7337, 1.8", "samson, --avg-materials 1.8, 3.3132, 1.8",
    "jasper, --avg-materials 1.5, 6.0771, 1.5", "samson, --avg-materials 1.5, 3.5078, 1.5",
    "jasper, '', 5.7545, 1.843", "samson, '', 3.3265, 1.81"
  })
  void referenceEndmembersGiveTheExactValues(
      String scene, String limit, double error, double budget) {
    Result result =
        Cli.result(
            directory,
            "run",
            image(scene),
            "--endmembers",
            Cli.shared(scene + "_endmembers.csv"),
            limit);
    assertThat(result.error()).isCloseTo(error, within(0.001));
    assertThat(result.number("materialsPerPixel")).isLessThanOrEqualTo(budget);
    assertThat(result.summary().get("exact").asBoolean()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"jasper, 4, 4.29, 4.425", "samson, 3, 2.78, 2.3"})
  void blindRunsFindTheMaterials(String scene, int rank, double error, double angle) {
    Result result = Cli.result(directory, "run", image(scene), "--dense --rank " + rank);
    assertThat(result.error()).isLessThan(error);
    assertThat(result.angleTo(Result.spectra(Cli.shared(scene + "_endmembers.csv"))))
        .isLessThan(angle);
  }

  @ParameterizedTest
  @CsvSource({
    "jasper, l1 --avg-materials 2, 5.72",
    "jasper, homotopy --max-materials 2, 6.99",
    "jasper, homotopy --avg-materials 2, 5.72",
    "jasper, nnomp --max-materials 2, 7.49",
    "jasper, matrix-nnomp --avg-materials 2, 5.76",
    "jasper, nnomp --avg-materials 2, 5.73",
    "jasper, l1 --avg-materials 1.8, 7.87",
    "jasper, homotopy --avg-materials 1.8, 5.95",
    "jasper, matrix-nnomp --avg-materials 1.8, 6.06",
    "samson, l1 --avg-materials 2, 3.3",
    "samson, homotopy --max-materials 2, 3.34",
    "samson, homotopy --avg-materials 2, 3.3",
    "samson, nnomp --max-materials 2, 6.76",
    "samson, matrix-nnomp --avg-materials 2, 3.32",
    "samson, nnomp --avg-materials 2, 3.3"
  })
  void theHeuristicsReachTheThesis(String scene, String solver, double published) {
    assertThat(
            Cli.result(
                    directory,
                    "run",
                    image(scene),
                    "--endmembers",
                    Cli.shared(scene + "_endmembers.csv"),
                    "--solver",
                    solver)
                .error())
        .isLessThan(published + 0.05);
  }
}
