package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.bands.BandName;
import io.unmix.internal.library.Library;
import io.unmix.internal.scene.ImageInfo;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Codes such as B5 mean other wavelengths on each sensor. This finds a library whose codes would
 * pair with an image's, and yet are those of another sensor.
 */
public final class BandCodes {
  /** Fewer codes are no sign of any one sensor. */
  private static final int TELLING = 5;

  private BandCodes() {}

  /** Refuses a library that cannot be of the image's sensor, and warns of one that may not be. */
  public static void check(Library library, ImageInfo image, Consumer<Notice> notices) {
    List<String> names = library.bandNames();
    List<String> codes = names.stream().map(BandName::key).filter(BandName::isCode).toList();
    List<String> own = image.bandNames().stream().map(BandName::key).toList();
    if (library.wavelengths().known()
        || !image.wavelengths().lengths()
        || Sensor.all()
            .noneMatch(
                sensor -> sensor.knows(image.bandNames()) && sensor.agreesWith(image, own))) {
      return;
    }
    List<Sensor> possible =
        Sensor.having(names)
            .map(List::of)
            .orElseGet(
                () ->
                    Sensor.all()
                        .filter(sensor -> sensor.knows(codes))
                        .sorted(
                            Comparator.comparingLong(
                                    (Sensor sensor) -> sensor.differenceFrom(codes))
                                .thenComparing(sensor -> !sensor.agreesWith(image, codes)))
                        .toList());
    if (possible.isEmpty() || possible.get(0).agreesWith(image, codes)) {
      return;
    }
    Sensor likeliest = possible.get(0);
    String cause =
        " named as the bands of "
            + likeliest.name()
            + " are, and in "
            + image.file().name()
            + " those names mean other wavelengths. Label the library's bands by wavelength, or as blue, green, red, nir, swir1 and swir2";
    if (possible.stream().noneMatch(sensor -> sensor.agreesWith(image, codes))) {
      throw library.file().refuse("its bands are" + cause);
    }
    if (codes.size() >= TELLING && likeliest.differenceFrom(codes) <= 1) {
      notices.accept(
          Notice.warning(
              "other-sensor", "The bands of " + library.file().name() + " are" + cause + "."));
    }
  }
}
