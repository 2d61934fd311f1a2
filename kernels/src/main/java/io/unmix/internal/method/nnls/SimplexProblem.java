package io.unmix.internal.method.nnls;

import java.util.Arrays;

/**
 * Nonnegative abundances that add up to one, restated exactly as NNLS.
 *
 * <p>On the simplex the residual is {@code Dx} with {@code d_j = a_j - b}. For any {@code s > 0},
 * the minimizer {@code u >= 0} of {@code |Du|^2 + s (1 - sum u)^2} is a multiple of the best {@code
 * x}, over any support, and the minimum is {@code s e / (s + e)} where {@code e = |Dx|^2}. Unlike
 * the usual heavily weighted row of ones, this involves no approximation. The Gram matrix depends
 * on the pixel, so its rows are computed when they are first needed.
 */
final class SimplexProblem extends PixelProblem {
  private static final double[] UNSET = {};

  private final double[] endmemberProducts;
  private final double[] inverseLengths;
  private final double[][] rows;
  private final double[] diagonal;
  private final boolean[] current;
  private double pixelEnergy;

  SimplexProblem(Dictionary dictionary) {
    super(dictionary);
    endmemberProducts = new double[rank()];
    inverseLengths = new double[rank()];
    diagonal = dictionary.products().diagonal();
    current = new boolean[rank()];
    rows = new double[rank()][];
    Arrays.fill(rows, UNSET);
  }

  @Override
  public void load(Correlations block, int pixel) {
    pixelEnergy = block.energies()[pixel];
    // s is at least the e of any best solution, which keeps the way back to e well conditioned, and
    // no larger than that needs, since rounding errors grow with it.
    double nearest = Double.POSITIVE_INFINITY;
    for (int j = 0; j < rank(); j++) {
      endmemberProducts[j] = dictionary.norms()[j] * block.products()[j][pixel];
      nearest = Math.min(nearest, differenceProduct(j, j, diagonal));
    }
    energy = Math.max(pixelEnergy, nearest);
    if (energy == 0) {
      energy = 1;
    }
    for (int j = 0; j < rank(); j++) {
      inverseLengths[j] = 1 / Math.sqrt(differenceProduct(j, j, diagonal) + energy);
      products[j] = energy * inverseLengths[j];
    }
    Arrays.fill(current, false);
    if (rank() > Gram.SMALL) {
      // Reusing the arrays would leave each task with a whole matrix.
      Arrays.fill(rows, UNSET);
    }
  }

  private double differenceProduct(int i, int j, double[] gram) {
    double[] norms = dictionary.norms();
    return norms[i] * norms[j] * gram[j]
        - (endmemberProducts[i] + endmemberProducts[j])
        + pixelEnergy;
  }

  @Override
  public double[] gramRow(int atom) {
    if (!current[atom]) {
      if (rows[atom].length == 0) {
        rows[atom] = new double[rank()];
      }
      double[] gram = dictionary.products().row(atom);
      for (int j = 0; j < rank(); j++) {
        rows[atom][j] =
            (differenceProduct(atom, j, gram) + energy)
                * (inverseLengths[atom] * inverseLengths[j]);
      }
      current[atom] = true;
    }
    return rows[atom];
  }

  @Override
  public double error(double objective) {
    return objective >= energy
        ? Double.POSITIVE_INFINITY
        : Math.max(0, energy * (objective / (energy - objective)));
  }

  @Override
  void abundances(int[] atoms, double[] values, int size, double[] out, int offset) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += values[i] * inverseLengths[atoms[i]];
    }
    for (int i = 0; i < size; i++) {
      out[offset + atoms[i]] = values[i] * inverseLengths[atoms[i]] / sum;
    }
  }
}
