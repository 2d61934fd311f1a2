package io.unmix.internal.format.vector;

import java.util.List;

/**
 * Points or a polygon, with their attributes. Coordinates come in pairs of x and y.
 *
 * @param number its place in its layer, counted from 1
 * @param rings closed; holes run against the outer rings, which run clockwise
 * @param values one for each field of its layer
 */
public record Feature(int number, List<double[]> rings, double[] points, List<String> values) {
  /** Whether it has no geometry. */
  public boolean isEmpty() {
    return rings.isEmpty() && points.length == 0;
  }
}
