package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import picocli.CommandLine.Command;

/** Fits both factors. */
@Command(
    name = "nmf",
    description = "Fit spectra and abundances together, for data without pure pixels.",
    footer = {
      "%nFor sgm and unimodal, --endmembers and the extractor's options choose only the start, from which the spectra move; --fixed keeps spectra as they are. The options of the abundances are for min-volume.",
      "%nExamples:",
      "  unmix nmf scene.hdr --method min-volume --rank 4 --output result",
      "  unmix nmf scene.hdr --method sgm --rank 4 --flux --output result",
      "  unmix nmf runs.csv --method unimodal --rank 5 --output result"
    })
final class NmfCommand extends ImageCommand {
  @Override
  JobOptions.Command command() {
    return JobOptions.Command.NMF;
  }
}
