package io.unmix.internal.format.vector;

import java.util.List;
import java.util.Map;

/**
 * Points or a polygon, with their attributes. Coordinates come in pairs of x and y.
 *
 * @param number its place in its layer, counted from 1
 * @param rings closed; holes run against the outer rings, which run clockwise
 * @param values by field, without the empty ones
 * @param defect why it is neither, or empty. If it has one, its only ring is the diagonal of its
 *     box
 */
public record Feature(
    int number, List<double[]> rings, double[] points, Map<String, String> values, String defect) {
  /** Whether it has no geometry. */
  public boolean isEmpty() {
    return rings.isEmpty() && points.length == 0;
  }
}
