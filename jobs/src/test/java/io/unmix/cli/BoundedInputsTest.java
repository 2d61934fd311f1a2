package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inputs near a limit are read, and those past one are refused, in one JVM with a small heap. */
@Tag("slow")
class BoundedInputsTest {
  private static final String KNOWN = " --endmembers library.csv --cover --output ";
  private static final String ZONES = "run a1.hdr" + KNOWN + "refused --zones ";

  /** A command, and words of its refusal if it must be refused. */
  private record Case(String command, String refusal) {}

  private static final List<Case> CASES =
      List.of(
          new Case(
              "run b?.hdr --aoi part.geojson --endmembers training.csv --classes cover --cover --concurrency 3 --accept-poor --output batch",
              ""),
          new Case(
              "mesma b?.hdr --aoi part.geojson --library training.csv --classes cover --levels 2 --concurrency 3 --accept-poor --output mesma",
              ""),
          new Case("run a1.hdr --endmembers many.csv --cover --accept-poor --output many", ""),
          new Case("run a1.hdr --zones tags.geojson --zone-field name" + KNOWN + "tags", ""),
          new Case("run a1.hdr --endmembers far.xlsx --cover --output far", ""),
          new Case("run steps.zarr" + KNOWN + "steps", ""),
          new Case("run shared.zarr" + KNOWN + "shared", ""),
          new Case("evaluate tags --reference tags.geojson", ""),
          new Case("evaluate tags --reference wide.csv", ""),
          new Case("evaluate tags --reference ids.csv --classes id", "20,000 different values"),
          new Case("run a1.hdr --endmembers cell.xlsx --output refused", "1 MiB for a cell"),
          new Case(ZONES + "ring.geojson", "feature 1 crosses itself"),
          new Case(ZONES + "deep.csv", "limit of 100 levels"),
          new Case(ZONES + "deep.geojson", "limit of 100 levels"),
          new Case(ZONES + "deep.gpkg", "limit of 100 levels"),
          new Case(ZONES + "deep-tag.geojson", "deep-tag.geojson: "),
          new Case(ZONES + "deep.shp", "deep.shp: "),
          new Case(ZONES + "counts.gpkg", "damaged"),
          new Case(ZONES + "rows.shp", "damaged"),
          new Case(ZONES + "parts.shp", "20,000,000 vertices"),
          new Case(ZONES + "record.shp", "damaged"),
          new Case("run system.hdr --zones tags.geojson" + KNOWN + "system", ""),
          new Case("info braces.hdr", "braces.hdr: "),
          new Case("info deep.tif", "deep.tif.aux.xml: "),
          new Case("info deep.zarr", ".zattrs: "));

  @TempDir Path directory;

  /** The JVM with the small heap. */
  public static void main(String[] args) throws IOException {
    try {
      for (int i = 0; i < CASES.size(); i++) {
        Cli.Outcome outcome = Cli.run(CASES.get(i).command);
        Files.writeString(Path.of(i + ".outcome"), outcome.status() + " " + outcome.err());
      }
    } finally {
      Sql.stop();
    }
  }

  @Test
  void noneExhaustsTheHeapTheStackOrTheTime() throws IOException, InterruptedException {
    Python.run("large_inputs.py", directory);
    Path log = directory.resolve("log");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Cli.HOME.resolve("conf/jvm.options"),
                "-Xmx512m",
                "-Dunmix.home=" + Cli.HOME,
                "-Dlog4j2.configurationFile=" + Cli.HOME.resolve("conf/log4j2.properties"),
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName())
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(child.waitFor(5, TimeUnit.MINUTES)).as("it ends in time").isTrue();
    } finally {
      child.destroyForcibly();
    }
    assertThat(child.exitValue()).as(Files.readString(log)).isZero();
    SoftAssertions softly = new SoftAssertions();
    for (int i = 0; i < CASES.size(); i++) {
      softly
          .assertThat(Files.readString(directory.resolve(i + ".outcome")))
          .as(CASES.get(i).command)
          .startsWith(CASES.get(i).refusal.isEmpty() ? "0 " : "2 ")
          .contains(CASES.get(i).refusal)
          .doesNotContain("\tat ")
          .hasSizeLessThan(5000);
    }
    softly.assertAll();
    checkResults();
  }

  private void checkResults() throws IOException {
    double[][] many = result("many").abundances();
    Result.areClose(
        new double[][] {many[0], many[many.length - 1]},
        new ObjectMapper().readValue(directory.resolve("many.json").toFile(), double[][].class),
        1e-6);
    Result.areClose(result("far").abundances(), result("tags").abundances(), 1e-6);
    assertThat(result("tags").text("areas.csv")).contains("\nz63,m0,16,");
    for (int step = 1; step <= 5; step++) {
      assertThat(result("shared/shared_" + step).bytes("abundances.img"))
          .isEqualTo(result("steps/steps_" + step).bytes("abundances.img"));
    }
  }

  private Result result(String name) {
    return new Result(directory.resolve(name));
  }
}
