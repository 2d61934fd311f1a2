package io.unmix.internal.stage.abundance;

import java.io.Serializable;

/**
 * How the squared errors of single pixels are spread.
 *
 * @param pixels those that are not fitted exactly
 * @param logarithms the sum of their errors' logarithms
 */
public record Misfit(long pixels, double logarithms) implements Serializable {
  public static final Misfit NONE = new Misfit(0, 0);

  private static final long SIGNIFICAND = (1L << 52) - 1;
  private static final long ONE = Double.doubleToRawLongBits(1);

  /** Measures some errors. Those of invalid pixels are zero. */
  static Misfit of(double[] errors) {
    long pixels = 0;
    long exponents = 0;
    double logarithms = 0;
    double product = 1;
    // One logarithm serves the significands of many errors.
    for (double error : errors) {
      if (error >= Double.MIN_NORMAL) {
        pixels++;
        exponents += Math.getExponent(error);
        product *= Double.longBitsToDouble((Double.doubleToRawLongBits(error) & SIGNIFICAND) | ONE);
      }
      if (product > 1e300) {
        logarithms += Math.log(product);
        product = 1;
      }
    }
    return new Misfit(pixels, logarithms + Math.log(product) + (double) exponents * Math.log(2));
  }

  Misfit plus(Misfit other) {
    return new Misfit(pixels + other.pixels, logarithms + other.logarithms);
  }

  /** The geometric mean, which a few pixels cannot move however large their errors are. */
  public double usual() {
    return Math.exp(logarithms / (double) Math.max(1, pixels));
  }
}
