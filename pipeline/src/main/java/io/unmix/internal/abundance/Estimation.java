package io.unmix.internal.abundance;

import io.unmix.internal.library.Endmembers;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.selection.FrontBlock;
import io.unmix.internal.selection.FrontSource;
import io.unmix.internal.selection.Salmon;
import io.unmix.internal.selection.Selection;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.Streams;
import io.unmix.internal.sparse.FrontSolver;
import io.unmix.internal.sparse.Fronts;
import io.unmix.internal.sparse.SizeRange;
import io.unmix.internal.survey.Survey;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * The abundances of a scene, ready to be computed by the pass that writes them.
 *
 * @param solver the method used, never {@link Solver#AUTO}
 * @param selectionOptimal whether Salmon's choice is proven optimal; null if there was no choice
 * @param curve the trade-off that Salmon chose from, or nothing
 */
public record Estimation(
    JavaRDD<SolvedBlock> blocks,
    Solver solver,
    @Nullable Boolean selectionOptimal,
    List<Salmon.Point> curve) {
  /** Correlations are kept for the second pass if a core's share is no larger; else it rereads. */
  private static final long CACHED_BYTES_PER_CORE = 128 << 20;

  private record FittedBlock(long firstPixel, Fronts fronts, Totals totals)
      implements Serializable {
    FrontBlock errors() {
      return new FrontBlock(firstPixel, fronts.errors());
    }
  }

  /** Runs whatever must come before the final pass: the fronts and the selection, if any. */
  public static Estimation plan(
      Passes passes, Survey survey, Endmembers endmembers, AbundanceOptions options) {
    Dictionary prepared = Dictionary.of(endmembers.spectra(), options.sumToOne());
    Solver solver = SolverChoice.resolve(survey, prepared, options);
    if (solver == Solver.NNOMP && options.solver() == Solver.AUTO) {
      passes.notice(
          "An exact search over "
              + endmembers.rank()
              + " endmembers would take too long on this image, so NNOMP is used."
              + " --solver arborescent insists on it.");
    }
    Broadcast<Dictionary> dictionary = passes.broadcast(prepared);
    JavaRDD<CorrelatedBlock> correlated =
        passes.blocks(survey.scene()).map(block -> CorrelatedBlock.of(block, dictionary.value()));
    if (solver == Solver.ACTIVE_SET) {
      return new Estimation(
          correlated.map(
              block -> block.solved(ActiveSet.solve(dictionary.value(), block.correlations()), 0)),
          solver,
          null,
          List.of());
    }
    Search search =
        new Search(dictionary, solver, options.sparsity().sizes(prepared), options.nodeLimit());
    if (!options.sparsity().matrixWise()) {
      return new Estimation(correlated.mapPartitions(search::largest), solver, null, List.of());
    }
    long bytes = survey.scene().info().pixels() * (endmembers.rank() + 1L) * Double.BYTES;
    if (bytes <= CACHED_BYTES_PER_CORE * passes.spark().defaultParallelism()) {
      passes.keep(correlated, "Correlations", StorageLevel.MEMORY_ONLY());
    }
    return underBudget(passes, correlated, search, options.sparsity());
  }

  private static Estimation underBudget(
      Passes passes, JavaRDD<CorrelatedBlock> correlated, Search search, Sparsity sparsity) {
    JavaRDD<FittedBlock> fitted =
        passes.keep(
            correlated.mapPartitions(search::fronts),
            "Pareto fronts",
            StorageLevel.MEMORY_AND_DISK());
    Totals totals =
        passes.stage(
            "fronts",
            "Computing Pareto fronts (" + search.solver + ")",
            () ->
                passes.aggregate(
                    fitted,
                    blocks ->
                        Streams.of(blocks)
                            .map(FittedBlock::totals)
                            .reduce(Totals.ZERO, Totals::plus),
                    Totals::plus));
    JavaRDD<FrontBlock> errors = fitted.map(FittedBlock::errors);
    FrontSource source =
        new FrontSource() {
          @Override
          public <T extends Serializable> T scan(Scan<T> scan) {
            return passes.aggregate(errors, scan::fold, scan::merge);
          }
        };
    return passes.stage(
        "selection",
        "Selecting a point on each front (Salmon)",
        () -> {
          Salmon salmon = new Salmon(source);
          Selection selection = Budget.select(salmon, sparsity, totals);
          JavaRDD<SolvedBlock> solved =
              correlated.zipPartitions(
                  fitted, (blocks, fronts) -> search.selected(blocks, fronts, selection));
          return new Estimation(solved, search.solver, selection.optimal(), salmon.curve());
        });
  }

  /** What the executors do with one partition's blocks. */
  private record Search(
      Broadcast<Dictionary> dictionary, Solver solver, SizeRange sizes, long nodeLimit)
      implements Serializable {
    Iterator<FittedBlock> fronts(Iterator<CorrelatedBlock> blocks) {
      FrontSolver fronts = solver.fronts(dictionary.value(), sizes, nodeLimit);
      return Streams.map(
          blocks,
          block -> {
            Totals totals =
                new Totals(Totals.count(block.correlations().valid()), block.energy(), 0, 0, 0);
            return new FittedBlock(block.firstPixel(), fronts.solve(block.correlations()), totals);
          });
    }

    Iterator<SolvedBlock> largest(Iterator<CorrelatedBlock> blocks) {
      FrontSolver fronts = solver.fronts(dictionary.value(), sizes, nodeLimit);
      return Streams.map(
          blocks, block -> solve(block, fronts.solve(block.correlations()), pixel -> sizes.max()));
    }

    Iterator<SolvedBlock> selected(
        Iterator<CorrelatedBlock> blocks, Iterator<FittedBlock> fronts, Selection selection) {
      return Streams.map(
          blocks,
          block -> {
            FittedBlock fitted = fronts.next();
            int[] chosen = selection.sizes(fitted.errors());
            return solve(block, fitted.fronts, pixel -> chosen[pixel]);
          });
    }

    private SolvedBlock solve(CorrelatedBlock block, Fronts fronts, IntUnaryOperator chosen) {
      return block.solved(
          fronts.abundances(dictionary.value(), block.correlations(), chosen), fronts.unproven());
    }
  }
}
