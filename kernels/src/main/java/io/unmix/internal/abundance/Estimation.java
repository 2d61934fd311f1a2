package io.unmix.internal.abundance;

import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.selection.Salmon;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The abundances of an image, ready to be computed by the pass that uses them.
 *
 * @param selectionOptimal whether Salmon's choice is proven optimal; null if there was no choice
 * @param curve the trade-off that a budget was met on, from the sparsest point on; or nothing
 */
public record Estimation(
    Blocks<SolvedBlock> blocks,
    Rule rule,
    @Nullable Boolean selectionOptimal,
    List<Salmon.Point> curve) {
  /** Correlations are kept for later passes if a core's share is no larger; else they reread. */
  private static final long CACHED_BYTES_PER_CORE = 128 << 20;

  /**
   * Runs whatever must come before the final pass.
   *
   * @param probe a few valid pixels, on which the cost of an exact search is tried
   * @param carry takes from a block's bands what its {@link SolvedBlock} is to carry
   */
  public static Estimation plan(
      Pixels pixels,
      double[][] probe,
      double[][] endmembers,
      AbundanceOptions options,
      Stages stages,
      Blocks.Step<PixelBlock, double[][]> carry) {
    Dictionary dictionary = Dictionary.of(endmembers, options.sumToOne());
    Solver solver = SolverChoice.resolve(pixels.count(), probe, dictionary, options);
    if (solver == Solver.NNOMP && options.solver() == Solver.AUTO) {
      stages.notice(
          "An exact search over "
              + endmembers.length
              + " endmembers would take too long on this image, so NNOMP is used. --solver arborescent insists on it.");
    }
    Sparsity sparsity = options.sparsity();
    Double penalty = options.penalty();
    Rule rule =
        new Rule(
            dictionary,
            solver,
            sparsity.sizes(dictionary),
            options.nodeLimit(),
            options.convergence(),
            penalty == null ? 0 : penalty);
    Blocks<CorrelatedBlock> correlated =
        pixels.blocks().map(block -> rule.correlate(block, carry.apply(block)));
    if (!options.hasBudget()) {
      return new Estimation(correlated.mapPartitions(rule::apply), rule, null, List.of());
    }
    if (pixels.count() * (endmembers.length + 1L) * Double.BYTES
        <= CACHED_BYTES_PER_CORE * pixels.parallelism()) {
      correlated = correlated.keep("Correlations", false);
    }
    return solver.family == Solver.Family.FRONTS
        ? FrontSelection.run(correlated, rule, sparsity, stages)
        : ThresholdSearch.run(correlated, rule, sparsity, stages);
  }
}
