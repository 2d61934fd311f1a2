package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.format.Formats;
import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.Materials;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.storage.Storage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The main job. */
@Command(
    name = "run",
    description = "Find the materials of an image, or take known ones, and map their abundances.",
    footer = {
      "%nExamples:",
      "  unmix run scene.hdr --rank 4 --output result",
      "  unmix run scene.hdr --endmembers minerals.csv --max-materials 3 --output result"
    })
final class RunCommand extends ImageCommand {
  @Option(
      names = "--endmembers",
      paramLabel = "FILE",
      order = 10,
      description = "Known spectra, in place of finding them.")
  private @Nullable String endmembers;

  @Option(
      names = "--endmember-scale",
      paramLabel = "F",
      order = 11,
      description = "Multiply those spectra by F, as in 0.0001 for reflectance x 10000.")
  private @Nullable Double scale;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 3,
      description = "The format of the abundances: ${COMPLETION-CANDIDATES} (default: envi).")
  private MapFormat format = MapFormat.ENVI;

  @Mixin private AbundanceFlags abundances;

  @Override
  JobOptions options(SceneOptions scene, Storage storage) {
    AbundanceOptions solving = abundances.options();
    return new JobOptions(scene, materials(storage), solving, format);
  }

  private Materials materials(Storage storage) {
    if (endmembers == null) {
      if (scale != null) {
        throw new BadInputException("--endmember-scale needs --endmembers");
      }
      return new Materials.Found(extraction.options());
    }
    for (String name : ExtractionFlags.NAMES) {
      if (spec.commandLine().getParseResult().hasMatchedOption(name)) {
        throw new BadInputException(
            name + " is for finding endmembers, and --endmembers gives them. Use one or the other");
      }
    }
    return new Materials.Known(
        Formats.readLibrary(storage.resolve(endmembers)), scale == null ? 1 : scale);
  }
}
