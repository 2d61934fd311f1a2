package io.unmix.internal.method.fgnsr;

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
}
