package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.storage.Storage;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Parameters;

/** A command that learns its model from the images and the flags. */
final class ImageCommand extends JobCommand {
  @Parameters(paramLabel = "IMAGE", arity = "1..*", description = IMAGES)
  private List<String> images = List.of();

  private final Function<Settings, Task> task;

  ImageCommand(Function<Settings, Task> task, List<Option<?>> own, OptionSet... ofFiles) {
    super(own, ofFiles);
    this.task = task;
  }

  @Override
  List<String> images() {
    return images;
  }

  @Override
  JobOptions options(Settings flags, Storage storage, Progress listener) {
    return new JobOptions(task.apply(flags), Optional.empty(), storage, listener);
  }
}
