package io.unmix.internal.format.product;

import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Origin;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;

/**
 * A provider's way of delivering images. Each method gives nothing for what is not the product's
 * own, so a product overrides only those that apply to it.
 */
interface Product {
  /** Opens a product from its metadata, its name or its image, reading its files with an opener. */
  default Optional<Raster> open(Location path, ReadOptions options, Catalogue.Opener files)
      throws IOException {
    return Optional.empty();
  }

  /** Opens a product that is one HDF5 file, unless the options name an array that it lacks. */
  default Optional<Raster> open(HdfView hdf, ReadOptions options) throws IOException {
    return Optional.empty();
  }

  /**
   * An image with what its product says of it, even if the user has stacked or exported it.
   *
   * @throws UnknownScale if it is of this sensor, and its numbers can be read in several ways
   */
  default Optional<ImageInfo> describe(Encoding encoding) throws IOException {
    return Optional.empty();
  }

  /**
   * The product of several files that a path names, by its metadata or by its own name. There need
   * be no file at the result.
   */
  default Optional<Location> named(Location path) {
    return Optional.empty();
  }

  /** The product that a file is a band or another part of. */
  default Optional<Location> holding(Location file) {
    return Optional.empty();
  }

  /** The name of the band that a file of a product holds. */
  default Optional<String> bandIn(Location file) {
    return Optional.empty();
  }

  /** An image with its date, and with the name of its product in front of its format. */
  static ImageInfo dated(ImageInfo image, String product, String date) {
    Acquisition own = image.acquisition();
    String day = own.date().isEmpty() ? date : own.date();
    Origin origin = own.origin().completed(own.origin().product() + " " + image.file().name(), day);
    return image
        .named(product + ", " + image.format())
        .with(new Acquisition(day, own.step(), own.quality(), origin));
  }

  /** The date of a year and its day, or of a year, month and day; empty if there is no such. */
  static String date(String digits) {
    String format = digits.length() == 7 ? "uuuuDDD" : "uuuuMMdd";
    try {
      return LocalDate.parse(digits, DateTimeFormatter.ofPattern(format, Locale.ROOT)).toString();
    } catch (DateTimeParseException e) {
      return "";
    }
  }
}
