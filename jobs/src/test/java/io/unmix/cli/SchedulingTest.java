package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class SchedulingTest {
  @TempDir Path directory;

  @Test
  void flagsTakePrecedenceOverTheConfiguration() throws IOException {
    Path image = Mixture.of(20, 20, 3, 12, 30).write(directory, "scene");
    Path config =
        Files.writeString(
            directory.resolve("job.conf"),
            "\uFEFF# nightly\r\nrank = 2\r\nseed: 7 # fixed\nmaxError = 50\nfractions = \"true\" # yes\nsum-to-one = no\nspark.master local[1]\n");
    JsonNode options =
        Cli.result(directory, "run", image, "--rank 3 --dense --config", config)
            .summary()
            .get("options");
    assertThat(
            Stream.of("rank", "seed", "maxError", "dense", "fractions", "sumToOne")
                .map(name -> options.get(name).asText()))
        .containsExactly("3", "7", "null", "true", "true", "false");
    Files.writeString(config, "\nranks = 2");
    Cli.run("run", image, "--config", config).isRefused("job.conf: line 2: 'ranks'");
  }

  @Test
  void resumeSkipsOnlyAFinishedUnchangedJob() throws IOException {
    Mixture scene = Mixture.of(20, 20, 3, 12, 30);
    Path image = scene.write(directory, "scene");
    Path output = Cli.result(directory, "run", image, "--rank 3 --resume").directory();
    Map<Path, Integer> before = Result.snapshot(output);
    assertThat(Cli.run("run", image, "--rank 3 --resume --output", output).succeeds().err())
        .contains("nothing to do")
        .doesNotContain("Starting Spark");
    Cli.run("run", image, "--rank 2 --resume --output", output).isRefused("other input or options");
    assertThat(Result.snapshot(output)).isEqualTo(before);
    Files.delete(output.resolve("residual.img"));
    Cli.run("run", image, "--rank 3 --resume --output", output).succeeds();
    assertThat(output.resolve("residual.img")).exists();
    Files.setLastModifiedTime(directory.resolve("scene.img"), FileTime.fromMillis(0));
    Cli.run("run", image, "--rank 3 --resume --output", output).isRefused("other input or options");
  }

  @Test
  void oneBadSceneStopsNoOther() throws IOException {
    for (String name : List.of("a", "b", "c")) {
      Mixture.of(20, 20, 3, 12, 30).write(Files.createDirectories(directory.resolve("in")), name);
    }
    Files.write(directory.resolve("in/b.img"), new byte[5]);
    Path output = directory.resolve("out");
    Cli.run("run", directory.resolve("in/*"), "--rank 3 --output", output)
        .isRefused("skipping b.", "truncated");
    assertThat(output.toFile().list()).containsOnly("a", "c", "areas.csv", "report.html");
    Mixture.of(20, 20, 3, 12, 30).write(directory.resolve("in"), "b");
    assertThat(
            Cli.run("run", directory.resolve("in/*.hdr"), "--rank 3 --resume --output", output)
                .succeeds()
                .err())
        .containsOnlyOnce("Writing abundances");
    assertThat(output.toFile().list())
        .containsOnly("a", "b", "c", "areas.csv", "report.html", "_SUCCESS");
    Cli.run("run", directory.resolve("in/*.tif"), "--overwrite --output", output)
        .isRefused("no file matches");
    assertThat(output.resolve("_SUCCESS")).exists();
    Cli.run(
            "run",
            directory.resolve("i?/a.hdr"),
            "--rank 2 --resume --overwrite --conf spark.serializer=org.apache.spark.serializer.KryoSerializer --output",
            output)
        .succeeds();
    assertThat(new Result(output.resolve("a")).materials()).hasSize(2);
  }

  @Test
  void sharedEndmembersCoverAllScenes() throws IOException {
    double[][] spectra = RandomSpectra.draw(4, 25, 1);
    SceneRecipe recipe = new SceneRecipe(50, 50, 2, 1, 35, 1);
    Path north =
        Mixture.of(recipe, Arrays.copyOf(spectra, 2))
            .write(Files.createDirectory(directory.resolve("north")), "scene");
    Path south =
        Mixture.of(recipe, Arrays.copyOfRange(spectra, 2, 4))
            .write(Files.createDirectory(directory.resolve("south")), "scene");
    Path other = Mixture.of(9, 9, 2, 12, 30).write(directory, "other");
    Path output = directory.resolve("out");
    Cli.run("run", other, north, south, "--shared-endmembers --output", output)
        .isRefused("cannot share endmembers");
    Result first = new Result(output.resolve("north_scene"));
    assertThat(first.endmembers())
        .hasNumberOfRows(4)
        .isDeepEqualTo(new Result(output.resolve("south_scene")).endmembers());
    assertThat(first.angleTo(spectra)).isLessThan(1);
  }

  @Test
  void imagesThatRunAtOnceKeepTheirOwnBytesFailuresAndLines() throws IOException {
    for (int seed = 0; seed < 5; seed++) {
      Mixture.of(new SceneRecipe(30, 40 + seed, 2, 1, 30, seed), RandomSpectra.draw(3, 12, seed))
          .write(directory, "scene" + seed);
    }
    Mixture empty = Mixture.of(9, 9, 2, 12, 30);
    Arrays.stream(empty.pixels()).forEach(pixel -> Arrays.fill(pixel, Double.NaN));
    empty.write(directory, "scene2");
    for (int atOnce : new int[] {1, 4}) {
      Cli.Outcome outcome =
          Cli.run(
                  "run",
                  directory.resolve("*.hdr"),
                  "--concurrency " + atOnce,
                  "--output",
                  directory.resolve("out" + atOnce))
              .isRefused(
                  "skipping scene2.hdr", "[scene3] Clustering pixels", "[scene4] Note: Taking 3");
      assertThat(outcome.out())
          .containsPattern(
              "scene1.hdr +done +sound +\\d\\.\\d\\d% +[\\d.]+\\Rscene2.hdr +refused +- +- +-\\Rscene3.hdr +done");
    }
    for (int seed : new int[] {0, 1, 3, 4}) {
      new Result(directory.resolve("out4/scene" + seed))
          .hasTheDataOf(new Result(directory.resolve("out1/scene" + seed)));
    }
  }
}
