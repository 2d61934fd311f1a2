package io.unmix.internal.scene;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a product says about an image besides its bands.
 *
 * @param date in ISO 8601, perhaps with the time; empty if it is not known
 * @param step its place in a file's series of images, counted from 1; 0 if there is no series
 * @param quality the product's own layer of flags for clouds and the like
 */
public record Acquisition(String date, int step, @Nullable Raster quality, Origin origin)
    implements Serializable {
  /** That of an image without a date, a series or a quality layer. */
  public static final Acquisition NONE = new Acquisition("", 0, null);

  /** A time of day may follow at once. */
  private static final Pattern DATE =
      Pattern.compile(
          "(?<!\\d)(19[7-9]\\d|20\\d\\d)([-_.]?)(0[1-9]|1[0-2])\\2(0[1-9]|[12]\\d|3[01])(?:(?:[01]\\d|2[0-3])(?:[0-5]\\d){1,2})?(?!\\d)");

  /** As MODIS, VIIRS and AppEEARS have it, or with a time as HLS has. */
  private static final Pattern DAY_OF_YEAR =
      Pattern.compile(
          "(?:(?<=\\.A|doy)|(?<!\\d)(?=\\d{7}T\\d{6}))(20\\d\\d)([0-3]\\d\\d)(?:\\d{6})?(?!\\d)");

  /** Of an unknown origin. */
  public Acquisition(String date, int step, @Nullable Raster quality) {
    this(date, step, quality, Origin.NONE);
  }

  /**
   * The date that an image's file states, or else the one in its name, as in 2021-06-30 or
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

  /** The earliest date in a text, since any other is that of its processing; or empty. */
  public static String dateIn(String text) {
    return Stream.concat(
            DATE.matcher(text).results().map(day -> day.group(1) + day.group(3) + day.group(4)),
            DAY_OF_YEAR.matcher(text).results().map(day -> day.group(1) + "-" + day.group(2)))
        .flatMap(Acquisition::parsed)
        .min(Comparator.naturalOrder())
        .map(LocalDate::toString)
        .orElse("");
  }

  private static Stream<LocalDate> parsed(String day) {
    try {
      return Stream.of(
          LocalDate.parse(
              day,
              day.contains("-")
                  ? DateTimeFormatter.ISO_ORDINAL_DATE
                  : DateTimeFormatter.BASIC_ISO_DATE));
    } catch (DateTimeParseException e) {
      return Stream.empty();
    }
  }
}
