package io.unmix.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultDirectoryTest {
  private static final List<String> FILES = List.of("a.img", StoredResult.SUMMARY);
  @TempDir Path directory;

  private Location output() {
    return new Storage(new Configuration(false)).resolve(directory.toString());
  }

  private ResultDirectory staged(String job, boolean overwrite, boolean resume) throws IOException {
    ResultDirectory result =
        ResultDirectory.claim(
            new Destination(
                output(), new Rerun(overwrite, resume, Acceptance.UNLESS_POOR), new Inputs()),
            FILES,
            new Provenance(job, "", "", 0, new Inputs()));
    result.staged("a.img").write(job);
    result
        .staged(StoredResult.SUMMARY)
        .write(
            "{\"formatVersion\": 1, \"files\": [\"a.img\", \"summary.json\"], \"fingerprint\": \""
                + job
                + "\"}");
    return result;
  }

  @Test
  void twoRunsCannotHoldOneDirectory() throws IOException {
    try (ResultDirectory first = staged("first", false, false)) {
      assertThatThrownBy(() -> staged("second", true, true))
          .hasMessageContaining("another run is writing here");
      first.commit(Marker.SUCCESS);
    }
    assertThat(directory.toFile().list()).containsOnly("_SUCCESS", "a.img", "summary.json");
    assertThat(directory.resolve("a.img")).hasContent("first");
  }

  @Test
  void aCommitThatWasCutShortIsFinishedByTheNextRun() throws IOException {
    try (ResultDirectory first = staged("first", false, false)) {
      first.commit(Marker.SUCCESS);
    }
    Path dead = Files.createDirectory(directory.resolve("_unmix-" + UUID.randomUUID()));
    Files.writeString(dead.resolve("_commit"), "move a.img\nmove summary.json\nend\n");
    Files.writeString(
        dead.resolve("summary.json"),
        Files.readString(directory.resolve("summary.json")).replace("first", "second"));
    Files.writeString(directory.resolve("a.img"), "second");
    Files.delete(directory.resolve("_SUCCESS"));
    staged("third", true, false).close();
    assertThat(StoredResult.completeIn(output()).orElseThrow().fingerprint()).isEqualTo("second");
    assertThat(directory.resolve("a.img")).hasContent("second");
  }

  @Test
  void aCheckpointServesOnlyItsOwnJob() throws IOException {
    for (String job : List.of("mine", "other")) {
      Path dead = Files.createDirectory(directory.resolve("_unmix-" + UUID.randomUUID()));
      Files.writeString(
          dead.resolve("checkpoint.json"),
          "{\"formatVersion\": 2, \"fingerprint\": \"mine\", \"overwrite\": false, \"stages\": {\"endmembers\": [[1, 2]], \"notices\": [], \"facts\": {}}}");
      try (ResultDirectory result = staged(job, false, true)) {
        assertThat(result.resumed().isPresent()).isEqualTo(job.equals("mine"));
        result.forgetProgress();
      }
      assertThat(directory).isEmptyDirectory();
    }
  }
}
