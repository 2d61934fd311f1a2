package io.unmix.internal.abundance;

import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.selection.FrontBlock;
import io.unmix.internal.selection.FrontSource;
import io.unmix.internal.selection.Salmon;
import io.unmix.internal.selection.Selection;
import io.unmix.internal.sparse.FrontSolver;
import io.unmix.internal.sparse.Fronts;
import java.io.Serializable;
import java.util.Iterator;

/** Meets a budget by computing every pixel's front and letting Salmon choose a point on each. */
final class FrontSelection {
  /** Errors that are computed again may differ from the first by this share of a slope. */
  private static final double SLOPE_ROUNDING = 1e-9;

  private FrontSelection() {}

  private record FittedBlock(long firstPixel, Fronts fronts, Totals totals)
      implements Serializable {
    FrontBlock errors(double errorCap) {
      return new FrontBlock(firstPixel, fronts.errors(), errorCap);
    }
  }

  static Estimation run(Blocks<CorrelatedBlock> correlated, TunedSolver solver, Stages stages) {
    Blocks<FittedBlock> fitted =
        correlated
            .mapPartitions(blocks -> fit(blocks, solver))
            .keep("Pareto fronts", Blocks.Place.MEMORY_THEN_DISK);
    Totals totals =
        stages.run(
            "fronts",
            "Computing Pareto fronts (" + solver.method() + ")",
            () -> fitted.map(FittedBlock::totals).reduce(Totals.ZERO, Totals::plus));
    double errorCap = Budget.errorCap(solver.settings(), totals);
    Blocks<FrontBlock> errors = fitted.map(block -> block.errors(errorCap));
    FrontSource source =
        new FrontSource() {
          @Override
          public <T extends Serializable> T scan(Scan<T> scan) {
            return errors.aggregate(scan::fold, scan::merge);
          }
        };
    return stages.run(
        "selection",
        "Selecting a point on each front (Salmon)",
        () -> {
          Salmon salmon = new Salmon(source);
          Budget budget =
              Budget.of(solver.settings(), totals, salmon.leastError(), salmon.cappedError());
          Selection selection =
              budget.limitsNonzeros()
                  ? salmon.withinNonzeros(budget.nonzeros())
                  : salmon.withinError(budget.error());
          // The move at the price itself meets a limit on the error, and breaks one on the
          // nonzeros.
          double price =
              selection.price() * (1 + (budget.limitsNonzeros() ? 1 : -1) * SLOPE_ROUNDING);
          TunedSolver tuned = solver.at(price, errorCap);
          Blocks<SolvedBlock> solved =
              correlated.zip(
                  fitted,
                  (block, fronts) -> {
                    int[] chosen = selection.sizes(fronts.errors(errorCap));
                    return tuned.finish(
                        block,
                        tuned.recover(tuned.posed(block), fronts.fronts, pixel -> chosen[pixel]));
                  });
          // Every point of the greedy order has the least weighted error for its nonzeros.
          return new Estimation(solved, tuned, errorCap > 0 || selection.optimal(), salmon.curve());
        });
  }

  private static Iterator<FittedBlock> fit(Iterator<CorrelatedBlock> blocks, TunedSolver solver) {
    FrontSolver search = solver.fronts();
    return Streams.map(
        blocks,
        block -> {
          Fronts fronts = search.solve(solver.posed(block));
          return new FittedBlock(
              block.firstPixel(),
              fronts,
              Totals.of(
                  Totals.count(block.correlations().valid()),
                  block.energy(),
                  Misfit.of(fronts.errors()[fronts.depth()])));
        });
  }
}
