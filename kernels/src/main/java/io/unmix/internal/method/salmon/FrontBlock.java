package io.unmix.internal.method.salmon;

/**
 * The errors of consecutive pixels' fronts.
 *
 * @param firstPixel the index of the first of them in the image
 * @param errors by size, then pixel; never rising with size; infinite where no solution exists
 * @param errorCap 0 for the selection as published. Otherwise each pixel's gains count in units of
 *     its own least error, or of this if it is smaller, and no pixel gives up its last material
 */
public record FrontBlock(long firstPixel, double[][] errors, double errorCap) {
  /** Keeps the unit of a pixel that is fitted exactly above zero. */
  private static final double LEAST_UNIT = 1e-9;

  /** Fronts that all count alike. */
  public FrontBlock(long firstPixel, double[][] errors) {
    this(firstPixel, errors, 0);
  }

  int pixels() {
    return errors[0].length;
  }

  /** The squared error in which a pixel's gains are counted. */
  public double unit(int pixel) {
    return unit(errorCap, errors[errors.length - 1][pixel]);
  }

  static double unit(double cap, double floor) {
    return cap == 0 ? 1 : floor > cap ? cap : floor > LEAST_UNIT * cap ? floor : LEAST_UNIT * cap;
  }

  /** The smallest size at which a pixel's error plus a price for each material is least. */
  public int cheapest(int pixel, double price) {
    int best = errors.length - 1;
    double error = errors[best][pixel];
    for (int size = best - 1, least = leastSize(pixel); size >= least; size--) {
      if (errors[size][pixel] - error <= price * (best - size)) {
        best = size;
        error = errors[size][pixel];
      }
    }
    return best;
  }

  double cappedError(int pixel) {
    return Math.min(errorCap, errors[errors.length - 1][pixel]);
  }

  /** The fewest materials that a pixel may be left with. */
  public int leastSize(int pixel) {
    boolean keepsOne = errorCap > 0 && errors.length > 1 && errors[1][pixel] < errors[0][pixel];
    return keepsOne || errors[0][pixel] == Double.POSITIVE_INFINITY ? 1 : 0;
  }
}
