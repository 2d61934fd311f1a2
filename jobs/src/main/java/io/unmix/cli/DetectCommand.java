package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import picocli.CommandLine.Command;

/** Looks for known targets. */
@Command(
    name = "detect",
    description =
        "Score each pixel for known spectra, also where they fill only a part of it, against an unknown background.",
    footer = {"%nExample:", "  unmix detect scene.tif --targets tarpaulin.csv --output result"})
final class DetectCommand extends ImageCommand {
  @Override
  JobOptions.Command command() {
    return JobOptions.Command.DETECT;
  }
}
