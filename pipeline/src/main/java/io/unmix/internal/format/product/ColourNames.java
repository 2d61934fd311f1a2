package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.ImageInfo;
import java.util.List;
import java.util.function.Consumer;

/** Sentinel-2's bands under the names that STAC catalogues give them, as odc-stac loads them. */
final class ColourNames {
  private static final Sensor MSI = new Sensor("MSI");

  /** As {@link BandName#key} spells them, in the order of the sensor's surface bands. */
  private static final List<String> COLOURS =
      List.of(
          "coastal blue green red rededge rededge2 rededge3 nir nir08 nir09 swir16 swir22"
              .split(" "));

  private ColourNames() {}

  /** Gives such an image its wavelengths. Only its scene classification tells the sensor. */
  static ImageInfo describe(ImageInfo image, Consumer<Notice> notices) {
    List<String> codes = image.bandNames().stream().map(ColourNames::code).toList();
    if (image.wavelengths().known()
        || codes.equals(image.bandNames())
        || !MSI.knows(codes)
        || !QualityLayer.comesWith(image, "Sentinel-2")) {
      return image;
    }
    notices.accept(
        Notice.note(
            "wavelengths-from-names",
            image.file().name()
                + " has Sentinel-2's scene classification, so its bands get that sensor's wavelengths; --wavelengths gives others."));
    return MSI.describe(image.withBandNames(codes)).withBandNames(image.bandNames());
  }

  private static String code(String name) {
    int place = COLOURS.indexOf(BandName.key(name));
    return place < 0 ? name : MSI.surfaceBands().get(place);
  }
}
