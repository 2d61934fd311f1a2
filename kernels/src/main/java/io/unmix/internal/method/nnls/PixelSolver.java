package io.unmix.internal.method.nnls;

/** Gives each pixel one solution. An instance keeps working memory, so it serves one thread. */
public interface PixelSolver {
  /** Writes the solution of a valid pixel; returns whether it is proven optimal. */
  boolean solve(Correlations block, int pixel, Abundances result);

  /** Solves every valid pixel of a block; returns the number of those that are not proven. */
  default int solveAll(Correlations block, Abundances result) {
    int unproven = 0;
    for (int p = 0; p < block.pixels(); p++) {
      unproven += block.valid()[p] && !solve(block, p, result) ? 1 : 0;
    }
    return unproven;
  }
}
