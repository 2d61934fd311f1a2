package io.unmix.cli;

import io.unmix.internal.job.JobOptions;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.recipe.ApplyTask;
import io.unmix.internal.recipe.DetectTask;
import io.unmix.internal.recipe.ExtractTask;
import io.unmix.internal.recipe.MesmaTask;
import io.unmix.internal.recipe.NmfTask;
import io.unmix.internal.recipe.TrainTask;
import java.util.List;
import picocli.CommandLine;

/** The command of each task: its name, its help, and the options that files add to the task's. */
final class TaskCommands {
  private TaskCommands() {}

  static List<CommandLine> all() {
    OptionSet maps = JobOptions.MAPS;
    OptionSet areas = JobOptions.AREAS;
    OptionSet calibration = JobOptions.CALIBRATION;
    return List.of(
        command(
            "run",
            new ImageCommand(TrainTask::orRun, TrainTask.OF_RUN, calibration, maps, areas),
            "Find the materials of an image, or take known ones, and map their abundances.",
            "%nExamples:",
            "  unmix run scene.hdr --rank 4 --output result",
            "  unmix run scene.hdr --endmembers minerals.csv --max-materials 3 --output result",
            "  unmix run scene.hdr --library usgs.sli --output result",
            "  unmix run scene.tif --training plots.gpkg --output result"),
        command(
            "extract",
            new ImageCommand(ExtractTask::new, ExtractTask.OPTIONS),
            "Find the materials' spectra only.",
            "%nExample:",
            "  unmix extract scene.hdr --rank 4 --output spectra"),
        command(
            "nmf",
            new ImageCommand(NmfTask::new, NmfTask.OPTIONS, maps, areas),
            "Fit spectra and abundances together, for data without pure pixels.",
            "%nFor sgm and unimodal, --endmembers and the extractor's options choose only the start, from which the spectra move; --fixed keeps spectra as they are. The options of the abundances are for min-volume.",
            "%nExamples:",
            "  unmix nmf scene.hdr --method min-volume --rank 4 --output result",
            "  unmix nmf scene.hdr --method sgm --rank 4 --flux --output result",
            "  unmix nmf runs.csv --method unimodal --rank 5 --output result"),
        command(
            "mesma",
            new ImageCommand(MesmaTask::new, MesmaTask.OPTIONS, maps, areas),
            "Give each pixel the best model of a few library spectra and shade (MESMA).",
            "%nExample:",
            "  unmix mesma scene.tif --library urban.sli --classes level_1 --output result"),
        command(
            "detect",
            new ImageCommand(DetectTask::new, DetectTask.OPTIONS, maps),
            "Score each pixel for known spectra, also where they fill only a part of it, against an unknown background.",
            "%nExample:",
            "  unmix detect scene.tif --targets tarpaulin.csv --output result"),
        command(
            "apply",
            new ApplyCommand(ApplyTask.OPTIONS, calibration, maps, areas),
            "Map other images with the materials, classes and options of an earlier result. Flags replace the model's options.",
            "%nExample:",
            "  unmix apply result 'scenes/*.hdr' --output maps"));
  }

  private static CommandLine command(
      String name, JobCommand job, String description, String... footer) {
    CommandLine command = new CommandLine(job).setCommandName(name);
    command.getCommandSpec().usageMessage().description(description).footer(footer);
    return command;
  }
}
