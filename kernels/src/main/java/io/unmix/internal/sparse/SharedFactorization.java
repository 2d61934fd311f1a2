package io.unmix.internal.sparse;

import java.util.Arrays;

/**
 * The LDL factorization of the support at the end of a depth-first path, and of its extension by
 * each later atom. It depends on the dictionary alone, so one copy serves a whole tile of pixels.
 */
final class SharedFactorization {
  private final int rank;
  private double[][] gram = {};

  /** By support size, then atom: the atom's squared distance from the span of the support. */
  final double[][] pivots;

  /** By position in the support, then later atom: that atom's entry in the unit triangle. */
  final double[][] multipliers;

  /** By support size, then atom: the coefficients of the atom's projection on the support. */
  final double[][][] weights;

  /** The atoms of the support. */
  final int[] path;

  SharedFactorization(int rank, int maxSize) {
    this.rank = rank;
    pivots = new double[maxSize + 1][rank];
    multipliers = new double[maxSize][rank];
    weights = new double[maxSize + 1][rank][maxSize];
    path = new int[maxSize];
  }

  /** Starts again at the empty support of a Gram matrix. */
  void reset(double[][] newGram) {
    gram = newGram;
    for (int j = 0; j < rank; j++) {
      pivots[0][j] = gram[j][j];
    }
  }

  /**
   * Starts again at a support of one atom whose coefficient is one less the sum of all others.
   *
   * @param differences the Gram matrix of the later endmembers' differences from that one
   */
  void resetAnchored(int anchor, double[][] differences) {
    gram = differences;
    path[0] = anchor;
    Arrays.fill(multipliers[0], 0);
    for (int later = anchor + 1; later < rank; later++) {
      pivots[1][later] = gram[later][later];
      weights[1][later][0] = 1;
    }
  }

  /** Prepares the children of the support whose last atom is {@code path[size]}. */
  void descend(int size) {
    int atom = path[size];
    double[] entries = multipliers[size];
    System.arraycopy(gram[atom], atom + 1, entries, atom + 1, rank - atom - 1);
    for (int i = 0; i < size; i++) {
      double[] earlier = multipliers[i];
      double scale = earlier[atom] * pivots[i][path[i]];
      for (int later = atom + 1; later < rank; later++) {
        entries[later] -= scale * earlier[later];
      }
    }
    double inverse = 1 / pivots[size][atom];
    double[] own = weights[size][atom];
    for (int later = atom + 1; later < rank; later++) {
      double multiplier = entries[later] * inverse;
      pivots[size + 1][later] = pivots[size][later] - multiplier * entries[later];
      entries[later] = multiplier;
      double[] before = weights[size][later];
      double[] after = weights[size + 1][later];
      for (int i = 0; i < size; i++) {
        after[i] = before[i] - multiplier * own[i];
      }
      after[size] = multiplier;
    }
  }
}
