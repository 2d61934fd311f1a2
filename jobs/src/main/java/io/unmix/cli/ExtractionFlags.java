package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.endmembers.Postprocessing;
import io.unmix.internal.extraction.Aggregation;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.extraction.Extractor;
import io.unmix.internal.extraction.Tuning;
import io.unmix.internal.format.text.Text;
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
          "--candidates",
          "--clusters",
          "--refine",
          "--no-refine",
          "--fgnsr-iterations",
          "--postprocess",
          "--noise-level",
          "--smoothing",
          "--aggregation",
          "--trials",
          "--pixel-materials",
          "--shared-endmembers");

  @Option(
      names = "--rank",
      paramLabel = "R",
      order = 100,
      description = "The number of materials to find, or auto (default) to estimate it.")
  private String rank = "auto";

  @Option(
      names = "--extractor",
      paramLabel = "NAME",
      order = 101,
      description = "${COMPLETION-CANDIDATES} (default: fgnsr).")
  private Extractor extractor = Extractor.FGNSR;

  @Option(
      names = "--candidates",
      paramLabel = "KIND",
      order = 102,
      description =
          "Choose among all pixels, or among the centroids of a preselection (default: centroids for fgnsr, else pixels).")
  private ExtractionOptions.@Nullable Candidates candidates;

  @Option(
      names = "--clusters",
      paramLabel = "C",
      order = 103,
      description = "The size of the preselection (default: 40 per material, from 200 to 1000).")
  private @Nullable Integer clusters;

  @Option(
      names = "--no-refine",
      order = 104,
      description = "Run the extractor exactly as published. Only fgnsr refines by default.")
  private boolean published;

  @Option(
      names = "--refine",
      order = 105,
      description = "Improve another extractor's choice among the centroids too.")
  private boolean refine;

  @Option(
      names = "--fgnsr-iterations",
      paramLabel = "N",
      order = 106,
      description = "fgnsr: its steps (default: 500).")
  private @Nullable Integer iterations;

  @Option(
      names = "--postprocess",
      paramLabel = "NAME",
      order = 107,
      description = "fgnsr: read its solution by spa (default) or by its diagonal.")
  private @Nullable Postprocessing postprocessing;

  @Option(
      names = "--noise-level",
      paramLabel = "P",
      order = 108,
      description =
          "fgnsr: steer its penalty to a residual of P percent. brassens: tolerate that in a pixel.")
  private @Nullable Double noisePercent;

  @Option(
      names = "--smoothing",
      paramLabel = "N",
      order = 109,
      description =
          "sspa, svca, alls: the pixels that make one endmember (default: 0.5%% of the valid pixels, at most 1000).")
  private @Nullable Integer smoothing;

  @Option(
      names = "--aggregation",
      paramLabel = "NAME",
      order = 110,
      description = "sspa, svca: their median (default) or mean.")
  private @Nullable Aggregation aggregation;

  @Option(
      names = "--trials",
      paramLabel = "N",
      order = 111,
      description = "vca, svca, alls: keep the best of N random runs by error (default: 1).")
  private @Nullable Integer trials;

  @Option(
      names = "--pixel-materials",
      paramLabel = "K",
      order = 112,
      description = "brassens: the most materials in one pixel (default: --max-materials, or 2).")
  private @Nullable Integer pixelMaterials;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 113,
      description = "Seeds every random choice (default: 0).")
  long seed;

  /** The rank, or null to estimate it. */
  @Nullable Integer rank() {
    if (!rank.matches("(?i)auto|[+-]?\\d{1,9}")) {
      throw new BadInputException("--rank must be a whole number or auto, got " + Text.quote(rank));
    }
    return rank.equalsIgnoreCase("auto") ? null : Integer.valueOf(rank);
  }

  ExtractionOptions options(@Nullable Integer maxMaterials) {
    if (published && refine) {
      throw new BadInputException("--refine and --no-refine contradict each other");
    }
    Integer perPixel =
        pixelMaterials == null && extractor == Extractor.BRASSENS ? maxMaterials : pixelMaterials;
    return new ExtractionOptions(
        rank(),
        extractor,
        candidates,
        clusters,
        published || refine ? Boolean.valueOf(refine) : null,
        new Tuning(
            iterations, postprocessing, noisePercent, smoothing, aggregation, trials, perPixel),
        seed);
  }
}
