package io.unmix.internal.method.nnls;

import java.util.Arrays;

/** The Cholesky factor of the Gram matrix on a support that changes one atom at a time. */
public final class Cholesky {
  /**
   * The floor under a squared pivot. An atom that depends on the support then gets a huge step
   * along the null direction, which ends where it has replaced another atom.
   */
  private static final double MIN_PIVOT = 1e-15;

  /** Up to this size a removal computes rows anew, which lets no rounding error build up. */
  private static final int SMALL = 32;

  private static final double[] UNSET = {};

  private final PixelProblem problem;
  private final int[] atoms;

  /** The diagonal is stored inverted. */
  private final double[][] rows;

  /** Follows the support that the caller keeps in {@code atoms}. */
  public Cholesky(PixelProblem problem, int[] atoms) {
    this.problem = problem;
    this.atoms = atoms;
    rows = new double[atoms.length][];
    Arrays.fill(rows, UNSET);
  }

  /** Computes the row of the atom at a position; returns its squared distance from those before. */
  public double extend(int position) {
    if (rows[position].length == 0) {
      rows[position] = new double[position + 1];
    }
    double[] row = rows[position];
    double[] gram = problem.gramRow(atoms[position]);
    double pivot = gram[atoms[position]];
    for (int i = 0; i < position; i++) {
      row[i] = forward(i, gram[atoms[i]], row);
      pivot -= row[i] * row[i];
    }
    row[position] = 1 / Math.sqrt(pivot > MIN_PIVOT ? pivot : MIN_PIVOT);
    return pivot;
  }

  /** Follows the removal of the atom at a position, which has left {@code size} of them. */
  public void remove(int position, int size) {
    if (size > SMALL) {
      rotate(position, size);
    } else {
      for (int i = position; i < size; i++) {
        extend(i);
      }
    }
  }

  /** Moves each later row up, and turns its last entry into the one before by Givens rotations. */
  private void rotate(int position, int size) {
    double[] cosines = new double[size];
    double[] sines = new double[size];
    for (int i = position; i < size; i++) {
      double[] old = rows[i + 1];
      double[] row = rows[i];
      System.arraycopy(old, 0, row, 0, position);
      double carried = old[position];
      for (int j = position; j < i; j++) {
        row[j] = cosines[j] * carried + sines[j] * old[j + 1];
        carried = cosines[j] * old[j + 1] - sines[j] * carried;
      }
      double last = 1 / old[i + 1];
      row[i] = 1 / Math.sqrt(carried * carried + last * last);
      cosines[i] = carried * row[i];
      sines[i] = last * row[i];
    }
  }

  /** One entry of {@code L^-1 c}, from that of {@code c} and the entries before it. */
  public double forward(int position, double value, double[] before) {
    double[] row = rows[position];
    for (int j = 0; j < position; j++) {
      value -= row[j] * before[j];
    }
    return value * row[position];
  }

  /** Multiplies the first {@code size} values by {@code L^-T}, in place. */
  public void back(double[] values, int size) {
    for (int i = size - 1; i >= 0; i--) {
      double[] row = rows[i];
      double value = values[i] * row[i];
      values[i] = value;
      for (int j = 0; j < i; j++) {
        values[j] -= row[j] * value;
      }
    }
  }
}
