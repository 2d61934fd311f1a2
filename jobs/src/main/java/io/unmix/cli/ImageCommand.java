package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.job.UnmixJob;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands that turn an image into a result directory have in common. */
abstract class ImageCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(
      paramLabel = "IMAGE",
      description = "An ENVI image (its header or its data) or a MAT file.")
  private String image;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      order = 1,
      description = "The directory for the results.")
  private String output;

  @Option(
      names = "--overwrite",
      order = 2,
      description = "Replace an earlier result in that directory, once the new one is complete.")
  private boolean overwrite;

  @Mixin ExtractionFlags extraction;
  @Mixin private SceneFlags scene;
  @Mixin private SparkFlags spark;

  abstract JobOptions options(SceneOptions scene, Storage storage);

  @Override
  public final Integer call() throws IOException {
    Console console = new Console(spec);
    Storage storage = spark.storage();
    JobOptions options = options(scene.options(storage), storage);
    UnmixJob job = new UnmixJob(storage.resolve(image), options, console);
    try (ResultDirectory result =
            ResultDirectory.claim(storage.resolve(output), options.files(), overwrite);
        JavaSparkContext context = spark.start(console)) {
      console.summary(job.run(context, result), result.location());
    }
    return 0;
  }
}
