package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds today's code to what a release offered and stored. Never regenerate these fixtures. */
@ParameterizedClass
@ValueSource(strings = {"d2b66fc", "3d36e86", "b94b385"})
@Tag("system")
class ReleaseTest {

  /** Fingerprints hold paths and times, so the fixtures were made under these. */
  private static final FileTime TIME = FileTime.fromMillis(1_700_000_000_000L);

  private static final String MOUNT = "viewfs://release/data/";

  /** What the changelog lists as removed. */
  private static final Pattern REMOVED =
      Pattern.compile(
          "seconds\\.(fronts|selection)|engine\\.blas|options\\.penalty|.*Diagnostics new\\(.*(String>|Verdict)\\)");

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
        "--accept-poor --resume --output",
        output);
  }

  private Stream<String[]> table(String name) throws IOException {
    return Files.readAllLines(release.resolve(name)).stream().map(line -> line.split("\t"));
  }

  @Test
  void everyPublicMemberCommandAndFlagIsStillThere() throws IOException {
    assertThat(Files.readAllLines(release.resolve("surface.txt")))
        .isNotEmpty()
        .filteredOn(REMOVED.asMatchPredicate().or(Surface.list()::contains).negate())
        .isEmpty();
  }

  @Test
  void everySummaryFieldIsStillThere() throws IOException {
    for (String[] row : table("summary-fields.tsv").toList()) {
      Path output = Files.createTempDirectory(directory, "result");
      run(row[0], output).succeeds();
      assertThat(Surface.fields(new Result(output).summary()))
          .as(row[0])
          .containsAll(
              Stream.of(row[1].split(" ")).filter(REMOVED.asMatchPredicate().negate()).toList());
    }
  }

  @Test
  void aFinishedResultOpensButIsNotKeptByResume() throws IOException {
    Path result = directory.resolve("finished");
    Map<Path, Integer> before = Result.snapshot(result);
    run("run @scene.hdr", result).isRefused("another version", "--overwrite");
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
    assertThat(run("run @scene.hdr --overwrite", result).succeeds().err())
        .doesNotContain("nothing to do");
    assertThat(Files.readString(Cli.HOME.resolve("pom.xml")))
        .contains(
            "<version>"
                + new Result(result).summary().get("version").asText()
                + "</version>\n  <packaging>pom");
  }

  @Test
  void anInterruptedRunIsDoneAgain() {
    Path output = directory.resolve("interrupted");
    assertThat(run("run @scene.hdr", output).succeeds().err()).doesNotContain("Reusing");
    assertThat(output.toFile().list())
        .contains("_SUCCESS")
        .noneMatch(name -> name.startsWith("_unmix"));
  }

  /** The maps are numbered as the rows of the table. Their last bit depends on the processor. */
  @Test
  void everyCommandStillGivesItsMaps() throws IOException {
    List<String[]> rows = table("commands.txt").toList();
    for (int i = 0; i < rows.size(); i++) {
      Path stored = release.resolve("maps/" + (i + 1) + ".img");
      Result result = new Result(directory.resolve("again-" + i));
      run(rows.get(i)[0], result.directory()).succeeds();
      if (Files.exists(stored)) {
        assertThat(Result.floats(result.bytes("abundances.img")))
            .as(rows.get(i)[0])
            .containsExactly(Result.floats(Files.readAllBytes(stored)), within(1e-5));
      }
    }
  }
}
