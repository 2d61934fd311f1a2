package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelProblem;
import io.unmix.internal.method.nnls.PixelSolver;

/**
 * One pixel's part in matrix-wise NNOMP (Nadisic's thesis, Algorithm 4.3), which always adds the
 * atom that correlates best with a residual anywhere in the image. Pixels do not affect each other,
 * so by the time that correlation has fallen to a threshold, each has pursued down to it.
 */
public final class MatrixNnomp implements PixelSolver {
  private final PixelProblem problem;
  private final ActiveSet nnls;
  private final double threshold;

  /** Creates a solver for one thread. */
  public MatrixNnomp(Dictionary dictionary, double threshold) {
    problem = PixelProblem.of(dictionary);
    nnls = new ActiveSet(problem);
    this.threshold = threshold;
  }

  @Override
  public boolean solve(Correlations block, int pixel, Abundances result) {
    problem.load(block, pixel);
    nnls.clear();
    nnls.optimizeDownTo(threshold);
    nnls.store(result, pixel);
    return false;
  }
}
