package io.unmix.internal.nnls;

import java.util.Arrays;

/**
 * The solutions for a block of pixels.
 *
 * @param values by pixel, then material
 * @param errors the squared norm of each pixel's residual
 */
public record Abundances(int rank, double[] values, double[] errors) {
  /** All zero, to be filled. */
  public static Abundances zero(int rank, int pixels) {
    return new Abundances(rank, new double[rank * pixels], new double[pixels]);
  }

  /** A copy of one pixel's abundances. */
  public double[] pixel(int pixel) {
    return Arrays.copyOfRange(values, pixel * rank, (pixel + 1) * rank);
  }

  /** The squared norm of the whole block's residual. */
  public double totalError() {
    return Arrays.stream(errors).sum();
  }
}
