package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ApplyTask;
import io.unmix.internal.result.StoredModel;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.storage.Storage;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Parameters;

/** Maps images with the model of an earlier result. */
final class ApplyCommand extends JobCommand {
  @Parameters(
      index = "0",
      paramLabel = "RESULT",
      description = "A result directory, or a model.json.")
  private String result;

  @Parameters(index = "1..*", paramLabel = "IMAGE", arity = "1..*", description = IMAGES)
  private List<String> images = List.of();

  ApplyCommand(List<Option<?>> own, OptionSet... ofFiles) {
    super(own, ofFiles);
  }

  @Override
  List<String> images() {
    return images;
  }

  @Override
  JobOptions options(Settings flags, Storage storage, Progress listener) {
    StoredModel stored = StoredModel.read(storage.resolve(result));
    stored.caveat().ifPresent(listener::notice);
    return new JobOptions(
        ApplyTask.of(stored.model(), flags), Optional.of(stored), storage, listener);
  }
}
