package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** More than 128 partitions are merged in groups on the executors. */
@Tag("system")
class GroupedMergeTest {
  @TempDir Path directory;

  @Test
  void theOrderOfThePartitionsIsKept() {
    try (Passes passes = new Passes(Sql.context(), new Stages(Progress.SILENT))) {
      List<Integer> merged =
          passes
              .blocks(passes.tasks(IntStream.range(0, 301)))
              .<List<Integer>>aggregate(
                  task -> new ArrayList<>(List.of(task.next())), Streams::append);
      assertThat(merged).isEqualTo(IntStream.range(0, 301).boxed().toList());
    }
  }

  @Test
  @Tag("slow")
  void oneCoreAndTwoGiveTheSameBytes() throws IOException {
    // Each image is one partition of the search that they share.
    for (int seed = 0; seed < 130; seed++) {
      Mixture.of(new SceneRecipe(4, 5, 2, 1, 30, seed), RandomSpectra.draw(3, 12, 1))
          .write(directory, "tile" + seed);
    }
    List<String> spectra = new ArrayList<>();
    for (int cores = 1; cores <= 2; cores++) {
      Result batch =
          Cli.result(
              directory,
              "extract",
              directory.resolve("*.hdr"),
              "--rank 3 --shared-endmembers --master local[" + cores + "]");
      spectra.add(batch.text("tile7/endmembers.csv"));
    }
    assertThat(spectra.get(0)).isEqualTo(spectra.get(1)).hasLineCount(13);
  }
}
