package io.unmix.internal.abundance;

import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.sparse.Fronts;

/** Resolves {@link Solver#AUTO}. It counts work rather than timing it, so that runs repeat. */
final class SolverChoice {
  /** Search nodes times rank that a whole image may cost: a few minutes of one core. */
  private static final double AFFORDABLE_WORK = 1e10;

  /** The same for one pixel, which bounds the cost of finding out. */
  private static final double AFFORDABLE_PIXEL_WORK = 1e6;

  private SolverChoice() {}

  static Solver resolve(
      long pixels, double[][] probe, Dictionary dictionary, AbundanceOptions options) {
    if (options.solver() != Solver.AUTO) {
      return options.solver();
    }
    if (options.sparsity().dense()) {
      return Solver.ACTIVE_SET;
    }
    double perPixel = Math.min(AFFORDABLE_PIXEL_WORK, AFFORDABLE_WORK / (double) pixels);
    long nodes = (long) (perPixel / dictionary.rank());
    Fronts trial =
        Solver.ARBORESCENT
            .fronts(dictionary, options.sparsity().sizes(dictionary), nodes)
            .solve(dictionary.correlate(probe));
    return trial.unproven() * 10 <= probe.length ? Solver.ARBORESCENT : Solver.NNOMP;
  }
}
