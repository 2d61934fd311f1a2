package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two batches with different spectra share a directory. They are killed, stalled and interrupted by
 * each other at seeded calls to the store, while their images are replaced.
 */
@Tag("system")
class InterleavingTest {
  private static final List<String> IMAGES = List.of("a", "b");
  private static final double[][] SPECTRA = RandomSpectra.draw(3, 12, 1);
  private static final List<String> FILES =
      List.of(
          "abundances.img",
          "abundances.hdr",
          "residual.img",
          "endmembers.csv",
          "areas.csv",
          "model.json");

  /** Of a clean run, by command and version of the images: the contents of each file. */
  private static final Map<String, Map<String, String>> CLEAN = new HashMap<>();

  @TempDir static Path shared;
  @TempDir Path directory;

  private final Map<String, Integer> versions = new ConcurrentHashMap<>();
  private final Map<String, FakeStore.Hook> hooks = new ConcurrentHashMap<>();

  private enum Event {
    KILL,
    /** The other batch starts meanwhile. */
    RIVAL,
    /** The other batch takes this one for dead, which then goes on. */
    STALL,
    /** Another command maps one image into its directory. */
    SINGLE,
    REPLACE
  }

  @BeforeAll
  static void runCleanly() throws IOException {
    Mixture.writeLibrary(shared.resolve("0.csv"), SPECTRA);
    Mixture.writeLibrary(
        shared.resolve("1.csv"), new double[][] {SPECTRA[2], SPECTRA[0], SPECTRA[1]});
    for (int version = 0; version < 2; version++) {
      Path images = Files.createDirectory(shared.resolve("v" + version));
      for (String image : IMAGES) {
        Mixture.of(new SceneRecipe(12, 12, 3, 1, 35, version + 2L * image.hashCode()), SPECTRA)
            .write(images, image);
      }
      for (int command = 0; command < 2; command++) {
        Path output =
            Cli.result(shared, "run", images.resolve("*.hdr"), options(command)).directory();
        for (String image : IMAGES) {
          CLEAN.put(image + command + version, contents(output.resolve(image)));
        }
      }
    }
  }

  private static String options(int command) {
    return "--concurrency 1 --accept-poor --cover --endmembers " + shared.resolve(command + ".csv");
  }

  private static Map<String, String> contents(Path result) {
    return FILES.stream()
        .collect(
            Collectors.toMap(
                name -> name,
                name -> new String(new Result(result).bytes(name), StandardCharsets.ISO_8859_1)));
  }

  @AfterEach
  void heal() {
    FakeStore.hook = (call, store) -> {};
  }

  /** As rsync does. The lengths are equal. */
  private void install(String image, int version) throws IOException {
    for (String name : List.of(image + ".img", image + ".hdr")) {
      Path draft =
          Files.copy(shared.resolve("v" + version).resolve(name), directory.resolve("draft"));
      Files.setLastModifiedTime(draft, FileTime.fromMillis(1000L * version));
      Files.move(draft, directory.resolve(name), StandardCopyOption.REPLACE_EXISTING);
    }
    versions.put(image, version);
  }

  private Cli.Outcome run(int command, String images, String output) {
    return Cli.run(
        "run",
        FakeStore.uri(directory.resolve(images)),
        FakeStore.FLAGS,
        "--conf spark.hadoop.fs.fake.run=" + command,
        options(command),
        "--resume --overwrite --output",
        FakeStore.uri(directory.resolve(output)));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  @Timeout(300)
  void whateverIsMarkedEqualsACleanRun(long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    for (String image : IMAGES) {
      install(image, 0);
    }
    AtomicInteger calls = new AtomicInteger();
    FakeStore.hook = (call, store) -> calls.addAndGet(isDriver() ? 1 : 0);
    run(0, "*.hdr", "out").succeeds();
    FakeStore.hook =
        (call, store) ->
            hooks
                .getOrDefault(store.getConf().get("fs.fake.run"), (heard, by) -> {})
                .before(call, store);
    int command = 0;
    for (int round = 0; round < Integer.getInteger("unmix.rounds", 10); round++) {
      command = random.nextInt(4) > 0 ? 1 - command : command;
      Event event = Event.values()[round % Event.values().length];
      String image = IMAGES.get(random.nextInt(2));
      int version = versions.get(image);
      disturb(command, event, random.nextInt(calls.get()), image);
      checkMarked();
      if (event == Event.REPLACE) {
        // A map of the new file must not pass for one of the old, once that is back.
        install(image, version);
        run(command, "*.hdr", "out").succeeds();
        checkCurrent(command);
        install(image, 1 - version);
      }
    }
    run(command, "*.hdr", "out").succeeds();
    assertThat(directory.resolve("out/_SUCCESS")).exists();
    checkMarked();
    checkCurrent(command);
    assertThat(directory.resolve("out").toFile().list())
        .containsOnly("a", "b", "areas.csv", "report.html", "_SUCCESS");
  }

  private static boolean isDriver() {
    return TaskContext.get() == null && !Thread.currentThread().getName().equals("unmix-lease");
  }

  /** Runs a batch, to which something happens before its driver's call of some number. */
  private void disturb(int command, Event event, int at, String image) throws IOException {
    AtomicInteger calls = new AtomicInteger();
    AtomicBoolean happened = new AtomicBoolean();
    AtomicBoolean late = new AtomicBoolean();
    List<AssertionError> faults = new CopyOnWriteArrayList<>();
    hooks.put(
        Integer.toString(command),
        (call, store) -> {
          // No store can stop a deletion or a writing that a stalled run has already decided on.
          boolean fenced = event != Event.STALL || call.matches("(read|list|rename) .*");
          if (isDriver() && calls.getAndIncrement() >= at && fenced && !happened.getAndSet(true)) {
            // The batch has set its marker, and is giving up its claim.
            late.set(
                call.matches("delete .*/out/_unmix-[^/]*")
                    && Files.exists(directory.resolve("out/_SUCCESS")));
            try {
              happen(event, 1 - command, image);
              checkMarked();
            } catch (AssertionError e) {
              faults.add(e);
            }
          }
          if (event == Event.KILL && happened.get()) {
            throw new IOException("killed");
          }
        });
    Cli.Outcome outcome = run(command, "*.hdr", "out");
    hooks.clear();
    assertThat(faults).as("%s at call %d", event, at).isEmpty();
    if (event == Event.KILL) {
      orphanClaims();
    } else if (outcome.status() != 0) {
      assertThat(outcome.status()).as(outcome.err()).isEqualTo(1);
      assertThat(outcome.err()).containsAnyOf("changed during the run", "another run");
    } else if (event != Event.REPLACE && event != Event.STALL && !late.get()) {
      checkCurrent(command);
    }
  }

  private void happen(Event event, int other, String image) throws IOException {
    if (event == Event.STALL) {
      orphanClaims();
    }
    switch (event) {
      case RIVAL, STALL -> run(other, "*.hdr", "out");
      case SINGLE -> run(other, image + ".hdr", "out/" + image);
      case REPLACE -> install(image, 1 - versions.get(image));
      case KILL -> {}
    }
  }

  /** Gives every claim to a process that does not exist. */
  private void orphanClaims() throws IOException {
    try (Stream<Path> files = Files.walk(directory.resolve("out"))) {
      for (Path owner : files.filter(file -> file.endsWith("_owner")).toList()) {
        Files.writeString(owner, Files.readString(owner).replaceFirst("\n\\d+ ", "\n999999999 "));
      }
    }
  }

  /** The command whose clean run, on either version of the image, a result equals. */
  private int commandOf(String image) {
    Map<String, String> found = contents(directory.resolve("out/" + image));
    List<String> equal =
        CLEAN.keySet().stream()
            .filter(key -> key.startsWith(image) && CLEAN.get(key).equals(found))
            .toList();
    assertThat(equal).as("clean runs that equal " + image).hasSize(1);
    return equal.get(0).charAt(1) - '0';
  }

  private void checkMarked() throws IOException {
    Path output = directory.resolve("out");
    List<Integer> commands =
        IMAGES.stream()
            .filter(image -> Files.exists(output.resolve(image + "/_SUCCESS")))
            .map(this::commandOf)
            .toList();
    if (Files.exists(output.resolve("_SUCCESS"))) {
      assertThat(commands).hasSameSizeAs(IMAGES).containsOnly(commands.get(0));
      List<String> rows = new ArrayList<>();
      for (String image : IMAGES) {
        Files.readAllLines(output.resolve(image + "/areas.csv")).stream()
            .skip(1)
            .forEach(row -> rows.add(image + ",," + row));
      }
      assertThat(Files.readAllLines(output.resolve("areas.csv")).stream().skip(1))
          .containsExactlyElementsOf(rows);
    }
  }

  private void checkCurrent(int command) {
    for (String image : IMAGES) {
      assertThat(
              contents(directory.resolve("out/" + image))
                  .equals(CLEAN.get(image + command + versions.get(image))))
          .as(image + " is up to date")
          .isTrue();
    }
  }
}
