package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.job.Batch;
import io.unmix.internal.job.Images;
import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.Resumption;
import io.unmix.internal.job.UnmixJob;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.result.Acceptance;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.scene.SeveralSteps;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** What the commands that turn images into result directories have in common. */
abstract class JobCommand extends OutputCommand {

  static final String STRICT = "--strict";
  static final String ACCEPT_POOR = "--accept-poor";

  static final String IMAGES =
      "ENVI, GeoTIFF, HDF5, netCDF-4, Zarr, MAT, NumPy, Parquet or CSV; a STAC Item; or the directory, metadata file or .tar of a Landsat, HLS or Sentinel-2 product. Several images, a STAC ItemCollection, or a quoted pattern such as 'scenes/*.hdr', each get a subdirectory of the output.";

  @CommandLine.Option(
      names = STRICT,
      description = "Also reject a result whose verdict is doubtful.")
  private boolean strict;

  @CommandLine.Option(
      names = ACCEPT_POOR,
      description =
          "Deliver a result whose verdict is poor. Otherwise it is written but rejected: the status is 3, and _REJECTED takes the place of _SUCCESS.")
  private boolean acceptPoor;

  @CommandLine.Option(
      names = "--concurrency",
      paramLabel = "N",
      description =
          "The images of a batch that run at once. Default: one more than the driver's cores, as far as each has 512 MB of its heap.")
  private int concurrency = Batch.concurrency();

  private final List<Option<?>> offered;

  /** Offers the options of a task, those of reading images, and some more. */
  JobCommand(List<Option<?>> own, OptionSet... ofFiles) {
    offered = OptionSet.all(() -> own, () -> OptionSet.all(ofFiles), JobOptions.READING);
  }

  abstract List<String> images();

  /** Checks the flags, and reads any spectra that decide the job. */
  abstract JobOptions options(Settings flags, Storage storage, Progress listener);

  @Override
  public final List<Option<?>> offered() {
    return offered;
  }

  @Override
  public final Integer call() throws IOException {
    Console console = new Console(spec);
    ShellPatterns.check(spec.commandLine().getParseResult(), images());
    if (concurrency < 1) {
      throw new BadInputException("--concurrency must be at least 1, got " + concurrency);
    }
    if (strict && acceptPoor) {
      throw new BadInputException(
          STRICT + " rejects what " + ACCEPT_POOR + " delivers. Give one of them");
    }
    Acceptance acceptance =
        strict ? Acceptance.ONLY_SOUND : acceptPoor ? Acceptance.ANY : Acceptance.UNLESS_POOR;
    Storage storage = spark.storage();
    try (LazySpark context = spark.lazily(console)) {
      Inputs given = new Inputs();
      JobOptions options =
          given.during(storage, () -> options(DeclaredFlags.read(spec), storage, console));
      Destination destination = destination(storage, given, acceptance);
      Location directory = destination.directory();
      Rerun rerun = destination.rerun();
      List<Location> all = images().stream().map(storage::resolve).toList();
      Optional<UnmixJob> single = single(all, options, console);
      if (single.isPresent()) {
        Inputs needed = Inputs.union(List.of(given, single.get().image().files()));
        Summary summary =
            Resumption.update(single.get(), context, new Destination(directory, rerun, needed));
        console.finished(summary, directory);
        return console.status(acceptance.rejects(summary.verdict()) ? 1 : 0, acceptance);
      }
      Batch.Outcome outcome =
          new Batch(options, directory, rerun, context, console).run(all, given, concurrency);
      List<Batch.Ending> endings = outcome.endings();
      console.table(endings, acceptance);
      List<Exception> failures =
          endings.stream().flatMap(ending -> ending.failure().stream()).toList();
      console.field("Failed", failures.size() + " image(s)");
      int status = console.status(outcome.rejected(), acceptance);
      return failures.stream().mapToInt(Console::status).min().orElse(status);
    }
  }

  /** Nothing if the paths stand for a batch. */
  private static Optional<UnmixJob> single(
      List<Location> paths, JobOptions options, Console console) throws IOException {
    if (options.stacks()) {
      return Optional.of(UnmixJob.open(paths, 0, options, console));
    }
    try {
      return paths.size() > 1 || Images.areSeveral(paths.get(0))
          ? Optional.empty()
          : Optional.of(UnmixJob.open(paths, 0, options, console));
    } catch (SeveralSteps series) {
      return Optional.empty();
    }
  }
}
