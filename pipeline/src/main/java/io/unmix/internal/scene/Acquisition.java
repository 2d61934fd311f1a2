package io.unmix.internal.scene;

import java.io.Serializable;
import java.util.Optional;
import java.util.regex.Pattern;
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

  private static final Pattern DATE =
      Pattern.compile(
          "(?<!\\d)(19[7-9]\\d|20\\d\\d)([-_]?)(0[1-9]|1[0-2])\\2(0[1-9]|[12]\\d|3[01])(?!\\d)");

  /**
   * The date that an image's file states, or else the first in its name, as in 2021-06-30 or
   * 20210630.
   */
  public static Optional<String> dateOf(ImageInfo image) {
    return Optional.of(image.acquisition().date)
        .filter(stated -> !stated.isEmpty())
        .or(
            () ->
                Optional.of(dateIn(image.file().name()))
                    .filter(found -> !found.isEmpty() && image.acquisition().step == 0));
  }

  /** The first date in a text, or empty. */
  public static String dateIn(String text) {
    return DATE.matcher(text)
        .results()
        .findFirst()
        .map(day -> day.group(1) + "-" + day.group(3) + "-" + day.group(4))
        .orElse("");
  }
}
