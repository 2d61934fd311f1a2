package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class FailureIT {
  @TempDir Path directory;

  @Test
  @Timeout(300)
  void aKilledDriverLeavesTheEarlierResultAndResumes() throws Exception {
    Path image = Mixture.of(300, 400, 13, 30, 30).write(directory, "scene");
    Result result = Cli.result(directory, "run", image, "--rank 3");
    Map<Path, Integer> before = Result.snapshot(result.directory());
    String options = "--rank 13 --max-materials 8";
    Process driver =
        Cli.launcher(directory, "run", image, options, "--overwrite --output", result.directory())
            .start();
    while (Stream.of(result.directory().toFile().listFiles())
        .noneMatch(entry -> new File(entry, "parts").exists())) {
      assertThat(driver.isAlive()).isTrue();
      Thread.sleep(5);
    }
    driver.destroyForcibly().waitFor();
    assertThat(Result.snapshot(result.directory()))
        .containsAllEntriesOf(before)
        .hasSizeGreaterThan(before.size());

    assertThat(
            Cli.run("run", image, options, "--resume --output", result.directory())
                .succeeds()
                .err())
        .contains("Reusing")
        .doesNotContain("Clustering");
    result.hasTheDataOf(Cli.result(directory, "run", image, options));
    assertThat(Result.snapshot(result.directory()).keySet()).isEqualTo(before.keySet());
  }

  @Test
  void aFullDiskLeavesTheEarlierResult() throws IOException {
    Mixture scene = Mixture.of(300, 400, 4, 10, 30);
    Path image = scene.write(directory, "scene");
    Path library = scene.writeLibrary(directory);
    Path output = directory.resolve("out");
    Cli.exec(
            Cli.launcher(
                directory, "run", image, "--dense --endmembers", library, "--output", output))
        .succeeds();
    Map<Path, Integer> before = Result.snapshot(output);
    ProcessBuilder limited =
        Cli.launcher(
            directory, "run", image, "--endmembers", library, "--overwrite --output", output);
    limited.command().addAll(0, List.of("bash", "-c", "ulimit -f 1000; exec \"$@\"", "-"));
    Cli.Outcome outcome = Cli.exec(limited);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("Writing abundances", "File too large");
    assertThat(Result.snapshot(output)).isEqualTo(before);
  }
}
