package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class StorageFaultsTest {
  private static final Mixture SCENE = Mixture.of(20, 20, 3, 12, 30);
  @TempDir Path directory;
  private Path output;
  private String library;

  @BeforeEach
  void writeScenes() throws IOException {
    output = directory.resolve("out");
    library = "--dense --endmembers " + SCENE.writeLibrary(directory);
    for (String name : List.of("a", "b")) {
      SCENE.write(Files.createDirectories(directory.resolve("in/day")), name);
    }
  }

  @AfterEach
  void heal() {
    FakeStore.hook = (call, store) -> {};
  }

  private Cli.Outcome run(String images, String options) {
    return Cli.run(
        "run",
        FakeStore.uri(directory.resolve(images)),
        FakeStore.FLAGS,
        library,
        options,
        "--output",
        FakeStore.uri(output));
  }

  private static void fail(String calls, String reason) {
    FakeStore.hook =
        (call, store) -> {
          if (call.matches(calls)) {
            throw new IOException(reason);
          }
        };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "read .*a.hdr",
        "read .*a.img",
        "list .*day",
        "write .*_owner",
        "write .*checkpoint.json"
      })
  void anOutageIsNotBadInputAndLeavesNothing(String calls) {
    fail(calls, "503 Slow Down");
    Cli.Outcome outcome = run("in/day/a.hdr", "");
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err()).contains("503 Slow Down", "Run again").doesNotContain("\tat ");
    assertThat(output).doesNotExist();
  }

  @Test
  void aFullDiskOnTheDriverStopsOnlyItsImage() throws IOException {
    Path full = Files.createSymbolicLink(directory.resolve("full"), Path.of("/dev/full"));
    assumeTrue(Files.exists(full), "there is no device that is always full");
    FakeStore.hook =
        (call, store) -> {
          Path file = Path.of(call.substring(call.indexOf(' ') + 1));
          if (call.matches("write .*/out/a/.*checkpoint.json")) {
            Files.copy(full, file.resolveSibling("summary.json"), LinkOption.NOFOLLOW_LINKS);
          }
        };
    Cli.Outcome outcome = run("in/day/*.hdr", "");
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err()).contains("skipping a.hdr", "No space left").doesNotContain("FSError");
    assertThat(output.toFile().list()).containsOnly("b", "areas.csv", "report.html");
  }

  @Test
  void aPatternPassesOverFilesAndListsEachDirectoryOnce() throws IOException {
    SCENE.write(directory.resolve("in"), "stray");
    List<String> calls = Collections.synchronizedList(new ArrayList<>());
    FakeStore.hook = (call, store) -> calls.add(call);
    run("in/*/*.hdr", "").succeeds();
    assertThat(output.toFile().list())
        .containsOnly("day_a", "day_b", "areas.csv", "report.html", "_SUCCESS");
    assertThat(calls).filteredOn(call -> call.matches("list .*/in/day")).hasSize(1);
  }

  @Test
  void aConfigurationInTheStoreSetsUpThatStore() throws IOException {
    Path config =
        Files.writeString(directory.resolve("job.conf"), "spark.hadoop.fs.fake.key = right");
    FakeStore.hook =
        (call, store) -> {
          if (!call.endsWith("job.conf") && !"right".equals(store.getConf().get("fs.fake.key"))) {
            throw new AccessDeniedException(call);
          }
        };
    run("in/day/a.hdr", "").isRefused("a.hdr", "cannot be read");
    run("in/day/a.hdr", "--config " + FakeStore.uri(config)).succeeds();
  }

  @Test
  void aFileLostDuringTheCommitLeavesNoResult() {
    FakeStore.hook =
        (call, store) -> {
          if (call.matches("rename .*out/abundances.img")) {
            Files.delete(staging().resolve("residual.img"));
          }
        };
    Cli.Outcome outcome = run("in/day/a.hdr", "");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("residual.img", "lost");
    assertThat(output).isEmptyDirectory();
  }

  private Path staging() {
    return output.toFile().listFiles((parent, name) -> name.startsWith("_unmix-"))[0].toPath();
  }

  @Test
  @Timeout(120)
  void aSlowCommitKeepsItsClaimAgainstAContainerOfTheSameName() {
    List<Cli.Outcome> second = new ArrayList<>();
    FakeStore.hook =
        (call, store) -> {
          if (call.endsWith("out/residual.img")) {
            heal();
            // To the second run, the first has this host's name and a process that does not exist.
            Path owner = staging().resolve("_owner");
            Files.writeString(owner, Files.readString(owner).split(" ")[0] + "\n999999999 1\n60\n");
            Files.setLastModifiedTime(owner, FileTime.fromMillis(0));
            Path heartbeat = staging().resolve("_heartbeat");
            Files.deleteIfExists(heartbeat);
            while (!Files.exists(heartbeat)) {
              LockSupport.parkNanos(10_000_000);
            }
            second.add(run("in/day/a.hdr", "--overwrite"));
          }
        };
    run("in/day/a.hdr", "--conf spark.hadoop.unmix.lease.seconds=1").succeeds();
    assertThat(second.get(0).status()).isEqualTo(1);
    assertThat(second.get(0).err()).contains("another run is writing here");
    assertThat(output.resolve("_SUCCESS")).exists();
  }

  @Test
  void aRunThatWasTakenForDeadStopsCommitting() {
    FakeStore.hook =
        (call, store) -> {
          if (call.endsWith("out/residual.img")) {
            Files.delete(staging().resolve("_owner"));
          }
        };
    assertThat(run("in/day/a.hdr", "").err()).contains("another run took over");
    assertThat(output.resolve("_SUCCESS")).doesNotExist();
  }

  @Test
  void aTileIsDownloadedOnceThoughManyPartitionsShareIt() throws IOException {
    Mixture scene = Mixture.of(150, 150, 3, 12, 30);
    scene.write(directory, "wide");
    Path tiff = directory.resolve("wide.tif");
    assumeTrue(
        Cli.exec("gdal_translate -of COG", directory.resolve("wide.img"), tiff).status() == 0,
        "GDAL is missing");
    Files.delete(directory.resolve("wide.hdr"));
    FakeStore.BYTES.set(0);
    run("wide.tif", "").succeeds();
    assertThat((double) FakeStore.BYTES.get() / Files.size(tiff)).isBetween(0.99, 1.2);
    assertThat(scene.errorOf(new Result(output)))
        .isCloseTo(new Result(output).error(), within(1e-4));
  }

  @Test
  void theCachesAreReleasedBeforeTheJoin() {
    Map<Boolean, Integer> cached = new ConcurrentHashMap<>();
    FakeStore.hook =
        (call, store) -> {
          if (call.matches("write .*/parts/.*")) {
            cached.merge(
                call.contains("-joined-"),
                SparkContext.getOrCreate().getPersistentRDDs().size(),
                Math::max);
          }
        };
    library = library.replace("--dense", "--avg-materials 2");
    run("in/day/a.hdr", "--format geotiff").succeeds();
    assertThat(cached.get(false)).isPositive();
    assertThat(cached.get(true)).isZero();
  }

  @Test
  void aMissingConnectorIsNamed() {
    Cli.run("info other://bucket/a.hdr --conf spark.hadoop.fs.other.impl=no.Such")
        .isRefused("no.Such", "connector");
  }
}
