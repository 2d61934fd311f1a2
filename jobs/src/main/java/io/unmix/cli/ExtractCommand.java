package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.Materials;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.storage.Storage;
import picocli.CommandLine.Command;

/** Endmembers only. */
@Command(
    name = "extract",
    description = "Find the materials' spectra only.",
    footer = {"%nExample:", "  unmix extract scene.hdr --rank 4 --output spectra"})
final class ExtractCommand extends ImageCommand {
  @Override
  JobOptions options(SceneOptions scene, Storage storage, Console console) {
    return new JobOptions(
        scene, new Materials.Found(extraction.options(null)), null, null, MapFormat.ENVI);
  }
}
