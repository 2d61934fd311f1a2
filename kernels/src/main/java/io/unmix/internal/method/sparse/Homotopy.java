package io.unmix.internal.method.sparse;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Cholesky;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;

/**
 * The path of the l1-penalized problem as the penalty falls to zero (Nadisic's thesis, Algorithm
 * 4.1). The penalty is on unit-norm atoms, so it does not favour bright endmembers. Between two
 * break points the solution is linear in the penalty. Each support on the path is debiased by NNLS
 * and offered to the front. It proves nothing, and often does better than {@link Nnomp} at a few
 * times the cost.
 */
public final class Homotopy extends PixelSearch {
  /** An atom this close to the span of the support, in squared distance, cannot enter. */
  private static final double DEPENDENT = 1e-13;

  private final int[] atoms;
  private final Cholesky factor;
  private final boolean[] barred;

  /** On the support, the solution is {@code fit - penalty * shrink}. */
  private final double[] fit;

  private final double[] shrink;

  /** An atom's slope is {@code slopes - penalty * prices}; it enters where that reaches zero. */
  private final double[] slopes;

  private final double[] prices;
  private int size;

  /** Creates a solver for one thread. */
  public Homotopy(Dictionary dictionary, SizeRange sizes) {
    super(dictionary, sizes);
    int rank = dictionary.rank();

    atoms = new int[rank];
    factor = new Cholesky(problem, atoms);
    barred = new boolean[rank];
    fit = new double[rank];
    shrink = new double[rank];
    slopes = new double[rank];
    prices = new double[rank];
  }

  @Override
  boolean search() {
    size = 0;
    Arrays.fill(barred, false);
    int last = -1;
    for (int step = nnls.stepLimit(); step > 0 && size <= farthestSize(); step--) {
      linearize();
      last = passBreakPoint(last);
      if (last < 0) {
        break;
      }
      nnls.solveOn(atoms, size);
      offer();
    }
    offerWithoutDust();
    return false;
  }

  private void linearize() {
    for (int i = 0; i < size; i++) {
      fit[i] = factor.forward(i, problem.product(atoms[i]), fit);
      shrink[i] = factor.forward(i, 1, shrink);
    }
    factor.back(fit, size);
    factor.back(shrink, size);
    Arrays.setAll(slopes, problem::product);
    Arrays.fill(prices, 1);
    for (int i = 0; i < size; i++) {
      Spectra.addScaled(slopes, -fit[i], problem.gramRow(atoms[i]));
      Spectra.addScaled(prices, -shrink[i], problem.gramRow(atoms[i]));
    }
  }

  /**
   * Lets the next atom enter or leave, but not the last one again; returns it, or -1 at the end.
   */
  private int passBreakPoint(int last) {
    double flat = 1e-12 * Math.sqrt(problem.energy());
    double penalty = 0;
    int entering = -1;
    for (int j = 0; j < slopes.length; j++) {
      if (slopes[j] > flat
          && prices[j] > 0
          && slopes[j] > penalty * prices[j]
          && !barred[j]
          && j != last) {
        penalty = slopes[j] / prices[j];
        entering = j;
      }
    }
    int leaving = -1;
    for (int i = 0; i < size; i++) {
      if (shrink[i] < 0 && fit[i] / shrink[i] > penalty && atoms[i] != last) {
        penalty = fit[i] / shrink[i];
        leaving = i;
      }
    }
    if (leaving >= 0) {
      int atom = atoms[leaving];
      barred[atom] = false;
      System.arraycopy(atoms, leaving + 1, atoms, leaving, --size - leaving);
      factor.remove(leaving, size);
      return atom;
    }
    if (entering >= 0) {
      barred[entering] = true;
      atoms[size] = entering;
      size += factor.extend(size) > DEPENDENT ? 1 : 0;
    }
    return entering;
  }
}
