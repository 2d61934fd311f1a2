package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.method.salmon.Salmon;
import io.unmix.internal.stage.progress.Stages;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Meets a budget with a solver that has one threshold for the whole image, by bisecting its
 * logarithm at one pass a step. The result never overspends, even where the response is not
 * monotone.
 */
final class ThresholdSearch {
  private static final int MOST_PASSES = 26;
  private static final double ENOUGH_SLACK = 1e-4;

  /** The least threshold tried, as a share of one that empties every pixel. */
  private static final double RANGE = 1e-13;

  private ThresholdSearch() {}

  static Estimation run(Blocks<CorrelatedBlock> correlated, TunedSolver solver, Stages stages) {
    return stages.run(
        "selection",
        "Tuning " + solver.method() + " to the budget",
        () -> search(correlated, solver));
  }

  private static Estimation search(Blocks<CorrelatedBlock> correlated, TunedSolver solver) {
    Totals dense = totals(correlated, solver);
    Budget budget =
        Budget.of(solver.settings(), dense, dense.error(), cappedError(correlated, solver, dense));
    TreeMap<Long, Double> curve = new TreeMap<>(Map.of(dense.nonzeros(), dense.error()));
    double longest =
        solver.method() == Solver.L1
            ? Arrays.stream(solver.dictionary().norms()).max().orElseThrow()
            : 1;
    double high = 2 * longest * Math.sqrt(dense.energy());
    double low = RANGE * high;
    boolean unneeded = budget.limitsNonzeros() && budget.slack(dense) >= 0;
    double chosen = budget.limitsNonzeros() && !unneeded ? high : 0;
    for (int pass = 0; pass < MOST_PASSES && !unneeded; pass++) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      Totals result = totals(correlated, solver.at(middle, 0));
      curve.merge(result.nonzeros(), result.error(), Math::min);
      double slack = budget.slack(result);
      chosen = slack >= 0 ? middle : chosen;
      if (slack >= 0 && slack <= ENOUGH_SLACK) {
        break;
      }
      if ((slack >= 0) == budget.limitsNonzeros()) {
        high = middle;
      } else {
        low = middle;
      }
    }
    TunedSolver tuned = solver.at(chosen, 0);
    return new Estimation(
        correlated.mapPartitions(tuned::apply),
        tuned,
        null,
        curve.entrySet().stream()
            .map(point -> new Salmon.Point(point.getKey(), point.getValue()))
            .toList());
  }

  private static double cappedError(
      Blocks<CorrelatedBlock> correlated, TunedSolver solver, Totals dense) {
    double cap = Budget.errorCap(solver.settings(), dense);
    return cap == 0
        ? 0
        : correlated
            .mapPartitions(solver.bare()::apply)
            .map(
                block ->
                    Arrays.stream(block.abundances().errors())
                        .map(error -> Math.min(error, cap))
                        .sum())
            .reduce(0.0, Double::sum);
  }

  private static Totals totals(Blocks<CorrelatedBlock> correlated, TunedSolver solver) {
    return correlated
        .mapPartitions(solver.bare()::apply)
        .map(SolvedBlock::totals)
        .reduce(Totals.ZERO, Totals::plus);
  }
}
