package io.unmix.internal.format.product;

import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.sidecar.Xml;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A spectral image of DLR's and its metadata file.
 *
 * @param part what follows SPECTRAL_IMAGE in the image's name
 */
record DlrDelivery(Raster image, String part, Optional<Location> file, Optional<Xml> metadata) {
  private static final Pattern IMAGE =
      Pattern.compile(
          "(?i)(.*)-SPECTRAL_IMAGE((?:_VNIR|_SWIR)?(?:_COG)?)\\.((?:geo)?tiff?|bsq|bil|bip|img|dat)");
  private static final Pattern METADATA = Pattern.compile("(?i)(.*)-METADATA\\.xml");

  /** Every band of level 2A has it. */
  private static final double REFLECTANCE_GAIN = 1e-4;

  static Location imageOf(Location file) throws IOException {
    Matcher name = METADATA.matcher(file.name());
    if (!name.matches() || !file.isFile()) {
      return file;
    }
    List<String> images =
        file.parent().list().stream()
            .filter(
                other ->
                    IMAGE.matcher(other).matches()
                        && other.regionMatches(
                            true,
                            0,
                            name.group(1) + "-SPECTRAL",
                            0,
                            name.group(1).length() + "-SPECTRAL".length()))
            .toList();
    if (images.size() != 1) {
      throw file.refuse(
          images.isEmpty()
              ? "this is a product's metadata, and its SPECTRAL_IMAGE file is not beside it. Keep the two together"
              : "it describes " + String.join(" and ", images) + ". Name one of them");
    }
    return file.parent().child(images.get(0));
  }

  static Optional<DlrDelivery> of(Raster image) throws IOException {
    ImageInfo info = image.info();
    Matcher name = IMAGE.matcher(info.file().name());
    if (!name.matches()) {
      return Optional.empty();
    }
    Optional<Location> file =
        Neighbours.of(info.file(), notice -> {}).find(name.group(1) + "-METADATA.XML");
    Optional<Xml> metadata = file.isEmpty() ? Optional.empty() : Optional.of(Xml.read(file.get()));
    return Optional.of(new DlrDelivery(image, name.group(2), file, metadata));
  }

  boolean isOf(DlrProduct product) {
    ImageInfo info = image.info();
    return !bands(product).isEmpty()
        || info.file().name().regionMatches(true, 0, product.name(), 0, product.name().length());
  }

  private List<Xml> bands(DlrProduct product) {
    return metadata
        .flatMap(root -> root.descendant("bandCharacterisation"))
        .map(list -> list.children(product.bandElement()))
        .orElse(List.of());
  }

  ImageInfo describe(DlrProduct product) {
    ImageInfo info = image.info();
    Encoding encoding = new Encoding(image, null, null);
    Matcher level = Pattern.compile("L[12][ABC]").matcher(info.file().name());
    ImageInfo named =
        info.named(
            product.name() + (level.find() ? " " + level.group() : "") + ", " + info.format());
    List<Xml> bands = product.bandsIn(part, bands(product), info.bands());
    if (bands.isEmpty() && named.format().contains(" L2A")) {
      return encoding.stated(
          named, info.file(), band -> REFLECTANCE_GAIN, band -> 0, background(), false);
    }
    if (bands.isEmpty()) {
      if (encoding.lacksScale(info)) {
        throw info.file()
            .refuse(
                "no METADATA.XML beside it gives the gain and offset of each band. Keep the two together, or rename the image to read its numbers as they are");
      }
      return named;
    }
    Location source = file.orElseThrow();
    double[] centres = numbers(bands, "wavelengthCenterOfBand");
    if (centres.length != info.bands()) {
      throw source.refuse(
          "it lists "
              + centres.length
              + " wavelengths, but "
              + info.file().name()
              + " has "
              + info.bands()
              + " bands. Use the files as they were delivered, or rename the image and give --wavelengths and --scale");
    }
    boolean stored = encoding.holdsIntegers(info);
    double[] noData = new double[info.bands()];
    Arrays.fill(noData, Double.isNaN(info.calibration().noData()) ? background() : Double.NaN);
    // Signed reflectance can be 0, and has the least number as its background whatever the XML
    // says.
    if (noData[0] == 0 && info.type() == SampleType.INT16) {
      Arrays.fill(noData, Short.MIN_VALUE);
      named = named.named(named.format() + ", background " + Short.MIN_VALUE);
    }
    return new Description(
            source,
            new Wavelengths(centres, numbers(bands, product.widthElement()), "nm"),
            stored ? numbers(bands, "gainOfBand") : new double[0],
            stored ? numbers(bands, "offsetOfBand") : new double[0],
            new double[0],
            noData)
        .over(named)
        .withFiles(List.of(source));
  }

  private double background() {
    return metadata
        .flatMap(root -> root.descendant("backgroundValue"))
        .map(value -> NumberStyle.POINT.parse(value.text()))
        .orElse(image.info().type() == SampleType.INT16 ? (double) Short.MIN_VALUE : Double.NaN);
  }

  /** One for each band, or none if no band has the element. */
  private double[] numbers(List<Xml> bands, String element) {
    if (bands.stream().allMatch(band -> band.text(element).isEmpty())) {
      return new double[0];
    }
    double[] numbers =
        bands.stream().mapToDouble(band -> NumberStyle.POINT.parse(band.text(element))).toArray();
    if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw file.orElseThrow()
          .refuse("not every band's " + element + " is a number. Download it again");
    }
    return numbers;
  }
}
