package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.LocalBlocks;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.salmon.FrontBlock;
import io.unmix.internal.method.salmon.FrontSource;
import io.unmix.internal.method.salmon.PriceRange;
import io.unmix.internal.method.salmon.Salmon;
import io.unmix.internal.method.salmon.Selection;
import io.unmix.internal.method.sparse.FrontSolver;
import io.unmix.internal.method.sparse.Recovery;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.progress.Stages;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Meets a budget by computing every pixel's front and letting Salmon choose a point on each. On a
 * large image the price of a material is bracketed first, and Salmon sees only the pixels whose
 * point depends on where in the bracket it lies. The choice is the same.
 */
final class FrontSelection {
  /** So many values of open fronts are brought to the driver, which saves Salmon its passes. */
  private static final long GATHERED_VALUES = 1 << 21;

  /** A settled pixel keeps no front and about half of its products. */
  private static final int SETTLED_SHRINKING = 3;

  private FrontSelection() {}

  /** Salmon's decision, and the trade-off among the fronts that it saw. */
  record Choice(Selection selection, Budget budget, double errorCap, List<Salmon.Point> curve) {
    PriceRange prices() {
      return PriceRange.at(selection.price(), errorCap);
    }

    /** A last few nonzeros may go to points that are the cheapest at no price. */
    boolean holdsFor(PriceRange bracket) {
      return bracket.holds(prices()) && (selection.optimal() || !budget.limitsNonzeros());
    }
  }

  static Estimation run(
      Pixels pixels, Blocks<CorrelatedBlock> correlated, TunedSolver solver, Stages stages) {
    return stages
        .run("fronts", "Estimating the price of a material", () -> PriceEstimate.of(pixels, solver))
        .flatMap(
            bracket ->
                attempt(
                    correlated, solver, bracket, place(pixels, solver, SETTLED_SHRINKING), stages))
        .or(
            () ->
                attempt(
                    Estimation.kept(pixels, correlated, solver),
                    solver,
                    null,
                    place(pixels, solver, 1),
                    stages))
        .orElseThrow();
  }

  private static Blocks.Place place(Pixels pixels, TunedSolver solver, int shrinking) {
    return Estimation.fitsMemory(pixels, solver, shrinking)
        ? Blocks.Place.MEMORY_THEN_DISK
        : Blocks.Place.DISK;
  }

  /** Nothing if the price lies outside the bracket. Without one, all fronts are whole and open. */
  static Optional<Estimation> attempt(
      Blocks<CorrelatedBlock> correlated,
      TunedSolver solver,
      @Nullable PriceRange bracket,
      Blocks.Place place,
      Stages stages) {
    Blocks<FittedBlock> fitted =
        correlated
            .mapPartitions(blocks -> fit(blocks, solver, bracket))
            .keep("Pareto fronts", place);
    // Salmon's passes then need not read the settled pixels from the disk.
    Blocks<FittedBlock> open =
        bracket != null && place == Blocks.Place.DISK
            ? fitted.map(FittedBlock::bare).keep("Open fronts", Blocks.Place.MEMORY_THEN_DISK)
            : fitted.map(FittedBlock::bare);
    FittedBlock.Sums sums =
        stages.run(
            "fronts",
            "Computing Pareto fronts (" + solver.method() + ")",
            () ->
                open.map(FittedBlock::sums).reduce(FittedBlock.Sums.ZERO, FittedBlock.Sums::plus));
    return stages
        .run(
            "selection",
            "Selecting a point on each front (Salmon)",
            () ->
                select(
                    sums.open() <= GATHERED_VALUES ? LocalBlocks.gather(open) : open,
                    sums,
                    solver.settings()))
        .filter(choice -> bracket == null || choice.holdsFor(bracket))
        .map(
            choice -> {
              // The move at the price itself meets a limit on the error, and breaks one on the
              // nonzeros.
              double price =
                  choice.budget.limitsNonzeros() ? choice.prices().high() : choice.prices().low();
              TunedSolver tuned = solver.at(price, choice.errorCap);
              // Every point of the greedy order has the least weighted error for its nonzeros.
              return new Estimation(
                  solved(
                      bracket == null
                          ? correlated.zip(fitted, Paired::new)
                          : fitted.map(block -> Paired.restored(block, tuned)),
                      tuned,
                      choice.selection),
                  tuned,
                  choice.errorCap > 0 || choice.selection.optimal(),
                  bracket == null ? choice.curve : List.of());
            });
  }

  private static Iterator<FittedBlock> fit(
      Iterator<CorrelatedBlock> blocks, TunedSolver solver, @Nullable PriceRange bracket) {
    FrontSolver search = solver.fronts();
    return Streams.map(
        blocks,
        block ->
            bracket == null
                ? FittedBlock.whole(block, search.solve(solver.posed(block)))
                : FittedBlock.within(
                    bracket,
                    block,
                    search.solve(solver.posed(block), bracket),
                    !solver.bootstraps()));
  }

  /**
   * Spends on the open fronts what the settled pixels leave of the budget; nothing if that is too
   * little.
   */
  static Optional<Choice> select(
      Blocks<FittedBlock> fitted, FittedBlock.Sums sums, Settings settings) {
    double errorCap = Budget.errorCap(settings, sums.totals());
    Blocks<FrontBlock> errors = fitted.map(block -> block.errors(errorCap));
    Salmon salmon =
        new Salmon(
            new FrontSource() {
              @Override
              public <T extends Serializable> T scan(Scan<T> scan) {
                return errors.aggregate(scan::fold, scan::merge);
              }
            });
    Budget budget =
        Budget.of(
            settings,
            sums.totals(),
            sums.least() + salmon.leastError(),
            sums.uncapped() + (double) sums.capped() * errorCap + salmon.cappedError());
    long nonzeros = budget.nonzeros() - sums.nonzeros();
    double error = budget.error() - sums.error();
    List<Salmon.Point> curve = salmon.curve();
    if (budget.limitsNonzeros()
        ? nonzeros < curve.get(0).nonzeros()
        : error < salmon.leastError()) {
      return Optional.empty();
    }
    Selection selection =
        budget.limitsNonzeros() ? salmon.withinNonzeros(nonzeros) : salmon.withinError(error);
    return Optional.of(
        new Choice(
            errorCap > 0 ? selection.paying(Budget.HIGHEST_PRICE) : selection,
            budget,
            errorCap,
            curve));
  }

  private record Paired(CorrelatedBlock block, FittedBlock fronts) {
    static Paired restored(FittedBlock fronts, TunedSolver solver) {
      return new Paired(
          Objects.requireNonNull(fronts.settled()).pixels().restore(solver.dictionary().rank()),
          fronts);
    }
  }

  private static Blocks<SolvedBlock> solved(
      Blocks<Paired> blocks, TunedSolver tuned, Selection selection) {
    return blocks.mapPartitions(
        pairs -> {
          Recovery recovery = tuned.recovery();
          return Streams.map(
              pairs,
              pair -> {
                Abundances abundances =
                    recovery.apply(
                        tuned.posed(pair.block), pair.fronts.supports(selection, tuned.errorCap()));
                return tuned.finish(
                    pair.block, new TunedSolver.Solved(abundances, pair.fronts.open().unproven()));
              });
        });
  }
}
