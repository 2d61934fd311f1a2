package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a library says of its own errors, against independent truth. */
@Tag("system")
@Tag("slow")
class ExpectedErrorTest {
  @TempDir Path directory;

  @Test
  void theErrorsOfRealLibrariesAreForeseenAndCovered() throws IOException {
    DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
    for (String set : List.of("berlin", "potsdam-points", "boreal", "raleigh", "salinas")) {
      Path folder = Cli.shared("truth/" + set);
      Path library = folder.resolve(set.matches("berlin|pots.*") ? "library.csv" : "library_a.csv");
      Path truth = folder.resolve("fractions_b.tif");
      Result result =
          Cli.result(
              directory,
              "run",
              folder.resolve("image.tif"),
              "--cover --uncertainty --classes class --endmembers",
              library);
      String text = Cli.run("evaluate", result.directory(), "--json --reference", truth).out();
      JsonNode real = new ObjectMapper().readTree(text);
      assertThat(result.summary().at("/accuracy/rmse").asDouble() / real.path("rmse").asDouble())
          .as(set)
          .isBetween(0.5, 1.3);
      assertThat(result.text("report.html")).contains("The error to expect");
      covered.accept(covered(result, truth, real.path("materials").findValuesAsText("name")));
    }
    assertThat(covered.getAverage()).isBetween(0.85, 0.95);
  }

  private static double covered(Result result, Path file, List<String> names) throws IOException {
    double[][] truth = Mixture.read(file);
    double[][] mapped = result.abundances();
    double[][] deviations = result.image("uncertainty.img");
    DoubleSummaryStatistics inside = new DoubleSummaryStatistics();
    for (int c = 0; c < names.size(); c++) {
      int band = result.materials().indexOf(names.get(c));
      for (int p = 0; p < truth.length; p++) {
        if (Spectra.total(truth[p]) > 0 && mapped[p][band] >= 0) {
          inside.accept(
              Math.abs(mapped[p][band] - truth[p][c]) <= 1.645 * deviations[p][band] ? 1 : 0);
        }
      }
    }
    return inside.getAverage();
  }
}
