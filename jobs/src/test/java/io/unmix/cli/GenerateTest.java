package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class GenerateTest {
  private static final String SCENE = "generate --lines 41 --samples 53 --bands 20 --rank 3";
  private static final double MIDDLE = 500_000 + 26 * 10;

  @TempDir Path directory;

  @Test
  void polygonsAddAMapAndKeepTrainingApartFromThePlots() throws IOException {
    Cli.run(SCENE, "--output", directory.resolve("plain")).succeeds();
    Cli.run(SCENE, "--polygons --output", directory.resolve("s")).succeeds();
    assertThat(directory.resolve("s.img")).hasSameBinaryContentAs(directory.resolve("plain.img"));
    assertThat(Files.readString(directory.resolve("plain.hdr"))).doesNotContain("map info");
    assertThat(Cli.run("info", directory.resolve("s.hdr")).out()).contains("EPSG:32633");

    assertThat(features("s_training.geojson"))
        .hasSize(3)
        .allMatch(area -> area.at("/geometry/coordinates/0/2/0").asDouble() <= MIDDLE);
    double[] truth = Result.floats(Files.readAllBytes(directory.resolve("s_abundances.img")));
    assertThat(features("s_plots.geojson")).hasSize(50);
    for (JsonNode plot : features("s_plots.geojson")) {
      JsonNode corner = plot.at("/geometry/coordinates/0/0");
      assertThat(corner.get(0).asDouble()).isGreaterThanOrEqualTo(MIDDLE);
      int first =
          (5_000_000 - corner.get(1).asInt()) / 10 * 53 + (corner.get(0).asInt() - 500_000) / 10;
      double sum = 0;
      for (int i = 0; i < 9; i++) {
        sum += truth[3 * (first + i / 3 * 53 + i % 3) + 1];
      }
      assertThat(Math.abs(plot.at("/properties/material_2").asDouble() - sum / 9)).isLessThan(1e-6);
    }
  }

  @Test
  void aSceneTooSmallForPolygonsIsRefused() {
    Cli.run("generate --samples 5 --polygons --output", directory.resolve("s"))
        .isRefused("--polygons needs at least 3 --lines and 6 --samples, got 200 and 5");
    assertThat(directory).isEmptyDirectory();
  }

  private JsonNode features(String name) throws IOException {
    return new ObjectMapper().readTree(directory.resolve(name).toFile()).path("features");
  }
}
