package io.unmix.cli;

import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.SceneGenerator;
import io.unmix.internal.job.UnmixJob;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.Spelling;
import io.unmix.internal.recipe.RunTask;
import io.unmix.internal.result.Acceptance;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Provenance;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A first result without any file of the user's. */
@Command(
    name = "demo",
    description = "Generate a small scene, unmix it, and say where the results are.")
final class DemoCommand implements Callable<Integer> {
  private static final String DEFAULT_OUTPUT = "unmix-demo";
  private static final SceneRecipe RECIPE = new SceneRecipe(200, 260, 3, 1, 35, 0);
  private static final int RANK = 4;
  private static final int BANDS = 100;

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description =
          "The directory for the scene and the results (default: "
              + DEFAULT_OUTPUT
              + ", with a number if that exists).")
  private @Nullable String output;

  @Option(names = "--overwrite", description = "Replace an earlier demo in that directory.")
  private boolean overwrite;

  @Mixin private SparkFlags spark;

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec);
    JobOptions options =
        new JobOptions(
            new RunTask(Settings.none(Spelling.FLAGS).with(ExtractionOptions.RANK, RANK)),
            Optional.empty(),
            spark.storage(),
            console);
    List<String> scene = SceneGenerator.files("scene");
    List<String> files = Stream.concat(scene.stream(), options.files().stream()).toList();
    try (ResultDirectory result =
        ResultDirectory.claim(
            new Destination(
                directory(spark.storage()),
                new Rerun(overwrite, false, Acceptance.UNLESS_POOR),
                new Inputs()),
            files,
            new Provenance("demo", "demo", "demo", 0, new Inputs()))) {
      console.stage("Generating a scene of " + RANK + " materials");
      SceneGenerator.ofRandomSpectra(RECIPE, RANK, BANDS)
          .write(scene.stream().map(result::staged).toList());
      UnmixJob job = UnmixJob.open(List.of(result.staged(scene.get(0))), 0, options, console);
      try (LazySpark context = spark.lazily(console)) {
        console.finished(job.run(context.get(), result), result.location());
      }
      Library truth = Formats.readLibrary(result.location().child(scene.get(2)));
      Library found = Formats.readLibrary(result.location().child(StoredResult.ENDMEMBERS));
      console.field(
          "Spectra",
          Text.format(
              "%.2f degrees from the true ones on average",
              Matching.of(truth.spectra(), found.spectra()).meanAngle()));
    }
    return 0;
  }

  private Location directory(Storage storage) throws IOException {
    Location directory = storage.resolve(output == null ? DEFAULT_OUTPUT : output);
    for (int number = 2; output == null && !overwrite && directory.exists(); number++) {
      directory = storage.resolve(DEFAULT_OUTPUT + "-" + number);
    }
    return directory;
  }
}
