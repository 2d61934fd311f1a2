package io.unmix.internal.math.linalg;

import io.unmix.internal.math.vectorization.Fused;
import java.util.Arrays;

/**
 * Products with blocks of pixels that are stored one plane per band. The loops run along the
 * planes, a few at a time, which the processor prefetches well and the compiler vectorizes. Each
 * pixel's sum runs in the order of the bands, so the bits do not depend on the vector width.
 */
public final class Planes {
  /** Pixels per sweep over the directions: few enough for four bands to stay in the L1 cache. */
  private static final int STRIP = 512;

  private Planes() {}

  /** By direction, then pixel: their inner product. */
  public static double[][] project(double[][] directions, double[][] planes, int pixels) {
    return project(directions, planes, pixels, new double[0]);
  }

  /**
   * Gives the inner products by direction, then pixel, and in the same sweep adds the pixels'
   * squared norms to {@code energies}.
   */
  public static double[][] project(
      double[][] directions, double[][] planes, int pixels, double[] energies) {
    double[][] products = new double[directions.length][pixels];
    int band = 0;
    for (; band + 3 < planes.length; band += 4) {
      for (int from = 0; from < pixels; from += STRIP) {
        for (int j = 0; j < directions.length; j++) {
          addFour(directions[j], planes, band, from, Math.min(pixels, from + STRIP), products[j]);
        }
      }
      addFourSquares(planes, band, energies);
    }
    for (; band < planes.length; band++) {
      for (int j = 0; j < directions.length; j++) {
        addOne(directions[j][band], planes[band], products[j]);
      }
      addSquares(planes[band], energies);
    }
    return products;
  }

  /** Adds the first {@code count} planes, times their weights, to the sums. */
  public static void addCombination(double[] weights, double[][] planes, int count, double[] sums) {
    int i = 0;
    for (; i + 3 < count; i += 4) {
      addFour(weights, planes, i, 0, sums.length, sums);
    }
    for (; i < count; i++) {
      addOne(weights[i], planes[i], sums);
    }
  }

  private static void addOne(double weight, double[] plane, double[] sums) {
    for (int p = 0; p < sums.length; p++) {
      sums[p] = Fused.add(sums[p], weight, plane[p]);
    }
  }

  private static void addFour(
      double[] weights, double[][] planes, int band, int from, int to, double[] sums) {
    double[] x0 = planes[band];
    double[] x1 = planes[band + 1];
    double[] x2 = planes[band + 2];
    double[] x3 = planes[band + 3];
    double w0 = weights[band];
    double w1 = weights[band + 1];
    double w2 = weights[band + 2];
    double w3 = weights[band + 3];
    for (int p = from; p < to; p++) {
      double two = Fused.add(Fused.add(sums[p], w0, x0[p]), w1, x1[p]);
      sums[p] = Fused.add(Fused.add(two, w2, x2[p]), w3, x3[p]);
    }
  }

  /** The squared norm of each pixel. */
  public static double[] energies(double[][] planes, int pixels) {
    double[] energies = new double[pixels];
    project(new double[0][], planes, pixels, energies);
    return energies;
  }

  private static void addFourSquares(double[][] planes, int band, double[] sums) {
    double[] x0 = planes[band];
    double[] x1 = planes[band + 1];
    double[] x2 = planes[band + 2];
    double[] x3 = planes[band + 3];
    for (int p = 0; p < sums.length; p++) {
      double two = Fused.add(Fused.add(sums[p], x0[p], x0[p]), x1[p], x1[p]);
      sums[p] = Fused.add(Fused.add(two, x2[p], x2[p]), x3[p], x3[p]);
    }
  }

  private static void addSquares(double[] plane, double[] sums) {
    for (int p = 0; p < sums.length; p++) {
      sums[p] = Fused.add(sums[p], plane[p], plane[p]);
    }
  }

  /** Turns the first stored numbers of a plane into values. */
  public static void calibrate(double[] plane, int pixels, double gain, double offset) {
    if (gain != 1 || offset != 0) {
      for (int p = 0; p < pixels; p++) {
        plane[p] = plane[p] * gain + offset;
      }
    }
  }

  /** Sets the invalid pixels to zero. */
  public static void zero(double[][] planes, boolean[] valid) {
    int from = 0;
    for (int p = 0; p <= valid.length; p++) {
      if (p == valid.length || valid[p]) {
        for (int band = 0; from < p && band < planes.length; band++) {
          Arrays.fill(planes[band], from, p, 0);
        }
        from = p + 1;
      }
    }
  }
}
