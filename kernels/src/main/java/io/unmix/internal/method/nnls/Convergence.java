package io.unmix.internal.method.nnls;

import io.unmix.error.BadInputException;
import java.io.Serializable;

/**
 * When a gradient method stops.
 *
 * @param tolerance the largest KKT residual of a solution, as a share of the pixel's norm
 * @param iterations the steps after which it gives up
 */
public record Convergence(double tolerance, int iterations) implements Serializable {
  public static final Convergence DEFAULT = new Convergence(1e-8, 100_000);

  /** Refuses impossible values. */
  public Convergence {
    if (!(tolerance > 0 && tolerance < 1) || iterations < 1) {
      throw new BadInputException(
          "the tolerance must be between 0 and 1 and the iterations at least 1, got "
              + tolerance
              + " and "
              + iterations);
    }
  }
}
