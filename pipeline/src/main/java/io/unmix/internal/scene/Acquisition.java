package io.unmix.internal.scene;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a product says about an image besides its bands.
 *
 * @param date in ISO 8601, perhaps with the time; empty if it is not known
 * @param step its place in a file's series of images, counted from 1; 0 if there is no series
 * @param quality the product's own layer of flags for clouds and the like
 */
public record Acquisition(String date, int step, @Nullable Raster quality) implements Serializable {
  /** Nothing is said. */
  public static final Acquisition NONE = new Acquisition("", 0, null);
}
