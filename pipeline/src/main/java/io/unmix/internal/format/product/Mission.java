package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.bands.BandName;
import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A provider of products that have a file for each band. A product is named by a path, at which
 * there need be no file.
 */
interface Mission {
  /** The product that a path names: by its metadata, or by its own name. */
  Optional<Location> named(Location path);

  /** The product that a file is a band or another part of. */
  Optional<Location> holding(Location file);

  /** The files of a product. */
  Delivery delivery(Location product) throws IOException;

  /**
   * An image with what its product says of it; nothing if it is of none of these products.
   *
   * @param offsetGiven whether the user has said how to read its numbers
   */
  Optional<ImageInfo> describe(ImageInfo image, boolean offsetGiven, Consumer<Notice> notices)
      throws IOException;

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

  /**
   * An image of the provider's integers, in reflectance. One that has a scale of its own keeps it.
   *
   * @param source the file that states the numbers
   * @param gain by the name of a band, as is the offset
   */
  static ImageInfo calibrated(
      ImageInfo image,
      Location source,
      ToDoubleFunction<String> gain,
      ToDoubleFunction<String> offset,
      double fill,
      Consumer<Notice> notices) {
    if (!image.type().integral()) {
      // Whoever converted the numbers to floating point has usually scaled them too.
      notices.accept(
          Notice.note(
              "scale-not-applied",
              image.file().name()
                  + " does not hold the product's integers, so the product's scale and offset are not applied. --scale and --offset give them."));
      return image;
    }
    List<String> names =
        image.bandNames().isEmpty() ? Collections.nCopies(image.bands(), "") : image.bandNames();
    Function<ToDoubleFunction<String>, double[]> byBand =
        number ->
            names.stream()
                .mapToDouble(
                    name ->
                        BandName.role(name) == BandName.Role.SPECTRAL
                            ? number.applyAsDouble(name)
                            : Double.NaN)
                .toArray();
    double[] gains = byBand.apply(gain);
    double[] offsets = byBand.apply(offset);
    Calibration own = image.calibration();
    // A file that states the product's scale and no offset has merely lost the latter.
    boolean sameScale =
        IntStream.range(0, gains.length)
            .allMatch(
                b ->
                    Double.isNaN(gains[b])
                        || (own.offsets()[b] == 0
                            && Math.abs(own.gains()[b] - gains[b]) <= 1e-4 * gains[b]));
    Description stated =
        new Description(
            source,
            Wavelengths.NONE,
            gains,
            offsets,
            new double[0],
            Spectra.filled(
                gains.length,
                Double.isNaN(own.noData()) && own.missing().isEmpty() ? fill : Double.NaN));
    return (sameScale ? stated : stated.keepingScaleOf(image, notices)).over(image);
  }
}
