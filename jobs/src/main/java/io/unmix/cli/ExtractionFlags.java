package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.endmembers.FgnsrOptions;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.extraction.Extractor;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of finding endmembers. */
final class ExtractionFlags {
  /** Those that mean nothing when the endmembers are known. */
  static final List<String> NAMES =
      List.of(
          "--rank",
          "--extractor",
          "--clusters",
          "--no-refine",
          "--iterations",
          "--postprocess",
          "--noise-level");

  @Option(
      names = "--rank",
      paramLabel = "R",
      order = 100,
      description = "The number of materials to find.")
  private @Nullable Integer rank;

  @Option(
      names = "--extractor",
      paramLabel = "NAME",
      order = 101,
      description = "How to choose them: fgnsr (default).")
  private Extractor extractor = Extractor.FGNSR;

  @Option(
      names = "--clusters",
      paramLabel = "C",
      order = 102,
      description = "The size of the preselection (default: 40 per material, from 200 to 1000).")
  private @Nullable Integer clusters;

  @Option(
      names = "--no-refine",
      order = 103,
      description = "Run the extractor exactly as published.")
  private boolean published;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      order = 104,
      description = "FGNSR's iterations (default: ${DEFAULT-VALUE}).")
  private int iterations = FgnsrOptions.DEFAULT.iterations();

  @Option(
      names = "--postprocess",
      paramLabel = "NAME",
      order = 105,
      description = "How FGNSR reads its solution: spa (default) or diagonal.")
  private FgnsrOptions.Postprocessing postprocessing = FgnsrOptions.DEFAULT.postprocessing();

  @Option(
      names = "--noise-level",
      paramLabel = "P",
      order = 106,
      description = "Steer FGNSR's penalty to a residual of P percent on the centroids.")
  private double noisePercent;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 107,
      description = "Seeds every random choice (default: 0).")
  private long seed;

  ExtractionOptions options() {
    if (rank == null) {
      throw new BadInputException("give the number of materials with --rank");
    }
    return new ExtractionOptions(
        rank,
        extractor,
        clusters,
        !published,
        new FgnsrOptions(iterations, postprocessing, noisePercent),
        seed);
  }
}
