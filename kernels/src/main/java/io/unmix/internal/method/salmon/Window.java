package io.unmix.internal.method.salmon;

import java.io.Serializable;

/**
 * A stretch of the greedy order. Its moves are ranked by a key that rises along that order: the
 * negated slope, or the pixel's index once all of them have one slope.
 *
 * @param slopeBits the slope that all moves share, or -1 if the key is the slope
 * @param low the least key
 * @param high the greatest key
 */
record Window(long slopeBits, long low, long high) implements Serializable {
  /** Every move. */
  static final Window ALL = new Window(-1, 0, Long.MAX_VALUE);

  /** The key of the hull's last step, or -1 if the step lies outside. */
  long key(Hull hull, long pixel) {
    if (slopeBits >= 0 && hull.slopeBits != slopeBits) {
      return -1;
    }
    long key = slopeBits >= 0 ? pixel : Long.MAX_VALUE - hull.slopeBits;
    return key >= low && key <= high ? key : -1;
  }

  /** The part with the given keys. */
  Window narrow(long newLow, long newHigh) {
    return slopeBits < 0 && newLow == newHigh
        ? new Window(Long.MAX_VALUE - newLow, 0, Integer.MAX_VALUE * 1024L)
        : new Window(slopeBits, newLow, newHigh);
  }

  /** Whether it holds the moves of one pixel only. */
  boolean indivisible() {
    return slopeBits >= 0 && low == high;
  }
}
