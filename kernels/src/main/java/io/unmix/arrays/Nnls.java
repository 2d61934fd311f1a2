package io.unmix.arrays;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Convergence;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Solver;
import io.unmix.internal.text.Words;

/** Minimizes {@code |Ax - b|} over {@code x >= 0} for one, possibly large, matrix. */
public final class Nnls {
  private final double[][] columns;
  private final Dictionary dictionary;
  private Solver solver = Solver.ACTIVE_SET;
  private Convergence convergence = Convergence.DEFAULT;

  /** Takes {@code A} row by row and computes its Gram matrix, which every solve then shares. */
  public Nnls(double[][] matrix) {
    columns =
        Spectra.transpose(
            Checks.finite(matrix, "matrix", Checks.rectangular(matrix, "matrix")[0].length));
    dictionary = Dictionary.of(columns);
  }

  /** One of active-set (the default), anti-lopsided and accelerated-anti-lopsided. */
  public Nnls solver(String value) {
    Solver named = Words.parse(Solver.class, "solver", value);
    if (named != Solver.ACTIVE_SET && !named.iterates()) {
      throw new BadInputException(value + " is a sparse solver. Use AbundanceSolver for it");
    }
    solver = named;
    return this;
  }

  /** The KKT residual that the anti-lopsided solvers must reach, as a share of the norm of b. */
  public Nnls tolerance(double value) {
    convergence = new Convergence(value, convergence.iterations());
    return this;
  }

  /** The steps after which they give up. */
  public Nnls iterations(int value) {
    convergence = new Convergence(convergence.tolerance(), value);
    return this;
  }

  /** Solves for one right-hand side. */
  public Solution solve(double[] b) {
    Abundances result = Abundances.zero(columns.length, 1);
    boolean converged =
        solver
            .solutions(
                dictionary,
                0,
                Settings.NONE
                    .with(AbundanceOptions.SOLVER_TOLERANCE, convergence.tolerance())
                    .with(AbundanceOptions.SOLVER_ITERATIONS, convergence.iterations()))
            .solve(
                dictionary.correlate(
                    Checks.finite(new double[][] {b}, "right-hand side", dictionary.bands())),
                0,
                result);
    return new Solution(
        result.values(), Spectra.distance(Spectra.combine(columns, result.values()), b), converged);
  }

  /** The outcome of a solve. */
  public static final class Solution {
    private final double[] x;
    private final double residualNorm;
    private final boolean converged;

    private Solution(double[] x, double residualNorm, boolean converged) {
      this.x = x;
      this.residualNorm = residualNorm;
      this.converged = converged;
    }

    /** One value per column of the matrix. */
    public double[] x() {
      return x;
    }

    /** The norm of {@code Ax - b}. */
    public double residualNorm() {
      return residualNorm;
    }

    /** False if the steps ran out before the tolerance was met. */
    public boolean converged() {
      return converged;
    }
  }
}
