package io.unmix.internal.format.product;

import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.ImageInfo;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Codes such as B5 mean other wavelengths on each sensor. This finds a library whose codes would
 * pair with an image's, and yet are those of another sensor.
 */
public final class BandCodes {
  /** Fewer codes are no sign of any one sensor. */
  private static final int TELLING = 5;

  /** Two centres that differ by less than this share are those of one band. */
  private static final double SAME_BAND = 0.04;

  /** Reflectance stays below this, and counts do not. */
  private static final double BRIGHTEST = 1.5;

  private BandCodes() {}

  /**
   * Refuses a library that is of another sensor than the image, or is reflectance beside counts.
   */
  public static void check(Library library, ImageInfo image) {
    if (image.format().contains(Landsat.COUNTS)
        && !image.calibration().scaled()
        && Arrays.stream(library.spectra())
            .flatMapToDouble(Arrays::stream)
            .noneMatch(value -> value > BRIGHTEST)) {
      throw image
          .file()
          .refuse(
              "it holds counts, for which its metadata gives no reflectance, and "
                  + library.file().name()
                  + " is reflectance. Download the scene from Collection 2, or give spectra in counts");
    }
    List<String> codes = codes(library.bandNames());
    List<String> own = codes(image.bandNames());
    if (library.wavelengths().known() || own.isEmpty()) {
      return;
    }
    List<Sensor> theirs = sensors(library.bandNames());
    List<ToDoubleFunction<String>> centres = centres(image);
    if (!theirs.isEmpty()
        && !centres.isEmpty()
        && theirs.stream()
            .noneMatch(
                sensor ->
                    centres.stream().anyMatch(centre -> agree(codes, sensor::centreOf, centre)))) {
      throw library
          .file()
          .refuse(
              "its bands ("
                  + String.join(", ", library.bandNames())
                  + ") are named as the bands of "
                  + theirs.get(0).name()
                  + " are, and in "
                  + image.file().name()
                  + " ("
                  + String.join(", ", image.bandNames())
                  + ") those names mean other wavelengths. Label the library's bands by wavelength, or as blue, green, red, nir, swir1 and swir2");
    }
  }

  private static List<String> codes(List<String> names) {
    return BandName.plain(names).stream()
        .filter(BandName::isSpectral)
        .map(BandName::key)
        .filter(BandName::isCode)
        .toList();
  }

  /** Where the codes of an image lie: as it says, or on each sensor that it may be of. */
  private static List<ToDoubleFunction<String>> centres(ImageInfo image) {
    if (!image.wavelengths().lengths()) {
      return sensors(image.bandNames()).stream()
          .<ToDoubleFunction<String>>map(sensor -> sensor::centreOf)
          .toList();
    }
    List<String> keys = BandName.plain(image.bandNames()).stream().map(BandName::key).toList();
    double[] stated = image.wavelengths().inNanometres().centres();
    ToDoubleFunction<String> centre =
        code -> keys.contains(code) ? stated[keys.indexOf(code)] : Double.NaN;
    // A sensor that the table lacks has codes of its own.
    List<String> own = codes(image.bandNames());
    return Sensor.all()
            .anyMatch(sensor -> sensor.knows(own) && agree(own, sensor::centreOf, centre))
        ? List.of(centre)
        : List.of();
  }

  /** The sensors that have bands of these names; only those with nearly the same, if that tells. */
  private static List<Sensor> sensors(List<String> names) {
    List<String> codes = codes(names);
    List<Sensor> all =
        Sensor.having(BandName.plain(names))
            .map(List::of)
            .orElseGet(() -> Sensor.all().filter(sensor -> sensor.knows(codes)).toList());
    long least = all.stream().mapToLong(sensor -> sensor.differenceFrom(codes)).min().orElse(0);
    return codes.size() < TELLING || least > 1
        ? all
        : all.stream().filter(sensor -> sensor.differenceFrom(codes) == least).toList();
  }

  private static boolean agree(
      List<String> codes, ToDoubleFunction<String> some, ToDoubleFunction<String> others) {
    return codes.stream()
        .noneMatch(
            code ->
                Math.abs(some.applyAsDouble(code) / others.applyAsDouble(code) - 1) >= SAME_BAND);
  }
}
