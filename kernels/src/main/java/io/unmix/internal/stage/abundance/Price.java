package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Conformal;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.sparse.SizeRange;
import io.unmix.internal.option.Settings;
import java.io.Serializable;

/**
 * What a limit on the materials came to, so that any pixel can be solved without the others.
 *
 * @param solver never {@link Solver#AUTO}
 * @param threshold as in {@link TunedSolver}
 * @param errorCap as there
 * @param minMaterials the least size at which a front is searched
 * @param brightness the usual norm of the pixels that it was learned on; 0 if that is unknown
 * @param spreads by class, what {@link HeldOutSpectra} found for this solver; empty if it did not
 *     run
 */
public record Price(
    Solver solver,
    double threshold,
    double errorCap,
    int minMaterials,
    double brightness,
    double[] spreads)
    implements Serializable {
  /** That of plain NNLS, for which materials are free. */
  public static final Price NONE = new Price(Solver.ACTIVE_SET, 0, 0, 1, 0);

  /** Pixels this many times brighter or darker are in other units than the price. */
  private static final double OTHER_UNITS = 8;

  /** Without spreads. */
  public Price(
      Solver solver, double threshold, double errorCap, int minMaterials, double brightness) {
    this(solver, threshold, errorCap, minMaterials, brightness, new double[0]);
  }

  /** A copy with other spreads. */
  public Price with(double[] others) {
    return new Price(solver, threshold, errorCap, minMaterials, brightness, others);
  }

  /** Adds the deviations that its spreads give, if it has any. */
  public SolvedBlock deviate(SolvedBlock block) {
    return spreads.length == 0
        ? block
        : block.with(Conformal.deviations(spreads, block.abundances().values()));
  }

  /** That of a solver. */
  public static Price of(TunedSolver tuned, double brightness) {
    return new Price(
        tuned.method(), tuned.threshold(), tuned.errorCap(), tuned.sizes().min(), brightness);
  }

  /** Whether it means the same for pixels of some brightness. */
  public boolean holdsAt(double other) {
    return brightness == 0
        || (other < OTHER_UNITS * brightness && brightness < OTHER_UNITS * other);
  }

  /**
   * Scales this price to {@code bands} times as many bands, since squared errors grow with their
   * number. The spreads hold only for the same bands.
   */
  public Price times(double bands) {
    double factor = errorCap > 0 ? 1 : solver == Solver.MATRIX_NNOMP ? Math.sqrt(bands) : bands;
    return new Price(
        solver,
        threshold * factor,
        errorCap * bands,
        minMaterials,
        brightness * Math.sqrt(bands),
        bands == 1 ? spreads : new double[0]);
  }

  /** The solver that charges it. */
  public TunedSolver solverFor(Projector projector, Classes classes, Settings settings) {
    Dictionary dictionary = projector.dictionary();
    int most = settings.find(AbundanceOptions.MAX_MATERIALS).orElse(dictionary.rank());
    return new TunedSolver(
        projector,
        classes,
        solver,
        new SizeRange(Math.min(most, minMaterials), most).within(dictionary),
        settings,
        threshold,
        errorCap);
  }
}
