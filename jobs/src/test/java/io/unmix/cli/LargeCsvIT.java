package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Below the stated limits a CSV file works, and past them it is refused by name. */
@Tag("slow")
class LargeCsvIT {
  private static final int BANDS = 200;
  private static final int PIXELS = 58_400;
  private static final Mixture MIXTURE = Mixture.of(10, 10, 3, BANDS, 200);

  @TempDir static Path directory;

  @BeforeAll
  static void write() throws IOException {
    String rows =
        Arrays.stream(MIXTURE.pixels())
            .map(
                pixel ->
                    Arrays.stream(pixel)
                        .mapToObj(value -> String.format(Locale.ROOT, "%.6f", value))
                        .collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining());
    try (Writer out = Files.newBufferedWriter(directory.resolve("large.csv"))) {
      out.write(
          IntStream.rangeClosed(1, BANDS)
              .mapToObj(band -> "b" + band)
              .collect(Collectors.joining(",", "", "\n")));
      for (int pixel = 0; pixel < PIXELS; pixel += MIXTURE.pixels().length) {
        out.write(rows);
      }
    }
  }

  private static Cli.Outcome inHeap(String heap, Object... args) {
    ProcessBuilder launcher = Cli.launcher(directory, args);
    launcher.environment().put("UNMIX_MEMORY", heap);
    launcher.environment().put("UNMIX_CACHE", "");
    return Cli.exec(launcher);
  }

  @Test
  void aTableOf105MegabytesUnmixesIn512() throws IOException {
    assertThat(Files.size(directory.resolve("large.csv"))).isGreaterThan(105_000_000);
    inHeap(
            "512m",
            "run large.csv --dense --output out --endmembers",
            MIXTURE.writeLibrary(directory))
        .succeeds();
    Result result = new Result(directory.resolve("out"));
    assertThat(result.number("validPixels")).isEqualTo(PIXELS);
    assertThat(result.error()).isLessThan(0.001);
  }

  @Test
  void aTablePastHalfTheHeapIsRefused() {
    inHeap("128m", "info large.csv").isRefused("large.csv", "half the heap", "UNMIX_MEMORY");
  }

  @Test
  void aFilePastTheLimitIsRefusedUnread() throws IOException {
    Path file = Files.writeString(directory.resolve("huge.csv"), "1,2,3\n".repeat(5000));
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength((128 << 20) + 1);
    }
    Cli.run("info", file).isRefused("huge.csv", "limit of 128 MiB", "Parquet");
  }
}
