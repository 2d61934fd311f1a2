package io.unmix.cli;

import io.unmix.internal.job.Composites;
import io.unmix.internal.option.Option;
import io.unmix.internal.result.Acceptance;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine;

/** Joins finished results on one grid. */
@CommandLine.Command(
    name = "composite",
    description =
        "Join results with the same classes into one cloud-free map, or into one for each period.",
    footer = {
      "%nExamples:",
      "  unmix composite maps --period season --zones paddocks.gpkg --format cog --output seasons",
      "  unmix composite result --zones districts.gpkg --output by-district"
    })
final class CompositeCommand extends OutputCommand {
  @CommandLine.Parameters(
      paramLabel = "RESULT",
      arity = "1..*",
      description =
          "Result directories, batches' directories, or a quoted pattern. Rejected results are left out.")
  private List<String> results = List.of();

  @CommandLine.Option(
      names = JobCommand.STRICT,
      description = "Also leave out each result whose verdict is not sound.")
  private boolean strict;

  @Override
  public List<Option<?>> offered() {
    return Composites.OPTIONS;
  }

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec);
    Storage storage = spark.storage();
    try (LazySpark context = spark.lazily(console)) {
      Inputs given = new Inputs();
      Acceptance acceptance = strict ? Acceptance.ONLY_SOUND : Acceptance.ANY;
      Composites composites =
          given.during(
              storage,
              () -> new Composites(DeclaredFlags.read(spec), acceptance, storage, console));
      // Each result was accepted when it was made, so their composite is too.
      composites.run(
          results.stream().map(storage::resolve).toList(),
          destination(storage, given, Acceptance.ANY),
          context);
      return 0;
    }
  }
}
