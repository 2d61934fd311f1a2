package io.unmix.internal.nmf;

import io.unmix.error.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * How to factorize.
 *
 * @param iterations the most iterations over all pixels; null for a number that suits their count
 * @param tolerance it stops once an iteration changes the cost by less than this share
 */
public record NmfOptions(
    MethodOptions method, @Nullable Integer iterations, double tolerance, long seed) {
  public static final double DEFAULT_TOLERANCE = 1e-6;

  /** Refuses impossible values. */
  public NmfOptions {
    if (iterations != null && (iterations < 1 || iterations > 10_000_000)) {
      throw new BadInputException(
          "--iterations must be between 1 and ten million, got " + iterations);
    }
    if (!(tolerance >= 0 && tolerance < 1)) {
      throw new BadInputException("--tolerance must be at least 0 and below 1, got " + tolerance);
    }
  }

  Method create() {
    return method instanceof SgmOptions sgm
        ? new SplitGradient(sgm)
        : new UnimodalHals((UnimodalOptions) method);
  }
}
