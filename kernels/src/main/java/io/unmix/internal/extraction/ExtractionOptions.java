package io.unmix.internal.extraction;

import io.unmix.error.BadInputException;
import io.unmix.internal.passes.Words;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How to find the endmembers. Null stands for the default, which the constructor fills in for the
 * candidates and the refinement.
 *
 * @param rank the number of materials; null to estimate it
 * @param clusters the leaves of the preselection; null for a number that suits the rank
 * @param refine whether to improve on the extractor as published
 */
public record ExtractionOptions(
    @Nullable Integer rank,
    Extractor extractor,
    @Nullable Candidates candidates,
    @Nullable Integer clusters,
    @Nullable Boolean refine,
    Tuning tuning,
    long seed) {
  public static final int MOST_MATERIALS = 256;
  public static final int MOST_CLUSTERS = 2_000;

  private static final int LEAST_DEFAULT_CLUSTERS = 200;
  private static final int CLUSTERS_PER_MATERIAL = 40;
  private static final int MOST_DEFAULT_CLUSTERS = 1000;

  /** What an extractor chooses among. */
  public enum Candidates {
    PIXELS,
    CENTROIDS
  }

  /** Refuses impossible values and combinations. */
  public ExtractionOptions {
    if (rank != null && (rank < 1 || rank > MOST_MATERIALS)) {
      throw new BadInputException(
          "--rank must be between 1 and " + MOST_MATERIALS + ", got " + rank);
    }
    if (clusters != null && (clusters < (rank == null ? 1 : rank) || clusters > MOST_CLUSTERS)) {
      throw new BadInputException(
          "--clusters must be between the rank and " + MOST_CLUSTERS + ", got " + clusters);
    }
    for (String flag : tuning.given().keySet()) {
      if (!extractor.takes(flag)) {
        throw new BadInputException(
            flag
                + " is not an option of "
                + extractor
                + ", but of --extractor "
                + Arrays.stream(Extractor.values())
                    .filter(other -> other.takes(flag))
                    .map(Words::of)
                    .collect(Collectors.joining(" or ")));
      }
    }
    boolean clustered = clusters != null || Boolean.TRUE.equals(refine);
    if (candidates == null) {
      candidates =
          clustered || extractor == Extractor.FGNSR ? Candidates.CENTROIDS : Candidates.PIXELS;
    }
    if (clustered && candidates == Candidates.PIXELS) {
      throw new BadInputException(
          "--clusters and --refine work on centroids, so they cannot be combined with --candidates pixels");
    }
    if (candidates == Candidates.CENTROIDS && extractor.takes("--smoothing")) {
      throw new BadInputException(
          extractor
              + " averages pixels itself, so it cannot be combined with --candidates centroids, --clusters or --refine");
    }
    if (Boolean.TRUE.equals(refine) && extractor == Extractor.BRASSENS) {
      throw new BadInputException(
          "--refine would trade the interior endmembers of brassens for exterior ones. Leave it out");
    }
    if (refine == null) {
      refine = extractor == Extractor.FGNSR && candidates == Candidates.CENTROIDS;
    }
  }

  /** The defaults for a number of materials, or for an estimated one. */
  public static ExtractionOptions ofRank(@Nullable Integer rank) {
    return new ExtractionOptions(rank, Extractor.FGNSR, null, null, null, Tuning.DEFAULT, 0);
  }

  boolean refines() {
    return Boolean.TRUE.equals(refine);
  }

  /** The leaves to grow for a number of materials. */
  public int clustersFor(int materials) {
    return clusters != null
        ? Math.max(clusters, materials)
        : Math.max(
            LEAST_DEFAULT_CLUSTERS,
            Math.min(MOST_DEFAULT_CLUSTERS, CLUSTERS_PER_MATERIAL * materials));
  }
}
