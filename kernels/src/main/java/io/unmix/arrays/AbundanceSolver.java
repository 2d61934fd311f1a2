package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.Ingredients;
import io.unmix.internal.recipe.Tabulated;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.List;

/** Computes sparse abundances for known endmembers, as {@code unmix run --endmembers} does. */
public final class AbundanceSolver {

  private Settings settings = Settings.NONE;
  private List<String> classes = List.of();

  /** Starts with the fewest nonzeros whose error is at most 1.01 times that of plain NNLS. */
  public AbundanceSolver() {}

  /**
   * One of auto, arborescent, swap, nnomp, homotopy, l1, matrix-nnomp, active-set, anti-lopsided
   * and accelerated-anti-lopsided.
   */
  public AbundanceSolver solver(String value) {
    settings = settings.withText(AbundanceOptions.SOLVER, value);
    return this;
  }

  /** The most materials in each pixel. */
  public AbundanceSolver maxMaterials(int value) {
    settings = settings.with(AbundanceOptions.MAX_MATERIALS, value);
    return this;
  }

  /** The most materials per valid pixel on average. */
  public AbundanceSolver avgMaterials(double value) {
    settings = settings.with(AbundanceOptions.AVG_MATERIALS, value);
    return this;
  }

  /** The largest relative error in percent, met with the fewest nonzeros. */
  public AbundanceSolver maxError(double value) {
    settings = settings.with(AbundanceOptions.MAX_ERROR, value);
    return this;
  }

  /** Whether to solve plain NNLS, without a limit. */
  public AbundanceSolver dense(boolean value) {
    settings = settings.with(AbundanceOptions.DENSE, value);
    return this;
  }

  /** The weight of the l1 solver's term, in place of a budget. */
  public AbundanceSolver penalty(double value) {
    settings = settings.with(AbundanceOptions.PENALTY, value);
    return this;
  }

  /** Whether each pixel's abundances must add up to one. */
  public AbundanceSolver sumToOne(boolean value) {
    settings = settings.with(AbundanceOptions.SUM_TO_ONE, value);
    return this;
  }

  /** The nodes after which the exact search keeps a pixel's best solution unproven. */
  public AbundanceSolver nodeLimit(long value) {
    settings = settings.with(AbundanceOptions.NODE_LIMIT, value);
    return this;
  }

  /** The KKT residual that the anti-lopsided solvers must reach, as a share of the pixel's norm. */
  public AbundanceSolver solverTolerance(double value) {
    settings = settings.with(AbundanceOptions.SOLVER_TOLERANCE, value);
    return this;
  }

  /** The steps after which they give up on a pixel. */
  public AbundanceSolver solverIterations(int value) {
    settings = settings.with(AbundanceOptions.SOLVER_ITERATIONS, value);
    return this;
  }

  /** Whether to rescale each pixel's abundances to add up to one after solving. */
  public AbundanceSolver fractions(boolean value) {
    settings = settings.with(AbundanceOptions.FRACTIONS, value);
    return this;
  }

  /** Each endmember's class. Abundances are then summed by class, in order of first appearance. */
  public AbundanceSolver classes(List<String> value) {
    classes = List.copyOf(value);
    return this;
  }

  /** Whether to compute {@link Unmixing#uncertainty}. */
  public AbundanceSolver uncertainty(boolean value) {
    settings = settings.with(AbundanceOptions.UNCERTAINTY, value);
    return this;
  }

  /** Any option of the abundances, or the seed, by the name of its flag in camel case. */
  public AbundanceSolver option(String name, Object value) {
    settings =
        settings.withNamed(
            Ingredients.ofRows(
                AbundanceOptions.GROUP,
                CommonOptions.GROUP,
                TransformOptions.GROUP,
                LibraryOptions.ADAPTING,
                LibraryOptions.SCALING),
            name,
            value);
    return this;
  }

  /** Solves all pixels. */
  public Unmixing solve(double[][] endmembers, double[][] pixels) {
    Checks.finite(endmembers, "endmembers", Checks.rectangular(pixels, "pixels")[0].length);
    return Unmixing.of(
        new Ingredients(settings)
            .with(LibraryOptions.ENDMEMBERS, new Tabulated("the endmembers", endmembers, classes))
            .recipe(Task.RUN),
        RowPixels.of(pixels, Wavelengths.NONE, settings));
  }
}
