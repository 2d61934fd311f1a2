package io.unmix.internal.abundance;

import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.selection.Salmon;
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

  static Estimation run(
      Blocks<CorrelatedBlock> correlated, Rule rule, Sparsity sparsity, Stages stages) {
    return stages.run(
        "selection",
        "Tuning " + rule.solver() + " to the budget",
        () -> search(correlated, rule, sparsity));
  }

  private static Estimation search(
      Blocks<CorrelatedBlock> correlated, Rule rule, Sparsity sparsity) {
    Totals dense = totals(correlated, rule);
    Budget budget = Budget.of(sparsity, dense, dense.error());
    TreeMap<Long, Double> curve = new TreeMap<>(Map.of(dense.nonzeros(), dense.error()));
    double longest =
        rule.solver() == Solver.L1
            ? Arrays.stream(rule.dictionary().norms()).max().orElseThrow()
            : 1;
    double high = 2 * longest * Math.sqrt(dense.energy());
    double low = RANGE * high;
    boolean unneeded = budget.limitsNonzeros() && budget.slack(dense) >= 0;
    double chosen = budget.limitsNonzeros() && !unneeded ? high : 0;
    for (int pass = 0; pass < MOST_PASSES && !unneeded; pass++) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      Totals result = totals(correlated, rule.at(middle));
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
    Rule tuned = rule.at(chosen);
    return new Estimation(
        correlated.mapPartitions(tuned::apply),
        tuned,
        null,
        curve.entrySet().stream()
            .map(point -> new Salmon.Point(point.getKey(), point.getValue()))
            .toList());
  }

  private static Totals totals(Blocks<CorrelatedBlock> correlated, Rule rule) {
    return correlated
        .mapPartitions(rule::apply)
        .map(SolvedBlock::totals)
        .reduce(Totals.ZERO, Totals::plus);
  }
}
