package io.unmix.internal.method.salmon;

/**
 * Steps along the lower convex hull of one pixel's front. These steps, in the order of their slopes
 * over all pixels, are the moves of Salmon's greedy selection.
 */
final class Hull {
  private double[][] errors = {};
  private int pixel;
  private double unit;

  /** The size before the last step. */
  int from;

  /** The size after the last step. */
  int size;

  /** The last step's fall in error per nonzero, as bits, which are ordered as the slopes are. */
  long slopeBits;

  /** Stands at the smallest size for which the pixel has a solution. */
  void start(FrontBlock block, int pixelInBlock) {
    errors = block.errors();
    pixel = pixelInBlock;
    size = block.leastSize(pixel);
    unit = block.unit(pixel);
    slopeBits = Long.MAX_VALUE;
  }

  /** Takes the next step, if any lowers the error. */
  boolean advance() {
    double here = error();
    double floor = errors[errors.length - 1][pixel];
    double steepest = 0;
    int next = size;
    // No later point is steeper than one that reaches the floor.
    for (int k = size + 1; k < errors.length && here - floor > steepest * (k - size); k++) {
      double slope = (here - errors[k][pixel]) / (k - size);
      if (slope > steepest) {
        steepest = slope;
        next = k;
      }
    }
    if (next == size) {
      return false;
    }
    from = size;
    size = next;
    // Rounding must not let a step come before the one that leads to it.
    slopeBits = Math.min(slopeBits, Double.doubleToRawLongBits(steepest / unit));
    return true;
  }

  /** The error at the current size. */
  double error() {
    return errors[size][pixel];
  }

  /** The last step's fall in error. */
  double gain() {
    return errors[from][pixel] - error();
  }
}
