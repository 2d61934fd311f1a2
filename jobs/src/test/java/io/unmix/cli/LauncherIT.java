package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LauncherIT {
  @TempDir Path directory;

  @Test
  void theDemoRunsAnywhereAndThePlainKernelsWriteTheSameBytes() {
    Cli.Outcome outcome = Cli.exec(Cli.launcher(directory, "demo")).succeeds();
    assertThat(outcome.err()).doesNotContain("INFO", "Exception", "WARNING");
    Result vector = new Result(directory.resolve("unmix-demo"));
    assertThat(vector.summary().at("/engine/kernels").asText()).isEqualTo("vector");
    assertThat(vector.angleTo(Result.spectra(directory.resolve("unmix-demo/scene_endmembers.csv"))))
        .isLessThan(0.5);

    ProcessBuilder second = Cli.launcher(directory, "demo");
    second.environment().put("UNMIX_JAVA_OPTS", "-Dunmix.vector=false");
    Cli.exec(second).succeeds();
    Result plain = new Result(directory.resolve("unmix-demo-2"));
    assertThat(plain.summary().at("/engine/kernels").asText()).isEqualTo("plain");
    plain.hasTheDataOf(vector);
  }

  /** Tests in this JVM have a longer class path than the launcher, and so miss a lacking jar. */
  @Test
  void parquetIsWrittenAndReadAgain() throws IOException {
    Mixture mixture = Mixture.of(8, 9, 3, 12, 300);
    mixture.write(directory, "scene");
    mixture.writeLibrary(directory);
    Mixture.writeLibrary(
        directory.resolve("identity.csv"), new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    for (String command :
        List.of(
            "scene.hdr --endmembers library.csv --format parquet --output table",
            "table/abundances.parquet --endmembers identity.csv --output again")) {
      Cli.exec(Cli.launcher(directory, "run --dense", command)).succeeds();
    }
    Result.areClose(
        new Result(directory.resolve("again")).abundances(), mixture.abundances(), 1e-4);
  }

  @Test
  void badInputExitsWithTwo() {
    Cli.exec(Cli.launcher(directory, "run absent.hdr --rank 2 --output out"))
        .isRefused("absent.hdr");
    assertThat(directory).isEmptyDirectory();
  }
}
