package io.unmix.internal.scene;

import java.io.Serializable;
import java.util.Map;

/**
 * Where an image lies on the ground, in the terms of the file that it came from, so that a result
 * in the same format loses nothing.
 *
 * @param enviFields ENVI header fields, such as {@code map info}, with their values as written
 * @param tiffFields GeoTIFF fields by tag: a {@code double[]}, an {@code int[]} or a string
 */
public record Georeference(Map<String, String> enviFields, Map<Integer, Serializable> tiffFields)
    implements Serializable {
  /** The image is not georeferenced. */
  public static final Georeference NONE = new Georeference(Map.of(), Map.of());

  /** Whether there is any. */
  public boolean known() {
    return !enviFields.isEmpty() || !tiffFields.isEmpty();
  }
}
