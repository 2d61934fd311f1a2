package io.unmix.internal.format.array;

import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.scene.Window;

/** A window whose numbers are those of other windows, in other places. */
interface Rearranged extends Window {
  /**
   * Takes consecutive pixels of one band of a window, which are so many places after the first that
   * was asked for.
   */
  interface Run {
    void take(Window source, int band, int firstPixel, int count, int skipped);
  }

  /** Tells where consecutive pixels of one band are. */
  void locate(int samples, int band, int firstPixel, int count, Run run);

  @Override
  default void decode(int samples, int band, int firstPixel, int count, double[] out, int to) {
    locate(
        samples,
        band,
        firstPixel,
        count,
        (source, own, first, length, skipped) ->
            source.decode(samples, own, first, length, out, to + skipped));
  }

  @Override
  default void copy(
      int samples, int band, int firstPixel, int count, NarrowPlanes out, int plane, int to) {
    locate(
        samples,
        band,
        firstPixel,
        count,
        (source, own, first, length, skipped) ->
            source.copy(samples, own, first, length, out, plane, to + skipped));
  }
}
