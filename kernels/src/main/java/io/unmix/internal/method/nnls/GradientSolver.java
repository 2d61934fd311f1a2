package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the anti-lopsided methods share (Nguyen and Ho, Anti-lopsided Algorithm for Large-scale
 * Nonnegative Least Square Problems): the problem rescaled to a unit diagonal, and a stop on the
 * KKT residual. They need only products with the Gram matrix, so prefer them to {@link ActiveSet}
 * for thousands of variables that are not nearly dependent.
 */
abstract sealed class GradientSolver implements PixelSolver
    permits AntiLopsided, AcceleratedAntiLopsided {
  final PixelProblem problem;
  final double[] solution;

  /** Half the objective's gradient at the solution. */
  final double[] gradient;

  private final Convergence convergence;
  private final double[] weights;
  private final double[][] rows;

  GradientSolver(Dictionary dictionary, Convergence convergence) {
    problem = PixelProblem.of(dictionary);
    this.convergence = convergence;
    weights = new double[dictionary.rank()];
    rows = new double[dictionary.rank()][];
    solution = new double[dictionary.rank()];
    gradient = new double[dictionary.rank()];
  }

  /** Forgets the steps before the current solution. */
  abstract void restart();

  /** Moves the solution and its gradient. */
  abstract void step();

  @Override
  public final boolean solve(Correlations block, int pixel, Abundances result) {
    problem.load(block, pixel);
    Arrays.fill(solution, 0);
    double allowed = convergence.tolerance() * Math.sqrt(problem.energy);
    int left = convergence.iterations();
    // The running gradient drifts, so only a fresh one can confirm the end.
    for (refresh(); residual() > allowed && left > 0; refresh()) {
      restart();
      do {
        step();
      } while (--left > 0 && residual() > allowed);
    }
    boolean converged = residual() <= allowed;
    store(result, pixel);
    return converged;
  }

  private void refresh() {
    multiply(solution, gradient);
    Spectra.addScaled(gradient, -1, problem.products);
  }

  private double residual() {
    double largest = 0;
    for (int j = 0; j < solution.length; j++) {
      double violation = solution[j] > 0 ? Math.abs(gradient[j]) : -gradient[j];
      largest = violation > largest ? violation : largest;
    }
    return largest;
  }

  /** At the best multiple of the solution, for which the problem's errors hold exactly. */
  private void store(Abundances result, int pixel) {
    double along = Spectra.dot(solution, problem.products);
    double scale = along > 0 ? along / (along + Spectra.dot(solution, gradient)) : 0;
    problem.abundances(
        IntStream.range(0, solution.length).filter(j -> solution[j] > 0).toArray(),
        Arrays.stream(solution).filter(value -> value > 0).map(value -> value * scale).toArray(),
        (int) Arrays.stream(solution).filter(value -> value > 0).count(),
        result.values(),
        pixel * result.rank());
    result.errors()[pixel] = problem.error(problem.energy - scale * along);
  }

  /** Multiplies by the Gram matrix, skipping zeros. */
  final void multiply(double[] values, double[] out) {
    Arrays.fill(out, 0);
    int count = 0;
    for (int j = 0; j < values.length; j++) {
      if (values[j] != 0) {
        weights[count] = values[j];
        rows[count++] = problem.gramRow(j);
      }
    }
    Planes.addCombination(weights, rows, count, out);
  }
}
