package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelSolver;
import io.unmix.internal.method.salmon.FrontBlock;
import io.unmix.internal.method.salmon.PriceRange;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.FrontSolver;
import io.unmix.internal.method.sparse.Fronts;
import io.unmix.internal.method.sparse.Recovery;
import io.unmix.internal.method.sparse.SizeRange;
import io.unmix.internal.method.sparse.Supports;
import io.unmix.internal.option.Settings;
import java.io.Serializable;
import java.util.Iterator;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A solver with what a budget came to, so that it solves any pixel without the others.
 *
 * @param method never {@link Solver#AUTO}
 * @param sizes the part of each front that is searched
 * @param threshold for fronts, the squared error that one more material must save; else the
 *     solver's own threshold
 * @param errorCap how fronts are weighted, as in {@link FrontBlock}
 */
public record TunedSolver(
    Projector projector,
    Classes classes,
    Solver method,
    SizeRange sizes,
    Settings settings,
    double threshold,
    double errorCap)
    implements Serializable {
  /** Abundances by endmember, and how many pixels' are not proven optimal. */
  record Solved(Abundances abundances, int unproven) {}

  /** The endmembers as the solvers see them. */
  public Dictionary dictionary() {
    return projector.dictionary();
  }

  TunedSolver at(double newThreshold, double newErrorCap) {
    return new TunedSolver(projector, classes, method, sizes, settings, newThreshold, newErrorCap);
  }

  /**
   * A solver for the passes that measure a budget. It counts endmembers rather than classes, and
   * computes no further map.
   */
  TunedSolver bare() {
    return new TunedSolver(
        projector,
        Classes.none(dictionary().rank()),
        method,
        sizes,
        settings.without(AbundanceOptions.UNCERTAINTY).without(AbundanceOptions.FACTORS),
        threshold,
        errorCap);
  }

  /** Whether deviations are asked for, and come from {@link HeldOutSpectra}. */
  public boolean holdsOut() {
    return settings.get(AbundanceOptions.UNCERTAINTY) && classes.varied();
  }

  /** Whether they are asked for, and are drawn for each pixel by {@link Uncertainty}. */
  public boolean bootstraps() {
    return settings.get(AbundanceOptions.UNCERTAINTY) && !classes.varied();
  }

  /** The abundances by endmember, before any rescaling, of spectra as the solvers see them. */
  Abundances unsummed(double[][] seen) {
    Correlations block = dictionary().correlate(seen);
    return method == Solver.ACTIVE_SET
        ? cover().solve(dictionary(), block)
        : ofPosed(this::fronts).apply(cover().pose(dictionary(), block)).abundances;
  }

  private Cover cover() {
    return Cover.of(dictionary(), settings);
  }

  /** The dictionary that the solvers see. */
  private Dictionary posed() {
    return cover().pose(dictionary());
  }

  /** The pixels that the solvers see. */
  Correlations posed(CorrelatedBlock block) {
    return cover().pose(dictionary(), block.correlations());
  }

  FrontSolver fronts() {
    return method.fronts(posed(), sizes, settings);
  }

  /** Solves the blocks of one partition. */
  public Iterator<SolvedBlock> solve(Iterator<PixelBlock> blocks) {
    return apply(Streams.map(blocks, block -> correlate(block, BlockSample.NONE)));
  }

  CorrelatedBlock correlate(PixelBlock block, BlockSample sample) {
    return projector.correlate(block, sample);
  }

  Iterator<SolvedBlock> apply(Iterator<CorrelatedBlock> blocks) {
    return Streams.map(blocks, forOneThread(this::fronts)::apply);
  }

  /** A solver for one thread, of blocks that hold a single pixel. */
  public Function<PixelBlock, SolvedBlock> forSinglePixels() {
    Function<CorrelatedBlock, SolvedBlock> solver =
        forOneThread(
            () ->
                method == Solver.ARBORESCENT
                    ? Arborescent.forSinglePixels(
                        posed(), sizes, settings.get(AbundanceOptions.NODE_LIMIT))
                    : fronts());
    return pixel -> solver.apply(correlate(pixel, BlockSample.NONE));
  }

  private Function<CorrelatedBlock, SolvedBlock> forOneThread(Supplier<FrontSolver> searches) {
    if (method == Solver.ACTIVE_SET) {
      Function<Correlations, Abundances> exact = cover().solver(dictionary());
      return block -> show(block, new Solved(exact.apply(block.correlations()), 0));
    }
    Function<Correlations, Solved> solver = ofPosed(searches);
    return block -> finish(block, solver.apply(posed(block)));
  }

  private Function<Correlations, Solved> ofPosed(Supplier<FrontSolver> searches) {
    if (method.family == Solver.Family.FRONTS) {
      FrontSolver search = searches.get();
      Recovery recovery = recovery();
      return block -> {
        Fronts fronts = search.solve(block, PriceRange.at(threshold, errorCap));
        FrontBlock errors = new FrontBlock(0, fronts.errors(), errorCap);
        Supports chosen =
            fronts.supports(
                pixel ->
                    threshold > 0
                        ? errors.cheapest(pixel, threshold * errors.unit(pixel))
                        : fronts.depth());
        return new Solved(recovery.apply(block, chosen), fronts.unproven());
      };
    }
    PixelSolver single = method.solutions(posed(), threshold, settings);
    return block -> {
      Abundances result = Abundances.zero(dictionary().rank(), block.pixels());
      return new Solved(result, single.solveAll(block, result));
    };
  }

  Recovery recovery() {
    return new Recovery(posed());
  }

  SolvedBlock finish(CorrelatedBlock block, Solved solved) {
    cover().restoreErrors(solved.abundances);
    return show(block, solved);
  }

  private SolvedBlock show(CorrelatedBlock block, Solved solved) {
    block.restoreErrors(projector.plain(), solved.abundances);
    Abundances shown = classes.sum(solved.abundances);
    AbundanceOptions.rescale(shown, settings);
    SolvedBlock result = block.solved(shown, solved.unproven);
    return bootstraps()
        ? result.with(
            new Uncertainty(dictionary(), classes, settings, block.correlations()).around(shown))
        : result;
  }
}
