package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.synthetic.RandomSpectra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("system")
class BadInputTest {
  @TempDir Path directory;
  private Path image;
  private Path library;
  private Path output;

  @BeforeEach
  void writeScene() throws IOException {
    Mixture scene = Mixture.of(20, 20, 3, 12, 30);
    image = scene.write(directory, "scene");
    library = scene.writeLibrary(directory);
    output = directory.resolve("new/output");
  }

  private void refuses(String message, Object... args) throws IOException {
    Map<Path, Integer> before = Result.snapshot(directory);
    Cli.run(Stream.concat(Arrays.stream(args), Stream.of("--output", output)).toArray())
        .isRefused(message);
    assertThat(Result.snapshot(directory)).isEqualTo(before);
  }

  @Test
  void missingAndTruncatedFiles() throws IOException {
    refuses("absent.hdr: no such file", "run", directory.resolve("absent.hdr"), "--rank 3");
    refuses(
        "absent.csv: no such file", "run", image, "--endmembers", directory.resolve("absent.csv"));
    Files.write(directory.resolve("scene.img"), new byte[1000]);
    refuses("truncated", "run", image, "--rank 3");
  }

  @Test
  void wrongBandCount() throws IOException {
    Mixture.writeLibrary(library, RandomSpectra.draw(3, 11, 0));
    refuses("has 11 bands, but scene.img has 12", "run", image, "--endmembers", library);
  }

  @Test
  void rankBeyondTheData() throws IOException {
    refuses("only 12 band(s)", "run", image, "--rank 13");
    Mixture flat = Mixture.of(20, 20, 3, 12, 30);
    Arrays.setAll(flat.pixels(), p -> flat.endmembers()[p % 2]);
    refuses("only 2 independent spectra", "run", flat.write(directory, "flat"), "--rank 3");
  }

  @Test
  void noValidPixel() throws IOException {
    Mixture empty = Mixture.of(5, 5, 3, 12, 30);
    Arrays.stream(empty.pixels()).forEach(pixel -> Arrays.fill(pixel, Double.NaN));
    refuses("no valid pixel", "run", empty.write(directory, "empty"), "--rank 3");
  }

  @ParameterizedTest
  @CsvSource({
    "--max-error 0.01, is unreachable",
    "--rank 3, --endmembers gives them",
    "--bands 5-13, 1-12",
    "--colour blue, Unknown option"
  })
  void impossibleOptions(String options, String message) throws IOException {
    refuses(message, "run", image, "--endmembers", library, options);
  }

  @Test
  void anEarlierResultSurvivesUntilItIsReplaced() throws IOException {
    Cli.run("run", image, "--rank 3 --output", output).succeeds();
    Files.writeString(output.resolve("notes.txt"), "mine");
    refuses("--overwrite", "run", image, "--rank 2");
    refuses("unreachable", "run", image, "--rank 2 --max-error 0.01 --overwrite");
    Cli.run("extract", image, "--rank 2 --overwrite --output", output).succeeds();
    assertThat(output.toFile().list())
        .containsOnly(
            "_SUCCESS", "endmembers.csv", "model.json", "summary.json", "report.html", "notes.txt");
  }

  @Test
  void overwriteReplacesNoForeignFile() throws IOException {
    Files.createDirectories(output);
    Files.writeString(output.resolve("endmembers.csv"), "mine");
    refuses("not part of an earlier result", "run", image, "--rank 3 --overwrite");
  }
}
