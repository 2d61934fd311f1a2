package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ApplyTask;
import io.unmix.internal.recipe.ArraySpectra;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.recipe.RunTask;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.List;

/** Computes sparse abundances for known endmembers, as {@code unmix run --endmembers} does. */
public final class AbundanceSolver {

  private static final List<Option<?>> OPTIONS =
      RowOptions.among(OptionSet.all(() -> ApplyTask.OPTIONS, TransformOptions.GROUP));

  private Settings settings = Settings.NONE;
  private List<String> classes = List.of();

  /** Starts with the fewest nonzeros whose error is at most 1.01 times that of plain NNLS. */
  public AbundanceSolver() {}

  /**
   * One of auto, arborescent, swap, nnomp, homotopy, l1, matrix-nnomp, active-set, anti-lopsided
   * and accelerated-anti-lopsided.
   */
  public AbundanceSolver solver(String value) {
    return set(settings.withText(AbundanceOptions.SOLVER, value));
  }

  /** The most materials in each pixel. */
  public AbundanceSolver maxMaterials(int value) {
    return set(settings.with(AbundanceOptions.MAX_MATERIALS, value));
  }

  /** The most materials per valid pixel on average. */
  public AbundanceSolver avgMaterials(double value) {
    return set(settings.with(AbundanceOptions.AVG_MATERIALS, value));
  }

  /** The largest relative error in percent, met with the fewest nonzeros. */
  public AbundanceSolver maxError(double value) {
    return set(settings.with(AbundanceOptions.MAX_ERROR, value));
  }

  /** Whether to solve plain NNLS, without a limit. */
  public AbundanceSolver dense(boolean value) {
    return set(settings.with(AbundanceOptions.DENSE, value));
  }

  /** The weight of the l1 solver's term, in place of a budget. */
  public AbundanceSolver penalty(double value) {
    return set(settings.with(AbundanceOptions.PENALTY, value));
  }

  /** Whether each pixel's abundances must add up to one. */
  public AbundanceSolver sumToOne(boolean value) {
    return set(settings.with(AbundanceOptions.SUM_TO_ONE, value));
  }

  /** The nodes after which the exact search keeps a pixel's best solution unproven. */
  public AbundanceSolver nodeLimit(long value) {
    return set(settings.with(AbundanceOptions.NODE_LIMIT, value));
  }

  /** The KKT residual that the anti-lopsided solvers must reach, as a share of the pixel's norm. */
  public AbundanceSolver solverTolerance(double value) {
    return set(settings.with(AbundanceOptions.SOLVER_TOLERANCE, value));
  }

  /** The steps after which they give up on a pixel. */
  public AbundanceSolver solverIterations(int value) {
    return set(settings.with(AbundanceOptions.SOLVER_ITERATIONS, value));
  }

  /** Whether to rescale each pixel's abundances to add up to one after solving. */
  public AbundanceSolver fractions(boolean value) {
    return set(settings.with(AbundanceOptions.FRACTIONS, value));
  }

  /** Each endmember's class. Abundances are then summed by class, in order of first appearance. */
  public AbundanceSolver classes(List<String> value) {
    classes = List.copyOf(value);
    return this;
  }

  /** Whether to compute {@link Unmixing#uncertainty}. */
  public AbundanceSolver uncertainty(boolean value) {
    return set(settings.with(AbundanceOptions.UNCERTAINTY, value));
  }

  /** Any option of the abundances, or the seed, by the name of its flag in camel case. */
  public AbundanceSolver option(String name, Object value) {
    return set(settings.withNamed(OPTIONS, name, value));
  }

  /** Solves all pixels. */
  public Unmixing solve(double[][] endmembers, double[][] pixels) {
    Checks.finite(endmembers, "endmembers", Checks.rectangular(pixels, "pixels")[0].length);
    RowOptions given =
        new RowOptions(settings)
            .with(
                LibraryOptions.ENDMEMBERS, new ArraySpectra("the endmembers", endmembers, classes));
    return new Unmixing(
        new RunTask(given.settings()), given, RowPixels.of(pixels, Wavelengths.NONE, settings));
  }

  private AbundanceSolver set(Settings changed) {
    settings = changed;
    return this;
  }
}
