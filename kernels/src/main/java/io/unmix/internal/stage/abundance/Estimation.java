package io.unmix.internal.stage.abundance;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.salmon.Salmon;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.progress.Stages;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The abundances of an image, ready to be computed by the pass that uses them.
 *
 * @param selectionOptimal whether Salmon's choice is proven optimal; null if there was no choice
 * @param curve the trade-off that a budget was met on, from the sparsest point on; nothing if there
 *     was none, or if only a part of each front was computed
 */
public record Estimation(
    Blocks<SolvedBlock> blocks,
    TunedSolver solver,
    @Nullable Boolean selectionOptimal,
    List<Salmon.Point> curve) {
  /** Correlations and fronts are kept in memory for later passes if a core's share is no larger. */
  private static final long CACHED_BYTES_PER_CORE = 128 << 20;

  /** An endmember with less than this share of the median norm is taken for shade. */
  private static final double SHADE = 0.005;

  /** Chooses the solver, for which {@link #plan} then meets any budget. */
  public static TunedSolver choose(
      Survey survey,
      Projector projector,
      Classes classes,
      AbundanceOptions options,
      Stages stages) {
    Settings settings = options.settings();
    Dictionary dictionary = projector.dictionary();
    checkShade(dictionary, settings, stages);
    int factors = AbundanceOptions.factors(settings).length;
    settings.refuseIf(
        factors > 0 && factors != classes.size(),
        "%s has %d number(s), and there are %d materials",
        AbundanceOptions.FACTORS,
        factors,
        classes.size());
    Solver solver =
        SolverChoice.resolve(
            survey.pixels().count(), projector.seen(survey.probe()), dictionary, options);
    if (solver == Solver.SWAP && !settings.changes(AbundanceOptions.SOLVER)) {
      stages.notice(
          Notice.note(
              "swap-search",
              settings.message(
                  "An exact search over %d endmembers would take too long on this image, so the swap search is used. %s arborescent insists on it.",
                  dictionary.rank(), AbundanceOptions.SOLVER)));
    }
    return new TunedSolver(
        projector,
        classes,
        solver,
        options.sizes(dictionary),
        settings,
        settings.find(AbundanceOptions.PENALTY).orElse(0.0),
        0);
  }

  /** Solves each pixel alone, at a price that is known. */
  public static Estimation at(Price price, Blocks<CorrelatedBlock> blocks, TunedSolver untuned) {
    if (untuned.settings().get(AbundanceOptions.DENSE)) {
      return new Estimation(blocks.mapPartitions(untuned::apply), untuned, null, List.of());
    }
    // The exact search may have become too dear, but a price of the swap search is for its fronts.
    Solver method = price.solver() == Solver.SWAP ? Solver.SWAP : untuned.method();
    TunedSolver tuned =
        new TunedSolver(
            untuned.projector(),
            untuned.classes(),
            method,
            untuned.sizes(),
            untuned.settings(),
            price.threshold(),
            price.errorCap());
    return new Estimation(blocks.mapPartitions(tuned::apply), tuned, null, List.of());
  }

  /** Runs whatever must come before the final pass. */
  public static Estimation plan(
      Pixels pixels, Blocks<CorrelatedBlock> blocks, TunedSolver untuned, Stages stages) {
    if (!new AbundanceOptions(untuned.settings()).hasBudget()) {
      return at(Price.of(untuned, 0), blocks, untuned);
    }
    return untuned.method().family == Solver.Family.FRONTS
        ? FrontSelection.run(pixels, blocks, untuned, stages)
        : ThresholdSearch.run(kept(pixels, blocks, untuned), untuned, stages);
  }

  /** The blocks for several passes, kept unless reading them again is cheaper. */
  static Blocks<CorrelatedBlock> kept(
      Pixels pixels, Blocks<CorrelatedBlock> blocks, TunedSolver solver) {
    if (fitsMemory(pixels, solver, 1)) {
      return blocks.keep("Correlations", Blocks.Place.MEMORY);
    }
    // At most half of the image in 16 bits.
    return bytesPerPixel(solver) <= pixels.bands()
        ? blocks.keep("Correlations", Blocks.Place.DISK)
        : blocks;
  }

  /**
   * Beyond this size, collecting the garbage around a cache costs more than writing it out.
   *
   * @param shrinking how many times less is kept than the products and whole fronts
   */
  static boolean fitsMemory(Pixels pixels, TunedSolver solver, int shrinking) {
    return pixels.count() * bytesPerPixel(solver)
        <= shrinking * CACHED_BYTES_PER_CORE * pixels.parallelism();
  }

  private static long bytesPerPixel(TunedSolver solver) {
    return (solver.dictionary().rank() + 1L) * Double.BYTES;
  }

  private static void checkShade(Dictionary dictionary, Settings settings, Stages stages) {
    double[] norms = dictionary.norms();
    double median = Arrays.stream(norms).sorted().toArray()[norms.length / 2];
    List<String> dark =
        IntStream.range(0, norms.length)
            .filter(i -> norms[i] <= SHADE * median)
            .mapToObj(i -> Integer.toString(i + 1))
            .toList();
    if (dictionary.sumToOne() || settings.get(AbundanceOptions.COVER) || dark.isEmpty()) {
      return;
    }
    String cause =
        settings.message(
            "Endmember %s of %d is nearly zero, like shade, and its abundances mean nothing: they are 0 or huge. Such a spectrum needs %s",
            String.join(", ", dark), norms.length, AbundanceOptions.SUM_TO_ONE);
    // Rescaling would spread that to the other materials.
    settings.refuseIf(
        AbundanceOptions.rescales(settings), "%s or %s", cause, AbundanceOptions.COVER);
    stages.notice(Notice.warning("black-endmember", cause + "."));
  }

  /** Says how far to trust the blocks, given their totals, and tells the stages what is amiss. */
  public Diagnostics diagnose(Totals totals, Stages stages) {
    Settings settings = solver.settings();
    long unproven = totals.unproven();
    if (unproven > 0 && solver.method() == Solver.ARBORESCENT) {
      stages.notice(
          Notice.warning(
              "node-limit",
              settings.message(
                  "%d pixel(s) reached %s and keep the best solution found by then.",
                  unproven, AbundanceOptions.NODE_LIMIT)));
    } else if (unproven > 0 && solver.method().iterates()) {
      stages.notice(
          Notice.warning(
              "not-converged",
              settings.message(
                  "%d pixel(s) did not converge within %s and keep their last iterate. %s active-set is exact.",
                  unproven, AbundanceOptions.SOLVER_ITERATIONS, AbundanceOptions.SOLVER)));
    }
    if (totals.empty() > 0) {
      boolean limited =
          Stream.of(
                      AbundanceOptions.AVG_MATERIALS,
                      AbundanceOptions.MAX_ERROR,
                      AbundanceOptions.PENALTY)
                  .anyMatch(settings::has)
              || solver.method().family == Solver.Family.THRESHOLD;
      stages.notice(
          Notice.note(
              "empty-pixels",
              totals.empty()
                  + " of "
                  + totals.validPixels()
                  + " valid pixels are left without any material"
                  + (limited
                      ? ". A limit for the whole image empties dark pixels first. The default solver without one keeps a material in each."
                      : ", because no endmember resembles them.")));
    }
    return Diagnostics.of(
        solver.method().toString(), unproven == 0, unproven, selectionOptimal, stages.notices());
  }
}
