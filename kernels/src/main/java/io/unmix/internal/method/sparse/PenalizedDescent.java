package io.unmix.internal.method.sparse;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelProblem;
import io.unmix.internal.method.nnls.PixelSolver;
import java.util.Arrays;

/**
 * Minimizes {@code |b - Ax|^2 / 2 + penalty * sum(x)} by coordinate descent, and debiases the
 * result by NNLS on its support (Nadisic's thesis, section 4.4.2). Coordinate descent crawls on
 * correlated spectra, so the active-set method finishes from where it has come to.
 */
public final class PenalizedDescent implements PixelSolver {
  private static final int MOST_SWEEPS = 8;

  private final PixelProblem problem;
  private final ActiveSet nnls;
  private final double[] costs;
  private final double[] solution;
  private final double[] slopes;
  private final int[] atoms;
  private final int largestSupport;

  /** Creates a solver for one thread. */
  public PenalizedDescent(Dictionary dictionary, double penalty) {
    problem = PixelProblem.of(dictionary);
    nnls = new ActiveSet(problem);
    costs = Spectra.scaled(dictionary.penaltyWeights(), penalty);
    solution = new double[costs.length];
    slopes = new double[costs.length];
    atoms = new int[costs.length];
    largestSupport = Math.min(16, dictionary.largestSupport());
  }

  @Override
  public boolean solve(Correlations block, int pixel, Abundances result) {
    problem.load(block, pixel);
    problem.penalize(costs);
    descend();
    int count = 0;
    for (int j = 0; j < solution.length; j++) {
      if (solution[j] > 0) {
        atoms[count] = j;
        solution[count++] = solution[j];
      }
    }
    // Dropping atoms one by one from a wide support costs more than starting over.
    nnls.start(atoms, solution, count <= largestSupport ? count : 0);
    nnls.optimize();
    count = nnls.size();
    for (int i = 0; i < count; i++) {
      atoms[i] = nnls.atom(i);
    }
    problem.load(block, pixel);
    nnls.solveOn(atoms, count);
    nnls.store(result, pixel);
    return false;
  }

  /** Sweeps until the support stands still. */
  private void descend() {
    Arrays.fill(solution, 0);
    Arrays.setAll(slopes, problem::product);
    boolean changed = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && changed; sweep++) {
      changed = false;
      for (int j = 0; j < solution.length; j++) {
        double next = Math.max(0, solution[j] + slopes[j]);
        if (next != solution[j]) {
          changed |= next == 0 || solution[j] == 0;
          Spectra.addScaled(slopes, solution[j] - next, problem.gramRow(j));
          solution[j] = next;
        }
      }
    }
  }
}
