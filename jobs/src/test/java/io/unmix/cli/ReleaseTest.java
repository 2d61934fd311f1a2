package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds today's code to what a release offered and stored. Never regenerate these fixtures. */
@ParameterizedClass
@ValueSource(strings = {"d2b66fc", "3d36e86"})
@Tag("system")
class ReleaseTest {

  /** Fingerprints hold paths and times, so the fixtures were made under these. */
  private static final FileTime TIME = FileTime.fromMillis(1_700_000_000_000L);

  private static final String MOUNT = "viewfs://release/data/";

  @TempDir Path directory;
  private final Path release;

  ReleaseTest(String commit) {
    release = Cli.HOME.resolve("jobs/src/test/resources/release-" + commit);
  }

  @BeforeEach
  void copyFixtures() throws IOException {
    try (Stream<Path> files = Files.walk(release)) {
      for (Path file : files.skip(1).toList()) {
        Files.setLastModifiedTime(
            Files.copy(file, directory.resolve(release.relativize(file))), TIME);
      }
    }
  }

  /** Runs a command in which {@code @} stands for the fixtures' directory. */
  private Cli.Outcome run(String command, Path output) {
    return Cli.run(
        command.replace("@", MOUNT),
        "--conf spark.hadoop.fs.viewfs.impl.disable.cache=true",
        "--conf spark.hadoop.fs.viewfs.mounttable.release.link./data=" + directory.toUri(),
        "--resume --output",
        output);
  }

  private Stream<String[]> table(String name) throws IOException {
    return Files.readAllLines(release.resolve(name)).stream().map(line -> line.split("\t"));
  }

  @Test
  void everyPublicMemberCommandAndFlagIsStillThere() throws IOException {
    assertThat(Files.readAllLines(release.resolve("surface.txt")))
        .isNotEmpty()
        .filteredOn(Predicate.not(Surface.list()::contains))
        .isEmpty();
  }

  @Test
  void everySummaryFieldIsStillThere() throws IOException {
    for (String[] row : table("summary-fields.tsv").toList()) {
      Path output = Files.createTempDirectory(directory, "result");
      run(row[0], output).succeeds();
      assertThat(Surface.fields(new Result(output).summary()))
          .as(row[0])
          .contains(row[1].split(" "));
    }
  }

  @Test
  void aFinishedResultIsStillFinishedAndOpens() throws IOException {
    Path result = directory.resolve("finished");
    Map<Path, Integer> before = Result.snapshot(result);
    Cli.Outcome outcome = run("run @scene.hdr", result).succeeds();
    assertThat(outcome.err()).contains("nothing to do");
    assertThat(outcome.out()).startsWith(Files.readString(release.resolve("finished.out")));
    assertThat(Result.snapshot(result)).isEqualTo(before);
    assertThat(
            Cli.run(
                    "evaluate",
                    result,
                    "--reference-endmembers",
                    result.resolve("endmembers.csv"),
                    "--reference-abundances",
                    result.resolve("abundances.hdr"))
                .succeeds()
                .out())
        .containsPattern("Mean( +0.0000){4}");
  }

  @Test
  void everyOptionKeepsItsFingerprint() throws IOException {
    Path summary = directory.resolve("finished/summary.json");
    // The rows choose bands of their own, and this one is among all of them.
    String text = Files.readString(summary).replaceFirst("(\"bandsUsed\" : \")[^\"]*", "$15");
    for (String[] row : table("fingerprints.tsv").toList()) {
      Files.writeString(summary, text.replaceFirst("(\"fingerprint\" : \")[^\"]*", "$1" + row[1]));
      assertThat(run(row[0], summary.getParent()).err()).as(row[0]).contains("nothing to do");
    }
  }

  @Test
  void anInterruptedRunIsResumedWithItsEndmembers() {
    Result resumed = new Result(directory.resolve("interrupted"));
    assertThat(run("run @scene.hdr", resumed.directory()).succeeds().err())
        .contains("Reusing")
        .doesNotContain("Clustering");
    Result finished = new Result(directory.resolve("finished"));
    assertThat(resumed.text("endmembers.csv")).isEqualTo(finished.text("endmembers.csv"));
    assertThat(resumed.summary().get("rankEstimate"))
        .isEqualTo(finished.summary().get("rankEstimate"));
  }

  /** The maps are numbered as the rows of the table. Their last bit depends on the processor. */
  @Test
  void everyCommandStillGivesItsMaps() throws IOException {
    List<String[]> rows = table("fingerprints.tsv").toList();
    for (int i = 0; i < rows.size(); i++) {
      Path stored = release.resolve("maps/" + (i + 1) + ".img");
      if (Files.exists(stored)) {
        Result result = new Result(directory.resolve("again-" + i));
        run(rows.get(i)[0], result.directory()).succeeds();
        assertThat(Result.floats(result.bytes("abundances.img")))
            .as(rows.get(i)[0])
            .containsExactly(Result.floats(Files.readAllBytes(stored)), within(1e-5));
      }
    }
  }
}
