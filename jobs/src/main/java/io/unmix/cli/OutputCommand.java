package io.unmix.cli;

import io.unmix.internal.result.Acceptance;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What the commands that write result directories have in common. */
abstract class OutputCommand implements Callable<Integer>, DeclaredFlags.Owner {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @CommandLine.Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      description = "The directory for the results.")
  private String output;

  @CommandLine.Option(
      names = "--overwrite",
      description = "Replace an earlier result in that directory, once the new one is complete.")
  private boolean overwrite;

  @CommandLine.Option(
      names = "--resume",
      description =
          "If input and options are unchanged, keep a finished result and reuse the stages of an interrupted run.")
  private boolean resume;

  @CommandLine.Option(
      names = ConfigFile.FLAG,
      paramLabel = "FILE",
      description = "Further options, one 'name = value' per line. Flags take precedence.")
  private @Nullable String config;

  @CommandLine.Mixin SparkFlags spark;

  /** Takes the files that were read whole for the options, so that only their loss matters. */
  final Destination destination(Storage storage, Inputs given, Acceptance acceptance)
      throws IOException {
    given.checkUnchanged();
    if (config != null) {
      given.add(storage.resolve(config));
    }
    return new Destination(
        storage.resolve(output), new Rerun(overwrite, resume, acceptance), given);
  }
}
