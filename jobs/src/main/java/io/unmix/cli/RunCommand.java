package io.unmix.cli;

import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.Materials;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.storage.Storage;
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
  @Mixin private LibraryFlags library;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 5,
      description = "The format of the abundances: ${COMPLETION-CANDIDATES} (default: envi).")
  private MapFormat format = MapFormat.ENVI;

  @Mixin private AbundanceFlags abundances;

  @Override
  JobOptions options(SceneOptions scene, Storage storage, Console console) {
    AbundanceOptions solving = abundances.options();
    Materials materials =
        library
            .read(this, storage, console)
            .orElseGet(
                () -> new Materials.Found(extraction.options(solving.sparsity().maxMaterials())));
    return new JobOptions(scene, materials, solving, null, format);
  }
}
