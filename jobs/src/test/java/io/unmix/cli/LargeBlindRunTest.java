package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A blind run on an image so large that it clusters one run of pixels in 13. */
@Tag("slow")
class LargeBlindRunTest {
  private static final int SIDE = 2048;

  private static final double[][] SPECTRA = {
    {900, 1300, 1800, 2300, 2900, 3300, 3100, 2600},
    {300, 700, 400, 4500, 4200, 2200, 1500, 900},
    {2400, 2300, 2100, 1800, 1500, 1200, 1100, 1000},
    {4000, 900, 3600, 700, 900, 3400, 600, 3000}
  };

  @TempDir Path directory;

  /** Mixes three spectra. The last covers a square in lines 0 to 5, which the share leaves out. */
  private Path scene(int rareSide) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    ByteBuffer bytes = ByteBuffer.allocate(SIDE * SIDE * 16).order(ByteOrder.LITTLE_ENDIAN);
    for (int p = 0; p < SIDE * SIDE; p++) {
      double share = Math.max(0, Math.min(1, random.nextDouble(-0.3, 1.3)));
      int first = random.nextInt(3);
      boolean rare = p / SIDE < rareSide && p % SIDE < rareSide;
      for (int band = 0; band < 8; band++) {
        double mixed = share * SPECTRA[first][band] + (1 - share) * SPECTRA[(first + 1) % 3][band];
        bytes.putShort((short) ((rare ? SPECTRA[3][band] : mixed) + random.nextDouble(-15, 15)));
      }
    }
    Files.write(directory.resolve("scene.img"), bytes.array());
    return Files.writeString(
        directory.resolve("scene.hdr"),
        "ENVI\nsamples = 2048\nlines = 2048\nbands = 8\ndata type = 2\ninterleave = bip\nbyte order = 0\n");
  }

  private double[][] endmembers(String result) throws IOException {
    return Spectra.transpose(
        Files.readAllLines(directory.resolve(result + "/endmembers.csv")).stream()
            .skip(1)
            .map(
                row ->
                    Arrays.stream(row.split(","))
                        .skip(1)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toArray(double[][]::new));
  }

  private static double degrees(double[] spectrum, double[][] others) {
    return Arrays.stream(others)
        .mapToDouble(own -> Spectra.angle(own, spectrum))
        .min()
        .orElseThrow();
  }

  /**
   * Checks a run against {@code extract}, which clusters all pixels; returns whether it did too.
   */
  private boolean searchesAgain(int materials, Path scene, String options) throws IOException {
    Cli.run("extract", scene, options, "--overwrite --output", directory.resolve("all")).succeeds();
    Cli.Outcome outcome =
        Cli.run("run", scene, options, "--overwrite --output", directory.resolve("run")).succeeds();
    boolean again = outcome.err().contains("Searching again");
    double[][] found = endmembers("run");
    assertThat(found.length).isEqualTo(materials);
    for (double[] expected : endmembers("all")) {
      assertThat(degrees(expected, found)).isLessThan(again ? 1e-4 : 0.1);
    }
    return again;
  }

  @Test
  void theShareDoesWhereEverythingFits() throws IOException {
    assertThat(searchesAgain(3, scene(0), "")).isFalse();
  }

  @Test
  void aMaterialOfTwentyFivePixelsOutsideTheShareIsFound() throws IOException {
    Path scene = scene(5);
    for (String rank : List.of("", "--rank 4")) {
      assertThat(searchesAgain(4, scene, rank)).isTrue();
      assertThat(degrees(SPECTRA[3], endmembers("run"))).isLessThan(2);
    }
    assertThat(searchesAgain(3, scene, "--rank 3")).isFalse();
  }
}
