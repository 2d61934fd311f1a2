package io.unmix.internal.abundance;

import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.Convergence;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.nnls.PixelSolver;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.sparse.FrontSolver;
import io.unmix.internal.sparse.Fronts;
import io.unmix.internal.sparse.SizeRange;
import java.io.Serializable;
import java.util.Iterator;
import java.util.function.IntUnaryOperator;

/**
 * What a budget came to, in a form that solves any pixel without the others.
 *
 * @param solver never {@link Solver#AUTO}
 * @param sizes the part of each front that is searched
 * @param threshold for fronts, the squared error that one more material must save; else the
 *     solver's own threshold
 */
public record Rule(
    Dictionary dictionary,
    Solver solver,
    SizeRange sizes,
    long nodeLimit,
    Convergence convergence,
    double threshold)
    implements Serializable {
  Rule at(double newThreshold) {
    return new Rule(dictionary, solver, sizes, nodeLimit, convergence, newThreshold);
  }

  FrontSolver fronts() {
    return solver.fronts(dictionary, sizes, nodeLimit);
  }

  /** Solves the blocks of one partition. */
  public Iterator<SolvedBlock> solve(Iterator<PixelBlock> blocks) {
    return apply(Streams.map(blocks, block -> correlate(block, new double[0][])));
  }

  CorrelatedBlock correlate(PixelBlock block, double[][] carried) {
    return new CorrelatedBlock(block.firstPixel(), block.correlate(dictionary), carried);
  }

  Iterator<SolvedBlock> apply(Iterator<CorrelatedBlock> blocks) {
    if (solver.family == Solver.Family.FRONTS) {
      FrontSolver search = fronts();
      return Streams.map(
          blocks,
          block -> {
            Fronts fronts = search.solve(block.correlations());
            return recover(block, fronts, pixel -> cheapest(fronts, pixel));
          });
    }
    PixelSolver single = solver.solutions(dictionary, threshold, convergence);
    return Streams.map(
        blocks,
        block -> {
          Abundances result = Abundances.zero(dictionary.rank(), block.correlations().pixels());
          return block.solved(result, single.solveAll(block.correlations(), result));
        });
  }

  private int cheapest(Fronts fronts, int pixel) {
    double[][] errors = fronts.errors();
    int best = fronts.depth();
    for (int size = best - 1; size >= 0 && threshold > 0; size--) {
      best = errors[size][pixel] - errors[best][pixel] <= threshold * (best - size) ? size : best;
    }
    return best;
  }

  SolvedBlock recover(CorrelatedBlock block, Fronts fronts, IntUnaryOperator chosen) {
    return block.solved(
        fronts.abundances(dictionary, block.correlations(), chosen), fronts.unproven());
  }
}
