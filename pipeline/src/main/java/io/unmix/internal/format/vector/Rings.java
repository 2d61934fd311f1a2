package io.unmix.internal.format.vector;

import java.util.Arrays;

/** The direction and the soundness of closed rings, whose coordinates come in pairs of x and y. */
public final class Rings {
  /** A ring that crosses itself passes if the loops that it makes hold less of its area. */
  private static final double SLIVER = 0.005;

  /** A ring is cut into at most so many slabs, which hold equally many of its vertices. */
  private static final int SLABS = 32;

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

  /**
   * Whether the ring runs around more than a sliver of its inside twice, or the other way. That is
   * measured along a fixed number of lines, since the crossings themselves can be as many as the
   * square of the vertices.
   */
  static boolean crossesItself(double[] ring) {
    double[] heights = new double[ring.length / 2];
    Arrays.setAll(heights, i -> ring[2 * i + 1]);
    Arrays.sort(heights);
    int slabs = Math.min(SLABS, heights.length - 1);
    int lines = Math.max(4, SLABS / slabs);
    double[][] crossings = new double[2][heights.length];
    double[] areas = new double[3];
    for (int slab = 0; slab < slabs; slab++) {
      double low = heights[slab * (heights.length - 1) / slabs];
      double step = (heights[(slab + 1) * (heights.length - 1) / slabs] - low) / lines;
      for (int line = 0; line < lines && step > 0; line++) {
        addLine(ring, low + (line + 0.5) * step, step, crossings, areas);
      }
    }
    double all = areas[0] + areas[1] + areas[2];
    return all - Math.max(areas[0], areas[2]) > SLIVER * all;
  }

  /**
   * Adds a line's share of the areas that the ring runs around once one way, more often, and once
   * the other way.
   *
   * @param crossings room for those of the rising edges, and of the falling ones
   */
  private static void addLine(
      double[] ring, double y, double width, double[][] crossings, double[] areas) {
    int[] counts = new int[2];
    for (int at = 2; at < ring.length; at += 2) {
      if (ring[at - 1] <= y != ring[at + 1] <= y) {
        int side = ring[at - 1] <= y ? 0 : 1;
        double along = (y - ring[at - 1]) / (ring[at + 1] - ring[at - 1]);
        crossings[side][counts[side]++] = ring[at - 2] + along * (ring[at] - ring[at - 2]);
      }
    }
    Arrays.sort(crossings[0], 0, counts[0]);
    Arrays.sort(crossings[1], 0, counts[1]);
    int rising = 0;
    int falling = 0;
    double last = 0;
    while (rising < counts[0] || falling < counts[1]) {
      int winding = rising - falling;
      double x =
          falling == counts[1]
                  || (rising < counts[0] && crossings[0][rising] < crossings[1][falling])
              ? crossings[0][rising++]
              : crossings[1][falling++];
      if (winding != 0) {
        areas[Math.abs(winding) == 1 ? 1 + winding : 1] += width * (x - last);
      }
      last = x;
    }
  }
}
