package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.storage.Storage;
import java.util.List;
import picocli.CommandLine.Parameters;

/** A command that learns its model from the images and the flags. */
abstract class ImageCommand extends JobCommand {
  @Parameters(paramLabel = "IMAGE", arity = "1..*", description = IMAGES)
  private List<String> images = List.of();

  @Override
  final List<String> images() {
    return images;
  }

  @Override
  final JobOptions options(Settings flags, Storage storage, Console console) {
    return new JobOptions(command(), flags, storage, console::notice);
  }
}
