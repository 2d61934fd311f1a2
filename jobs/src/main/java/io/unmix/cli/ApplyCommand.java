package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.StoredModel;
import io.unmix.internal.option.Settings;
import io.unmix.internal.storage.Storage;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Maps images with the model of an earlier result. */
@Command(
    name = "apply",
    description =
        "Map other images with the materials, classes and options of an earlier result. Flags replace the model's options.",
    footer = {"%nExample:", "  unmix apply result 'scenes/*.hdr' --output maps"})
final class ApplyCommand extends JobCommand {
  @Parameters(
      index = "0",
      paramLabel = "RESULT",
      description = "A result directory, or a model.json.")
  private String result;

  @Parameters(index = "1..*", paramLabel = "IMAGE", arity = "1..*", description = IMAGES)
  private List<String> images = List.of();

  @Override
  JobOptions.Command command() {
    return JobOptions.Command.APPLY;
  }

  @Override
  List<String> images() {
    return images;
  }

  @Override
  JobOptions options(Settings flags, Storage storage, Console console) {
    StoredModel stored = StoredModel.read(storage.resolve(result));
    stored.caveat().ifPresent(console::notice);
    return new JobOptions(stored, flags, storage);
  }
}
