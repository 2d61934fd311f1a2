package io.unmix.internal.extraction;

import io.unmix.error.BadInputException;
import io.unmix.internal.endmembers.FgnsrOptions;
import io.unmix.internal.scene.Limits;
import org.jspecify.annotations.Nullable;

/**
 * How to find the endmembers.
 *
 * @param rank the number of materials
 * @param clusters the leaves of the preselection; null for a number that suits the rank
 * @param refine whether to improve on the extractor as published
 */
public record ExtractionOptions(
    int rank,
    Extractor extractor,
    @Nullable Integer clusters,
    boolean refine,
    FgnsrOptions fgnsr,
    long seed) {
  private static final int LEAST_DEFAULT_CLUSTERS = 200;
  private static final int CLUSTERS_PER_MATERIAL = 40;
  private static final int MOST_DEFAULT_CLUSTERS = 1000;

  /** Refuses impossible values. */
  public ExtractionOptions {
    if (rank < 1 || rank > Limits.RANK) {
      throw new BadInputException("--rank must be between 1 and " + Limits.RANK + ", got " + rank);
    }
    if (clusters != null && (clusters < rank || clusters > Limits.CLUSTERS)) {
      throw new BadInputException(
          "--clusters must be between the rank ("
              + rank
              + ") and "
              + Limits.CLUSTERS
              + ", got "
              + clusters);
    }
  }

  /** The defaults for a number of materials. */
  public static ExtractionOptions ofRank(int rank) {
    return new ExtractionOptions(rank, Extractor.FGNSR, null, true, FgnsrOptions.DEFAULT, 0);
  }

  /** The leaves to grow for a number of materials. */
  public int clustersFor(int materials) {
    return clusters != null
        ? clusters
        : Math.max(
            LEAST_DEFAULT_CLUSTERS,
            Math.min(MOST_DEFAULT_CLUSTERS, CLUSTERS_PER_MATERIAL * materials));
  }
}
