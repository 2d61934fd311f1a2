package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Planes;
import java.util.Arrays;

/**
 * The active-set method of Lawson and Hanson (Solving Least Squares Problems) on a Gram matrix.
 *
 * <p>It holds a support with positive coefficients that are optimal on it, and the Cholesky factor
 * of that support. The atom with the steepest descent enters, and atoms whose coefficient would
 * turn negative leave, until no atom descends. It is exact and starts warm from any nonnegative
 * point, so it is the solver to prefer for one solution per pixel and inside the sparse searches.
 */
public final class ActiveSet implements PixelSolver {
  /** Slopes below this share of the pixel's norm are rounding error. */
  static final double FLAT = 1e-13;

  private final PixelProblem problem;
  private final int[] atoms;
  private final double[] values;
  private final Cholesky factor;
  private final double[] forward;
  private final double[] target;
  private final double[] slopes;
  private final double[][] gramRows;
  private final boolean[] everyAtom;
  private final boolean[] startingAtoms;
  private int size;

  /** Creates a solver for whatever pixel the problem holds at the time of each call. */
  public ActiveSet(PixelProblem problem) {
    this.problem = problem;
    int rank = problem.rank();
    atoms = new int[rank];
    values = new double[rank];
    factor = new Cholesky(problem, atoms);
    forward = new double[rank];
    target = new double[rank];
    slopes = new double[rank];
    gramRows = new double[rank][];
    startingAtoms = new boolean[rank];
    everyAtom = new boolean[rank];
    Arrays.fill(everyAtom, true);
  }

  /** Plain NNLS for every valid pixel of a block. */
  public static Abundances solve(Dictionary dictionary, Correlations block) {
    Abundances result = Abundances.zero(dictionary.rank(), block.pixels());
    new ActiveSet(PixelProblem.of(dictionary)).solveAll(block, result);
    return result;
  }

  @Override
  public boolean solve(Correlations block, int pixel, Abundances result) {
    problem.load(block, pixel);
    clear();
    optimize();
    store(result, pixel);
    return true;
  }

  /** Returns to the zero solution. */
  public void clear() {
    size = 0;
  }

  /** The number of nonzero coefficients. */
  public int size() {
    return size;
  }

  /** The atom at a position of the support. */
  public int atom(int position) {
    return atoms[position];
  }

  /** The coefficient at a position of the support. */
  public double value(int position) {
    return values[position];
  }

  /** The problem's objective at the current solution. */
  public double objective() {
    double gain = 0;
    for (int i = 0; i < size; i++) {
      gain += forward[i] * forward[i];
    }
    return problem.energy - gain;
  }

  /** Writes the current solution as that of a pixel whose abundances are still zero. */
  public void store(Abundances result, int pixel) {
    problem.abundances(atoms, values, size, result.values(), pixel * result.rank());
    result.errors()[pixel] = problem.error(objective());
  }

  /** Starts at positive coefficients on some atoms and descends without adding others. */
  public void start(int[] startAtoms, double[] startValues, int count) {
    size = count;
    System.arraycopy(startAtoms, 0, atoms, 0, count);
    System.arraycopy(startValues, 0, values, 0, count);
    for (int i = 0; i < size; i++) {
      factorRow(i);
    }
    descend();
  }

  /** Solves NNLS restricted to the given atoms. It is quickest if all of them are needed. */
  public void solveOn(int[] support, int count) {
    Arrays.fill(target, 0, count, 1);
    start(support, target, count);
    if (size < count) {
      optimizeAmong(support, count);
    }
  }

  /** Continues to the optimum over the given atoms, which include the support. */
  public void optimizeAmong(int[] candidates, int count) {
    Arrays.fill(startingAtoms, false);
    for (int i = 0; i < count; i++) {
      startingAtoms[candidates[i]] = true;
    }
    optimize(startingAtoms);
  }

  /** Continues to the optimum over all atoms. */
  public void optimize() {
    optimize(everyAtom);
  }

  /** Continues to the optimum over the allowed atoms, which include the support. */
  public void optimize(boolean[] allowed) {
    optimize(allowed, 0);
  }

  /** Continues while some atom's product with the residual exceeds a threshold. */
  public void optimizeDownTo(double threshold) {
    optimize(everyAtom, threshold);
  }

  private void optimize(boolean[] allowed, double threshold) {
    // Each step descends, so only rounding can revisit a support, and only at the optimum.
    int steps = stepLimit();
    while (steps > 0 && enterSteepest(allowed, threshold) >= 0) {
      steps--;
    }
  }

  /** More steps than any problem of this rank takes. */
  public int stepLimit() {
    return 100 + 30 * atoms.length;
  }

  /** Takes one step over all atoms; returns the atom that entered, or -1 at the optimum. */
  public int enterSteepest() {
    return enterSteepest(everyAtom, 0);
  }

  private int enterSteepest(boolean[] allowed, double threshold) {
    System.arraycopy(problem.products, 0, slopes, 0, slopes.length);
    for (int i = 0; i < size; i++) {
      target[i] = -values[i];
      gramRows[i] = problem.gramRow(atoms[i]);
    }
    Planes.addCombination(target, gramRows, size, slopes);
    for (int i = 0; i < size; i++) {
      slopes[atoms[i]] = 0;
    }
    double flat = Math.max(threshold, FLAT * Math.sqrt(problem.energy));
    while (true) {
      int steepest = -1;
      double slope = flat;
      for (int j = 0; j < slopes.length; j++) {
        if (slopes[j] > slope && allowed[j]) {
          steepest = j;
          slope = slopes[j];
        }
      }
      if (steepest < 0 || enter(steepest)) {
        return steepest;
      }
      slopes[steepest] = 0;
    }
  }

  /** Adds an atom, unless the factorization disagrees that it descends. */
  private boolean enter(int atom) {
    atoms[size] = atom;
    values[size] = 0;
    factorRow(size);
    if (forward[size] <= 0) {
      return false;
    }
    size++;
    descend();
    return true;
  }

  /** Moves towards the support's unconstrained optimum, dropping each atom that reaches zero. */
  private void descend() {
    while (true) {
      System.arraycopy(forward, 0, target, 0, size);
      factor.back(target, size);
      int blocking = -1;
      double step = Double.POSITIVE_INFINITY;
      for (int i = 0; i < size; i++) {
        if (target[i] <= 0) {
          double reach = values[i] > 0 ? values[i] / (values[i] - target[i]) : 0;
          if (reach < step) {
            step = reach;
            blocking = i;
          }
        }
      }
      if (blocking < 0) {
        System.arraycopy(target, 0, values, 0, size);
        return;
      }
      for (int i = 0; i < size; i++) {
        values[i] = Math.max(0, values[i] + step * (target[i] - values[i]));
      }
      size--;
      System.arraycopy(atoms, blocking + 1, atoms, blocking, size - blocking);
      System.arraycopy(values, blocking + 1, values, blocking, size - blocking);
      factor.remove(blocking, size);
      for (int i = blocking; i < size; i++) {
        forward[i] = factor.forward(i, problem.products[atoms[i]], forward);
      }
    }
  }

  private void factorRow(int position) {
    factor.extend(position);
    forward[position] = factor.forward(position, problem.products[atoms[position]], forward);
  }
}
