package io.unmix.internal.scene;

import io.unmix.internal.math.linalg.NarrowPlanes;

/** The stored numbers of a region of an image, converted only when they are asked for. */
public interface Window {
  /** Converts one band of consecutive pixels of a region that is {@code samples} wide. */
  void decode(int samples, int band, int firstPixel, int count, double[] out, int to);

  /**
   * Copies those numbers unconverted, which a window can if its image {@link Raster#keepsType keeps
   * its type}.
   */
  default void copy(
      int samples, int band, int firstPixel, int count, NarrowPlanes out, int plane, int to) {
    throw new UnsupportedOperationException("this window computes its numbers");
  }

  /** The most pixels that are best taken from one band before the next. */
  default int strip() {
    return Integer.MAX_VALUE;
  }
}
