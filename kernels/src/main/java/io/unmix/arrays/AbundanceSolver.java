package io.unmix.arrays;

import io.unmix.error.BadInputException;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Estimation;
import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.abundance.Solver;
import io.unmix.internal.abundance.Sparsity;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Convergence;
import io.unmix.internal.passes.ArrayPixels;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Words;
import io.unmix.internal.sparse.Arborescent;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Computes sparse abundances for known endmembers, as {@code unmix run --endmembers} does. */
public final class AbundanceSolver {
  private static final int PROBE_PIXELS = 48;

  private Solver solver = Solver.AUTO;
  private @Nullable Integer maxMaterials;
  private @Nullable BigDecimal avgMaterials;
  private @Nullable Double maxError;
  private @Nullable Double penalty;
  private boolean dense;
  private boolean sumToOne;
  private long nodeLimit = Arborescent.DEFAULT_NODE_LIMIT;
  private Convergence convergence = Convergence.DEFAULT;

  /** Starts with the fewest nonzeros whose error is at most 1.01 times that of plain NNLS. */
  public AbundanceSolver() {}

  /**
   * One of auto, arborescent, nnomp, homotopy, l1, matrix-nnomp, active-set, anti-lopsided and
   * accelerated-anti-lopsided.
   */
  public AbundanceSolver solver(String value) {
    solver = Words.parse(Solver.class, "solver", value);
    return this;
  }

  /** The most materials in each pixel. */
  public AbundanceSolver maxMaterials(int value) {
    maxMaterials = value;
    return this;
  }

  /** The most materials per valid pixel on average. */
  public AbundanceSolver avgMaterials(double value) {
    avgMaterials = Sparsity.average(value);
    return this;
  }

  /** The largest relative error in percent, met with the fewest nonzeros. */
  public AbundanceSolver maxError(double value) {
    maxError = value;
    return this;
  }

  /** Whether to solve plain NNLS, without a limit. */
  public AbundanceSolver dense(boolean value) {
    dense = value;
    return this;
  }

  /** The weight of the l1 solver's term, in place of a budget. */
  public AbundanceSolver penalty(double value) {
    penalty = value;
    return this;
  }

  /** Whether each pixel's abundances must add up to one. */
  public AbundanceSolver sumToOne(boolean value) {
    sumToOne = value;
    return this;
  }

  /** The nodes after which the exact search keeps a pixel's best solution unproven. */
  public AbundanceSolver nodeLimit(long value) {
    nodeLimit = value;
    return this;
  }

  /** The KKT residual that the anti-lopsided solvers must reach, as a share of the pixel's norm. */
  public AbundanceSolver solverTolerance(double value) {
    convergence = new Convergence(value, convergence.iterations());
    return this;
  }

  /** The steps after which they give up on a pixel. */
  public AbundanceSolver solverIterations(int value) {
    convergence = new Convergence(convergence.tolerance(), value);
    return this;
  }

  /** Solves all pixels. */
  public Unmixing solve(double[][] endmembers, double[][] pixels) {
    Checks.finite(endmembers, "endmembers", Checks.rectangular(pixels, "pixels")[0].length);
    AbundanceOptions options =
        new AbundanceOptions(
            new Sparsity(maxMaterials, avgMaterials, maxError, dense),
            solver,
            nodeLimit,
            penalty,
            convergence,
            sumToOne,
            false);
    double[][] valid = Arrays.stream(pixels).filter(PixelBlock::isValid).toArray(double[][]::new);
    if (valid.length == 0) {
      throw new BadInputException("no pixel is finite in every band");
    }
    double[][] probe = Spectra.spread(valid, PROBE_PIXELS);
    Estimation estimation =
        Estimation.plan(
            ArrayPixels.of(pixels),
            probe,
            endmembers,
            options,
            new Stages(Progress.SILENT),
            SolvedBlock.NOTHING);
    return Unmixing.of(
        endmembers,
        estimation.blocks(),
        new double[0],
        totals -> !solver.iterates() || totals.unproven() == 0);
  }
}
