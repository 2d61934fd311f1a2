package io.unmix.internal.format.product;

import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;

/**
 * A provider of products that have a file for each band. A product is named by a path, at which
 * there need be no file.
 */
interface Mission {
  /** The product that a path names: by its metadata, or by its own name. */
  Optional<Location> named(Location path);

  /** The product that a file is a band or another part of. */
  Optional<Location> holding(Location file);

  /** The name of the band that a file of a product holds. */
  Optional<String> bandIn(Location file);

  /** Whether a band's file has the very name that the provider gives it. */
  default boolean isDelivered(Location file) {
    return false;
  }

  /** The files of a product. */
  Delivery delivery(Location product) throws IOException;

  /**
   * An image with what its product says of it; nothing if it is of none of these products.
   *
   * @throws UnknownScale if it is of this sensor, and its numbers can be read in several ways
   */
  Optional<ImageInfo> describe(Encoding encoding) throws IOException;

  /** An image with its date, and with the name of its product in front of its format. */
  static ImageInfo dated(ImageInfo image, String product, String date) {
    Acquisition own = image.acquisition();
    return image
        .named(product + ", " + image.format())
        .with(new Acquisition(own.date().isEmpty() ? date : own.date(), own.step(), own.quality()));
  }

  /** The date that digits stand for in some format; empty if they stand for none. */
  static String date(String digits, String format) {
    try {
      return LocalDate.parse(digits, DateTimeFormatter.ofPattern(format, Locale.ROOT)).toString();
    } catch (DateTimeParseException e) {
      return "";
    }
  }
}
