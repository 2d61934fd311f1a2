package io.unmix.internal.format.vector;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Points or a polygon, with their attributes. Coordinates come in pairs of x and y.
 *
 * @param number its place in its layer, counted from 1
 * @param rings closed; holes run against the outer rings, which run clockwise
 * @param values by field, without the empty ones
 * @param defect why it is neither, or empty. If it has one, its only ring is the box around it
 */
public record Feature(
    int number, List<double[]> rings, double[] points, Map<String, String> values, String defect) {
  /** Whether it has no geometry. */
  public boolean isEmpty() {
    return rings.isEmpty() && points.length == 0;
  }

  /** What makes its geometry unusable, with the remedy. It takes a pass over the vertices. */
  public Optional<String> flaw() {
    if (!defect.isEmpty()) {
      return Optional.of(defect);
    }
    return rings.stream().anyMatch(Rings::crossesItself)
        ? Optional.of(
            "crosses itself, so its inside is not defined. Repair it with ogr2ogr -makevalid")
        : Optional.empty();
  }
}
