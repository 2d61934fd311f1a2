package io.unmix.internal.method.sparse;

import java.util.Arrays;

/**
 * The LDL factorization of the support at the end of a depth-first path, and of its extension by
 * each later atom. It depends on the dictionary alone, so one copy serves a whole tile of pixels.
 */
final class SharedFactorization {
  private final int rank;

  /**
   * By support size: the upper triangle of the later atoms' Gram matrix, less their projections. It
   * is empty where no descent follows.
   */
  private final double[][][] remainders;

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
    remainders = new double[maxSize + 1][][];
    Arrays.setAll(remainders, size -> new double[size + 1 < maxSize ? rank : 0][rank]);
    multipliers = new double[maxSize][rank];
    weights = new double[maxSize + 1][rank][maxSize];
    path = new int[maxSize];
  }

  /** Starts again at the empty support of a Gram matrix. */
  void reset(double[][] gram) {
    remainders[0] = gram;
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
    remainders[1] = differences;
    path[0] = anchor;
    for (int later = anchor + 1; later < rank; later++) {
      pivots[1][later] = differences[later][later];
      weights[1][later][0] = 1;
    }
  }

  /** Prepares the children of the support whose last atom is {@code path[size]}. */
  void descend(int size) {
    int atom = path[size];
    double[] entries = remainders[size][atom];
    double[][] next = remainders[size + 1];
    double inverse = 1 / pivots[size][atom];
    double[] own = weights[size][atom];
    for (int later = atom + 1; later < rank; later++) {
      double multiplier = entries[later] * inverse;
      pivots[size + 1][later] = pivots[size][later] - multiplier * entries[later];
      multipliers[size][later] = multiplier;
      for (int j = later + 1; j < next.length; j++) {
        next[later][j] = remainders[size][later][j] - multiplier * entries[j];
      }
      double[] before = weights[size][later];
      double[] after = weights[size + 1][later];
      for (int i = 0; i < size; i++) {
        after[i] = before[i] - multiplier * own[i];
      }
      after[size] = multiplier;
    }
  }
}
