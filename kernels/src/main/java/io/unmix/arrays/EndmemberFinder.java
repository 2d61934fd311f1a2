package io.unmix.arrays;

import io.unmix.internal.endmembers.Postprocessing;
import io.unmix.internal.extraction.Aggregation;
import io.unmix.internal.extraction.Extraction;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.extraction.Extractor;
import io.unmix.internal.extraction.Tuning;
import io.unmix.internal.passes.ArrayPixels;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Words;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the spectra of the materials among pixels, as {@code unmix extract} does. */
public final class EndmemberFinder {
  private Extractor extractor = Extractor.FGNSR;
  private long seed;
  private @Nullable Integer rank;
  private ExtractionOptions.@Nullable Candidates candidates;
  private @Nullable Integer clusters;
  private @Nullable Boolean refine;
  private @Nullable Integer iterations;
  private @Nullable Postprocessing postprocessing;
  private @Nullable Double noiseLevel;
  private @Nullable Integer smoothing;
  private @Nullable Aggregation aggregation;
  private @Nullable Integer trials;
  private @Nullable Integer pixelMaterials;
  private Progress progress = Progress.SILENT;

  /** Starts with refined FGNSR and an estimated rank. */
  public EndmemberFinder() {}

  /** The number of materials. */
  public EndmemberFinder rank(int value) {
    rank = value;
    return this;
  }

  /** One of fgnsr, spa, sspa, vca, svca, alls, snpa, xray, h2nmf and brassens. */
  public EndmemberFinder extractor(String value) {
    extractor = Words.parse(Extractor.class, "extractor", value);
    return this;
  }

  /** Whether to choose among the "pixels" or the "centroids" of a preselection. */
  public EndmemberFinder candidates(String value) {
    candidates = Words.parse(ExtractionOptions.Candidates.class, "candidates", value);
    return this;
  }

  /** The size of the preselection. */
  public EndmemberFinder clusters(int value) {
    clusters = value;
    return this;
  }

  /** Whether to improve on the extractor as published. */
  public EndmemberFinder refine(boolean value) {
    refine = value;
    return this;
  }

  /** FGNSR's steps. */
  public EndmemberFinder fgnsrIterations(int value) {
    iterations = value;
    return this;
  }

  /** Whether FGNSR reads its solution by "spa" or by its "diagonal". */
  public EndmemberFinder postprocess(String value) {
    postprocessing = Words.parse(Postprocessing.class, "postprocess", value);
    return this;
  }

  /** The residual in percent that FGNSR steers to, or that Brassens tolerates in a pixel. */
  public EndmemberFinder noiseLevel(double value) {
    noiseLevel = value;
    return this;
  }

  /** The pixels that make one endmember in sspa, svca and alls. */
  public EndmemberFinder smoothing(int value) {
    smoothing = value;
    return this;
  }

  /** Whether sspa and svca take their "median" or their "mean". */
  public EndmemberFinder aggregation(String value) {
    aggregation = Words.parse(Aggregation.class, "aggregation", value);
    return this;
  }

  /** The random runs of vca, svca or alls, of which the one with the least error is kept. */
  public EndmemberFinder trials(int value) {
    trials = value;
    return this;
  }

  /** The most materials that Brassens assumes in a pixel. */
  public EndmemberFinder pixelMaterials(int value) {
    pixelMaterials = value;
    return this;
  }

  /** Seeds every random choice. */
  public EndmemberFinder seed(long value) {
    seed = value;
    return this;
  }

  /** Receives what was estimated or assumed, in words. */
  public EndmemberFinder notices(Consumer<String> value) {
    progress = value::accept;
    return this;
  }

  /** The endmembers, the most abundant first. Pixels that are not finite are left out. */
  public double[][] find(double[][] pixels) {
    Tuning tuning =
        new Tuning(
            iterations, postprocessing, noiseLevel, smoothing, aggregation, trials, pixelMaterials);
    ExtractionOptions options =
        new ExtractionOptions(rank, extractor, candidates, clusters, refine, tuning, seed);
    return Extraction.run(
            ArrayPixels.of(Checks.rectangular(pixels, "pixels")),
            options,
            false,
            new Stages(progress))
        .spectra();
  }
}
