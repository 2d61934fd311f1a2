package io.unmix.internal.format.vector;

import java.util.Arrays;

/** The direction of closed rings, whose coordinates come in pairs of x and y. */
public final class Rings {
  private Rings() {}

  /** The area, which is positive if the ring runs clockwise. */
  public static double area(double[] ring) {
    double twice = 0;
    for (int at = 2; at + 2 < ring.length; at += 2) {
      twice += (ring[at] - ring[0]) * (ring[at - 1] - ring[at + 3]);
    }
    return twice / 2;
  }

  /** Makes it run the other way. */
  public static void reverse(double[] ring) {
    double[] before = ring.clone();
    Arrays.setAll(ring, i -> before[before.length - 2 - i + 2 * (i % 2)]);
  }
}
