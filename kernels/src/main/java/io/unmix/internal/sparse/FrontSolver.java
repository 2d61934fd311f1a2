package io.unmix.internal.sparse;

import io.unmix.internal.nnls.Correlations;

/** Computes Pareto fronts. An instance keeps working memory, so it serves one thread. */
public interface FrontSolver {
  /** The fronts of the block's pixels. Those of invalid pixels are zero throughout. */
  Fronts solve(Correlations block);
}
