package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.salmon.PriceRange;

/** Computes Pareto fronts. An instance keeps working memory, so it serves one thread. */
public interface FrontSolver {
  /** The fronts of the block's pixels. Those of invalid pixels are zero throughout. */
  Fronts solve(Correlations block);

  /**
   * Fronts that hold each pixel's best point for every price of a range, and its least error. Their
   * other points may be worse than they could be.
   */
  default Fronts solve(Correlations block, PriceRange prices) {
    return solve(block);
  }
}
