package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class ZarrTest {
  private static final String MAP =
      "map info = {UTM, 1, 1, 500000, 4100000, 30, 30, 11, North, WGS-84}";
  @TempDir Path directory;

  @AfterEach
  void heal() {
    FakeStore.hook = (call, store) -> {};
  }

  @Test
  void gdalAndXarrayFindTheMapsWithNamesNoDataAndPlace() throws IOException {
    Mixture scene = Mixture.of(520, 530, 2, 4, 30);
    scene.pixels()[777][1] = Double.NaN;
    Path image = scene.write(directory, "scene", MAP);
    Path library = scene.writeLibrary(directory);
    Files.writeString(
        library,
        Files.readString(library).replace("ma,mb", "\"../a \"\"b\"\"\",\u00e9\ud83c\udf33"));
    Result envi = Cli.result(directory, "run", image, "--dense --endmembers", library);
    Result zarr =
        Cli.result(directory, "run", image, "--dense --format zarr --endmembers", library);
    assertThat(zarr.directory().resolve("abundances.zarr/abundances/1.1.1")).exists();
    assertThat(Python.run("zarr_maps.py", zarr.directory(), envi.directory()).lines())
        .containsExactly("abundances ['../a \"b\"', '\\xe9\\U0001f333']", "residual ['rms error']");
    assertThat(Cli.run("info", zarr.directory().resolve("abundances.zarr")).succeeds().out())
        .contains("EPSG:32611", "-9999");
  }

  @Test
  void everyMapIsAStoreThatTheNextResultReplaces() throws IOException {
    Mixture scene = Mixture.of(20, 30, 3, 12, 30);
    String job =
        "run " + scene.write(directory, "scene") + " --endmembers " + scene.writeLibrary(directory);
    Result envi = Cli.result(directory, job, "--uncertainty");
    Path output = Cli.result(directory, job, "--uncertainty --format zarr").directory();
    assertThat(Python.run("zarr_maps.py", output, envi.directory()).lines()).hasSize(3);
    Path stale = Files.createFile(output.resolve("abundances.zarr/abundances/9.0.0"));
    Cli.run(job, "--format zarr --overwrite --output", output).succeeds();
    assertThat(stale).doesNotExist();
    assertThat(output.toFile().list())
        .containsOnly(
            "abundances.zarr",
            "residual.zarr",
            "areas.csv",
            "endmembers.csv",
            "model.json",
            "report.html",
            "summary.json",
            "_SUCCESS");
  }

  @Test
  void aStoreThatWasHalfMovedIsCompleted() throws IOException {
    String job =
        "run "
            + Mixture.of(20, 30, 3, 12, 30).write(directory, "scene")
            + " --rank 3 --format zarr --resume "
            + FakeStore.FLAGS;
    Path output = directory.resolve("out");
    FakeStore.hook =
        (call, store) -> {
          if (call.matches("rename .*/out/abundances.zarr")) {
            Path staging = output.toFile().listFiles()[0].toPath();
            Path chunk = Path.of("abundances.zarr/abundances/1.0.0");
            Files.createDirectories(output.resolve(chunk).getParent());
            Files.move(staging.resolve(chunk), output.resolve(chunk));
            throw new IOException("connection reset");
          }
        };
    assertThat(Cli.run(job, "--output", FakeStore.uri(output)).status()).isEqualTo(1);
    heal();
    // Another job is refused, but only after the commit that it found has been finished.
    Cli.run(job, "--seed 5 --output", FakeStore.uri(output)).isRefused("other input or options");
    assertThat(output.resolve("_SUCCESS")).exists();
    assertThat(output.resolve("abundances.zarr/abundances").toFile().list())
        .containsOnly(".zarray", ".zattrs", "0.0.0", "1.0.0", "2.0.0");
  }

  @Test
  void aChangedChunkOfTheImageIsNoticed() throws IOException {
    Path image =
        Cli.result(
                directory,
                "run",
                Mixture.of(20, 30, 4, 12, 30).write(directory, "scene"),
                "--rank 4 --format zarr")
            .directory()
            .resolve("abundances.zarr");
    Path output = Cli.result(directory, "extract", image, "--rank 2").directory();
    assertThat(Cli.run("extract", image, "--rank 2 --resume --output", output).succeeds().err())
        .contains("nothing to do");
    Files.setLastModifiedTime(image.resolve("abundances/1.0.0"), FileTime.fromMillis(0));
    Cli.run("extract", image, "--rank 2 --resume --output", output).isRefused("other input");
  }
}
