package io.unmix.internal.scene;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where an image lies on the ground, in the terms of the file that it came from, so that a result
 * in the same format loses nothing.
 *
 * @param enviFields ENVI header fields, such as {@code map info}, with their values as written
 * @param tiffFields GeoTIFF fields by tag: a {@code double[]}, an {@code int[]} or a string
 * @param turn how the stored array was turned to give the image
 * @param lookup an image on a map whose two bands hold the sample and the line, counted from 1, of
 *     the pixel that belongs at each place; 0 or no-data where none does
 */
public record Georeference(
    Map<String, String> enviFields,
    Map<Integer, Serializable> tiffFields,
    Turn turn,
    @Nullable Raster lookup)
    implements Serializable {
  /** The image is not georeferenced. */
  public static final Georeference NONE = new Georeference(Map.of(), Map.of());

  /**
   * How an image differs from the array that a script would load from its file.
   *
   * @param transposed whether the array has its samples before its lines
   * @param flipped whether it has its last line first
   */
  public record Turn(boolean transposed, boolean flipped) implements Serializable {
    /** The image is the array as it is stored. */
    public static final Turn NONE = new Turn(false, false);
  }

  /** That of an image that is read as it is stored. */
  public Georeference(Map<String, String> enviFields, Map<Integer, Serializable> tiffFields) {
    this(enviFields, tiffFields, Turn.NONE, null);
  }

  /** Whether the image itself has any. */
  public boolean known() {
    return !enviFields.isEmpty() || !tiffFields.isEmpty();
  }

  /** This georeference for an image that was turned. */
  public Georeference turned(Turn other) {
    return new Georeference(enviFields, tiffFields, other, lookup);
  }

  /** This georeference with another lookup table, or with none. */
  public Georeference through(@Nullable Raster other) {
    return new Georeference(enviFields, tiffFields, turn, other);
  }
}
