package io.unmix.internal.math.vectorization;

/** The steps between the matrix products of a kernel regression, on a tile of pixels. */
public interface KernelLanes {
  /** Replaces the first values of a tile by {@code sqrt(max(value, 0) + floor)}. */
  void roots(double[] tile, int count, double floor);

  /**
   * Fills a tile's first rows with the Matérn kernel {@code (1 + d) exp(-d)}, to 1e-11.
   *
   * @param squares one row of squared distances for each, which rounding may have made negative
   * @param least takes each pixel's least distance
   */
  void matern(double[][] squares, double[] tile, double[] least);

  /** Moves each pixel's column to the nearest point that is not negative and adds up to one. */
  void toSimplex(double[][] scores);
}
