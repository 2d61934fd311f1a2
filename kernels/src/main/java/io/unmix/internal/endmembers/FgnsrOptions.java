package io.unmix.internal.endmembers;

import io.unmix.error.BadInputException;

/**
 * The settings of FGNSR.
 *
 * @param iterations steps of the fast gradient method
 * @param postprocessing how the endmembers are read off the solution
 * @param noisePercent if positive, the penalty is steered so that the residual has this share of
 *     the data's norm; if zero, the paper's heuristic fixes it
 */
public record FgnsrOptions(int iterations, Postprocessing postprocessing, double noisePercent) {
  /** The paper's settings for images. */
  public static final FgnsrOptions DEFAULT = new FgnsrOptions(500, Postprocessing.SPA, 0);

  /** The two ways to choose rows of the solution. */
  public enum Postprocessing {
    /** SPA on the rows, which avoids outliers and near duplicates: for images. */
    SPA,
    /** The largest diagonal entries: for data with neither. */
    DIAGONAL
  }

  /** Refuses impossible values. */
  public FgnsrOptions {
    if (iterations < 1) {
      throw new BadInputException("--iterations must be at least 1, got " + iterations);
    }
    if (!(noisePercent >= 0 && noisePercent < 100)) {
      throw new BadInputException(
          "--noise-level must be a percentage below 100, got " + noisePercent);
    }
  }
}
