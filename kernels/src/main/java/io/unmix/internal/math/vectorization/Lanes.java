package io.unmix.internal.math.vectorization;

/**
 * Loops in which every lane holds one pixel.
 *
 * <p>Both implementations reach each number by the same operations in the same order, and both fuse
 * the same multiplications with additions, so their results agree to the bit at any vector width.
 */
public interface Lanes extends BandLanes {

  /** Bits per vector; 0 for the plain implementation. */
  int vectorBits();

  /** The loops of clustering, of the same kind. */
  ClusterLanes clusters();

  /** The loops of a kernel regression, of the same kind. */
  KernelLanes kernels();

  /**
   * Adds one atom to the support of {@code size} atoms that the tile holds, and records it under
   * {@code id} in each lane where none of its coefficients is negative and its gain is the best
   * yet.
   *
   * @param weights the coefficients of the new atom's projection on the support
   * @param inversePivot one over the squared distance of the new atom from that projection
   * @return whether any lane recorded it
   */
  boolean extend(
      SupportTile tile, int size, int atom, double[] weights, double inversePivot, double id);

  /**
   * Does what {@link #extend} and {@link #eliminate} would for the three supports that add the last
   * two atoms: the first, both, and the second, under {@code id} and the next two ids. Most
   * supports are such, and none is extended further, so only the gain of both stays in the tile.
   *
   * @return whether any lane recorded one
   */
  boolean extendByLast(SupportTile tile, int size, LastAtoms last, double id);

  /**
   * Derives the residual products for {@code size + 1} atoms from those for {@code size}, for the
   * atoms after the newly added {@code atom}, given their multipliers in the LDL factorization.
   */
  void eliminate(SupportTile tile, int size, int atom, double[] multipliers);

  /**
   * The largest size from {@code least} to {@code most} at which some lane has recorded no support,
   * of that size or a smaller one, with the gain of the last support of {@code boundSize} atoms; or
   * 0.
   */
  int openSize(SupportTile tile, int least, int most, int boundSize);

  /**
   * Fits some spectra by least squares, and records the model under {@code id} in each lane where
   * its fractions are within the tile's bounds and its gain is the best yet.
   *
   * @param inverse of their Gram matrix, row by row
   * @return whether any lane recorded it
   */
  boolean fitModel(ModelTile tile, int[] spectra, double[] inverse, double id);

  /**
   * Multiplies some columns of a small matrix by their weights and adds them up, in their order.
   * Here the lanes hold the rows, whose number is that of {@code out} and a multiple of {@link
   * #PARTS}.
   *
   * @param columns one bit for each that counts
   */
  void combine(double[] matrix, int columns, double[] weights, double[] out);

  /**
   * One step of pivoting: adds some columns of a small matrix, times their weights, to the weights
   * themselves, and finds the rows in which the result exceeds a bound. Rows beyond the matrix's
   * own come out arbitrary.
   *
   * @param matrix a column of scales for the bound, then only the columns that count, then room to
   *     read the last as if it were as long as {@code out}
   * @param rows the length of a column, at most {@code 2 * PARTS}
   * @param columns one bit for each that counts
   * @param weights as long as {@code out}
   * @return one bit for each row
   */
  int exceeding(
      double[] matrix, int rows, int columns, double[] weights, double bound, double[] out);

  /**
   * Sets each row of a tile to 1 where that row of the values is positive, and to 0 elsewhere.
   *
   * @param changes takes, for each pixel, the number of its marks that differ from before
   */
  void markPositive(double[][] values, double[] marks, double[] changes);

  /**
   * Solves one positive definite system for each pixel of a tile, by an LDL factorization.
   *
   * @param lower the entries of the lower triangle, row by row; they are overwritten
   * @param shift is added to the diagonal
   * @param tile holds the right-hand sides, and takes the solutions
   */
  void solveDefinite(double[][] lower, double shift, double[] tile);
}
