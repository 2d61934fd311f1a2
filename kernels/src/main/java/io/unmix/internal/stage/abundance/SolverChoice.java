package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.Fronts;
import io.unmix.internal.method.sparse.SizeRange;
import io.unmix.internal.option.Settings;
import java.util.Arrays;

/** Resolves {@link Solver#AUTO}. It counts work rather than timing it, so that runs repeat. */
final class SolverChoice {
  /** Search nodes times rank that a whole image may cost: a few minutes of one core. */
  private static final double AFFORDABLE_WORK = 1e10;

  /** Search nodes times rank that one pixel may cost. This also bounds the trial search. */
  private static final double AFFORDABLE_PIXEL_WORK = 1e6;

  /** Supports times pixels that a whole image may cost in the vector kernel. */
  private static final double AFFORDABLE_SUPPORTS = 1e11;

  /** So many supports cost a pixel a few times its reading at most, on an image of any size. */
  private static final double CHEAP_SUPPORTS = 4096;

  private SolverChoice() {}

  static Solver resolve(
      long pixels, double[][] probe, Dictionary dictionary, AbundanceOptions options) {
    Settings settings = options.settings();
    if (settings.changes(AbundanceOptions.SOLVER)) {
      return settings.get(AbundanceOptions.SOLVER);
    }
    if (settings.get(AbundanceOptions.DENSE)) {
      return Solver.ACTIVE_SET;
    }
    SizeRange sizes = options.sizes(dictionary);
    if (Arborescent.walks(dictionary, sizes)) {
      double supports = Arborescent.supports(dictionary.rank(), sizes.max());
      return supports <= CHEAP_SUPPORTS || supports * (double) pixels <= AFFORDABLE_SUPPORTS
          ? Solver.ARBORESCENT
          : Solver.SWAP;
    }
    double perPixel = Math.min(AFFORDABLE_PIXEL_WORK, AFFORDABLE_WORK / (double) pixels);
    long nodes = (long) (perPixel / dictionary.rank());
    Fronts trial =
        Solver.ARBORESCENT
            .fronts(dictionary, sizes, settings.with(AbundanceOptions.NODE_LIMIT, nodes))
            .solve(dictionary.correlate(probe));
    // Zero pixels are proven at once and say nothing about the others.
    long nonzero = Arrays.stream(probe).filter(pixel -> Spectra.norm(pixel) > 0).count();
    return trial.unproven() * 10L <= nonzero ? Solver.ARBORESCENT : Solver.SWAP;
  }
}
