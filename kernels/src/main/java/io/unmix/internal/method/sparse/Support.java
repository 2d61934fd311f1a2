package io.unmix.internal.method.sparse;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.PixelProblem;
import java.util.Arrays;

/**
 * A least-squares fit with positive coefficients that keeps the inverse of its Gram matrix, from
 * which the cost of dropping any atom, and of exchanging it for any other, follows at once.
 */
final class Support {
  /** An atom this close to the span of the others, in squared distance, cannot be told from it. */
  private static final double DEPENDENT = 1e-11;

  private final PixelProblem problem;
  private final int[] atoms;
  private final double[] values;
  private final double[] column;
  private final double[] slopes;
  private final double[] pivots;
  private final double[] scores;
  private final double[][] gramRows;
  private double[][] inverse = {};

  /** By position, then atom: the coefficients of the atom's projection on the support. */
  private double[][] weights = {};

  private int size;
  private double objective;

  Support(PixelProblem problem) {
    this.problem = problem;
    int rank = problem.rank();
    atoms = new int[rank + 1];
    values = new double[rank + 1];
    column = new double[rank + 1];
    slopes = new double[rank];
    pivots = new double[rank];
    scores = new double[rank];
    gramRows = new double[rank][];
  }

  int size() {
    return size;
  }

  /** The first {@link #size} of these. */
  int[] atoms() {
    return atoms;
  }

  double objective() {
    return objective;
  }

  /** Starts at the support of a solution; returns whether any atom is left. */
  boolean start(ActiveSet solution) {
    if (inverse.length <= solution.size()) {
      int room = Math.min(atoms.length, 2 * solution.size() + 1);
      inverse = new double[room][room];
      weights = new double[room][problem.rank()];
    }
    size = 0;
    objective = problem.energy();
    for (int i = 0; i < solution.size(); i++) {
      add(solution.atom(i));
    }
    return dropNegatives();
  }

  /**
   * Drops the atom that costs least, and any that then turn negative; returns whether one is left.
   */
  boolean dropCheapest() {
    int cheapest = 0;
    for (int i = 1; i < size; i++) {
      cheapest = cost(i) < cost(cheapest) ? i : cheapest;
    }
    drop(cheapest);
    return dropNegatives();
  }

  private boolean dropNegatives() {
    while (true) {
      int cheapest = -1;
      for (int i = 0; i < size; i++) {
        cheapest = values[i] <= 0 && (cheapest < 0 || cost(i) < cost(cheapest)) ? i : cheapest;
      }
      if (cheapest < 0) {
        return size > 0;
      }
      drop(cheapest);
    }
  }

  private double cost(int position) {
    return values[position] * values[position] / inverse[position][position];
  }

  private void add(int atom) {
    double[] gram = problem.gramRow(atom);
    double pivot = gram[atom];
    double slope = problem.product(atom);
    for (int i = 0; i < size; i++) {
      double sum = 0;
      for (int l = 0; l < size; l++) {
        sum += inverse[i][l] * gram[atoms[l]];
      }
      column[i] = sum;
      pivot -= sum * gram[atoms[i]];
      slope -= values[i] * gram[atoms[i]];
    }
    if (pivot <= DEPENDENT) {
      return;
    }
    column[size] = -1;
    values[size] = 0;
    atoms[size++] = atom;
    for (int i = 0; i < size; i++) {
      inverse[i][size - 1] = 0;
      inverse[size - 1][i] = 0;
    }
    update(1 / pivot, -slope / pivot);
    objective -= slope * slope / pivot;
  }

  private void drop(int position) {
    objective += cost(position);
    System.arraycopy(inverse[position], 0, column, 0, size);
    update(-1 / column[position], -values[position] / column[position]);
    size--;
    atoms[position] = atoms[size];
    values[position] = values[size];
    System.arraycopy(inverse[size], 0, inverse[position], 0, size + 1);
    for (int i = 0; i < size; i++) {
      inverse[i][position] = inverse[i][size];
    }
  }

  /**
   * Adds multiples of {@link #column}'s outer product to the inverse, and of itself to the values.
   */
  private void update(double outer, double step) {
    for (int i = 0; i < size; i++) {
      double[] row = inverse[i];
      double factor = outer * column[i];
      for (int l = 0; l < size; l++) {
        row[l] += factor * column[l];
      }
      values[i] += step * column[i];
    }
  }

  /** Makes the best exchange that keeps all coefficients positive, if it gains more than a tie. */
  boolean exchange(double tie) {
    project();
    double best = tie + 1e-9 * Math.abs(objective);
    int leaving = -1;
    int entering = -1;
    for (int i = 0; i < size; i++) {
      double cost = cost(i);
      score(weights[i], values[i] / inverse[i][i], 1 / inverse[i][i], cost + best);
      for (int j = 0; j < scores.length; j++) {
        if (scores[j] > 0 && j != atoms[i]) {
          double slope = slopes[j] + weights[i][j] * values[i] / inverse[i][i];
          double pivot = pivots[j] + weights[i][j] * weights[i][j] / inverse[i][i];
          if (pivot > DEPENDENT
              && slope * slope / pivot - cost > best
              && staysPositive(i, j, slope / pivot)) {
            best = slope * slope / pivot - cost;
            leaving = i;
            entering = j;
          }
        }
      }
    }
    if (leaving < 0) {
      return false;
    }
    drop(leaving);
    add(entering);
    return true;
  }

  /** Positive for the atoms that would gain more than a bar at one position, without dividing. */
  private void score(double[] own, double slopeShare, double pivotShare, double bar) {
    for (int j = 0; j < scores.length; j++) {
      double slope = slopes[j] + own[j] * slopeShare;
      scores[j] = slope * Math.abs(slope) - bar * (pivots[j] + own[j] * own[j] * pivotShare);
    }
  }

  private void project() {
    for (int j = 0; j < slopes.length; j++) {
      slopes[j] = problem.product(j);
    }
    for (int i = 0; i < size; i++) {
      gramRows[i] = problem.gramRow(atoms[i]);
      column[i] = -values[i];
    }
    Planes.addCombination(column, gramRows, size, slopes);
    Arrays.fill(pivots, 1);
    for (int i = 0; i < size; i++) {
      double[] own = weights[i];
      double[] gram = gramRows[i];
      Arrays.fill(own, 0);
      Planes.addCombination(inverse[i], gramRows, size, own);
      for (int j = 0; j < pivots.length; j++) {
        pivots[j] -= own[j] * gram[j];
      }
    }
  }

  private boolean staysPositive(int leaving, int entering, double value) {
    double freed =
        (values[leaving] - value * weights[leaving][entering]) / inverse[leaving][leaving];
    for (int l = 0; l < size; l++) {
      if (l != leaving
          && values[l] - value * weights[l][entering] - inverse[l][leaving] * freed <= 0) {
        return false;
      }
    }
    return true;
  }
}
