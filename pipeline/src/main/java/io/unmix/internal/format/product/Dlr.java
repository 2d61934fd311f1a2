package io.unmix.internal.format.product;

import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.sidecar.Xml;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** EnMAP and DESIS, which DLR delivers as NAME-SPECTRAL_IMAGE beside NAME-METADATA.XML. */
final class Dlr implements Product {
  /** The product's name, and its detector. At EnMAP's level 1B each has a file of its own. */
  private static final Pattern IMAGE =
      Pattern.compile(
          "(?i)(.*)-SPECTRAL_IMAGE(_VNIR|_SWIR|)(?:_COG)?\\.((?:geo)?tiff?|bsq|bil|bip|img|dat)");

  private static final Pattern METADATA = Pattern.compile("(?i)(.*)-METADATA\\.xml");

  /** Every band of level 2A has it. */
  private static final double REFLECTANCE_GAIN = 1e-4;

  /**
   * What the missions' metadata differ in.
   *
   * @param name with which its files begin
   * @param band the element that describes one band
   * @param width the element in that which holds the band's FWHM
   */
  private record Mission(String name, String band, String width) {}

  private static final List<Mission> MISSIONS =
      List.of(
          new Mission("EnMAP", "bandID", "FWHMOfBand"),
          new Mission("DESIS", "band", "wavelengthWidthOfBand"));

  @Override
  public Optional<Raster> open(Location path, ReadOptions options, Catalogue.Opener files)
      throws IOException {
    Matcher metadata = METADATA.matcher(path.name());
    if (!metadata.matches() && !path.name().matches("(?i).*-SPECTRAL_IMAGE.*")) {
      return Optional.empty();
    }
    // The path may also be the ENVI header that comes with the image.
    Raster image =
        files.open(metadata.matches() ? imageOf(path, metadata.group(1)) : path, options);
    return Optional.of(new DescribedRaster(described(image), image));
  }

  private static Location imageOf(Location metadata, String product) throws IOException {
    List<String> images =
        metadata.parent().list().stream()
            .map(IMAGE::matcher)
            .filter(name -> name.matches() && name.group(1).equalsIgnoreCase(product))
            .map(Matcher::group)
            .toList();
    if (images.size() != 1) {
      throw metadata.refuse(
          images.isEmpty()
              ? "this is a product's metadata, and its SPECTRAL_IMAGE file is not beside it. Keep the two together"
              : "it describes " + String.join(" and ", images) + ". Name one of them");
    }
    return metadata.parent().child(images.get(0));
  }

  private static ImageInfo described(Raster image) throws IOException {
    ImageInfo info = image.info();
    Matcher name = IMAGE.matcher(info.file().name());
    if (!name.matches()) {
      return info;
    }
    Optional<Location> file =
        Neighbours.of(info.file(), notice -> {}).find(name.group(1) + "-METADATA.XML");
    Optional<Xml> root = file.isEmpty() ? Optional.empty() : Optional.of(Xml.read(file.get()));
    double background =
        root.flatMap(xml -> xml.descendant("backgroundValue"))
            .map(value -> NumberStyle.POINT.parse(value.text()))
            .orElse(info.type() == SampleType.INT16 ? (double) Short.MIN_VALUE : Double.NaN);
    Matcher level = Pattern.compile("L[12][ABC]").matcher(info.file().name());
    String format = (level.find() ? " " + level.group() : "") + ", " + info.format();
    Encoding encoding = new Encoding(image, null, null);
    for (Mission mission : MISSIONS) {
      List<Xml> bands =
          root.flatMap(xml -> xml.descendant("bandCharacterisation"))
              .map(list -> ofDetector(name.group(2), list.children(mission.band), info.bands()))
              .orElse(List.of());
      ImageInfo named = info.named(mission.name + format);
      if (!bands.isEmpty()) {
        return new Metadata(file.orElseThrow(), bands, mission.width, background)
            .describe(named, encoding.holdsIntegers(info));
      }
      if (info.file().name().regionMatches(true, 0, mission.name, 0, mission.name.length())) {
        return withoutMetadata(named, encoding, background);
      }
    }
    return info;
  }

  /** The metadata lists VNIR first. */
  private static List<Xml> ofDetector(String detector, List<Xml> described, int bands) {
    int others = detector.isEmpty() ? 0 : Math.max(0, described.size() - bands);
    return detector.equalsIgnoreCase("_VNIR")
        ? described.subList(0, described.size() - others)
        : described.subList(others, described.size());
  }

  private static ImageInfo withoutMetadata(ImageInfo info, Encoding encoding, double background) {
    if (info.format().contains(" L2A")) {
      return encoding.stated(info, REFLECTANCE_GAIN, 0, background);
    }
    if (encoding.lacksScale(info)) {
      throw info.file()
          .refuse(
              "no METADATA.XML beside it gives the gain and offset of each band. Keep the two together, or rename the image to read its numbers as they are");
    }
    return info;
  }

  private record Metadata(Location file, List<Xml> bands, String width, double background) {
    /** With {@code stored}, the image still holds the provider's integers. */
    ImageInfo describe(ImageInfo info, boolean stored) {
      double[] centres = numbers("wavelengthCenterOfBand");
      if (centres.length != info.bands()) {
        throw file.refuse(
            "it lists %s wavelengths, but %s has %s bands. Use the files as they were delivered, or rename the image and give --wavelengths and --scale"
                .formatted(centres.length, info.file().name(), info.bands()));
      }
      double noData = Double.isNaN(info.calibration().noData()) ? background : Double.NaN;
      // Signed reflectance can be 0, so its background is the least number whatever the XML says.
      boolean signed = noData == 0 && info.type() == SampleType.INT16;
      return new Description(
              file,
              new Wavelengths(centres, numbers(width), "nm"),
              stored ? numbers("gainOfBand") : new double[0],
              stored ? numbers("offsetOfBand") : new double[0],
              new double[0],
              Spectra.filled(info.bands(), signed ? Short.MIN_VALUE : noData))
          .over(signed ? info.named(info.format() + ", background " + Short.MIN_VALUE) : info)
          .withFiles(List.of(file));
    }

    /** One for each band, or none if no band has the element. */
    private double[] numbers(String element) {
      if (bands.stream().allMatch(band -> band.text(element).isEmpty())) {
        return new double[0];
      }
      double[] numbers =
          bands.stream().mapToDouble(band -> NumberStyle.POINT.parse(band.text(element))).toArray();
      if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
        throw file.refuse("not every band's " + element + " is a number. Download it again");
      }
      return numbers;
    }
  }
}
