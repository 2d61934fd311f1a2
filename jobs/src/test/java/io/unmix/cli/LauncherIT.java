package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LauncherIT {
  @TempDir Path directory;

  @Test
  void theDemoRunsAnywhereAndThePlainKernelsWriteTheSameBytes() {
    Cli.Outcome outcome = Cli.exec(Cli.launcher(directory, "demo")).succeeds();
    assertThat(outcome.err()).doesNotContain("INFO", "Exception");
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

  @Test
  void badInputExitsWithTwo() {
    Cli.exec(Cli.launcher(directory, "run absent.hdr --rank 2 --output out"))
        .isRefused("absent.hdr");
    assertThat(directory).isEmptyDirectory();
  }
}
