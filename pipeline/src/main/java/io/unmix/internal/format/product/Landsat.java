package io.unmix.internal.format.product;

import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Landsat 4 to 9: surface reflectance of Collection 2, and Level 1 as reflectance at the top of the
 * atmosphere.
 */
final class Landsat extends PrefixedProduct {
  /** A collection's name of a product or the older one of a scene, and what follows it. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(?<product>L(?<instrument>[COTEM])0?(?<satellite>[4-9])(?:_(?<level>L[12][A-Z]{2}|CU|AK|HI)_\\d{6}_(?<date>\\d{8})_\\d{8}_0(?<collection>\\d)(?:_(?:T1|T2|RT))?|\\d{6}(?<day>\\d{7})[A-Z]{3}\\d\\d))(?<rest>.*)");

  private static final String METADATA = "(?i)_MTL\\.(txt|xml|json)|";
  private static final Pattern BAND =
      Pattern.compile("(?i)_((?:S[RT]_)?B\\d+(?:_VCID_\\d)?)([._-].*)?\\.tiff?");
  private static final String OTHERS =
      "(?i)_(BQA|QA_\\w+|SR_(QA|ATMOS|CLOUD)_\\w+|ST_[A-Z]{2,5}|[SV][AZ]A)([._-].*)?\\.tiff?|_(ANG|(S[RT]_)?stac|thumb_\\w+)\\.\\w+";

  /** Every band of surface reflectance in Collection 2 has these. */
  private static final double GAIN = 2.75e-5;

  private static final double OFFSET = -0.2;

  /** What level 1 of Landsat 8 and 9 stores for no light. */
  private static final double FIRST_LEVEL_ZERO = 5000;

  /** In the format of an old scene, whose metadata gives no reflectance. */
  static final String COUNTS = " in counts";

  private static final String LIKELY =
      "For the surface reflectance of Collection 2 give --scale 0.0000275 --offset -0.2, and for level 1 of Landsat 8 and 9 --scale 0.00002 --offset -0.1, each divided by the sine of the sun's elevation; --offset 0 reads the numbers as they are";

  Landsat() {
    super(NAME, METADATA, OTHERS, "(?i)_(S[RT]_)?B\\d+(_VCID_\\d)?\\.tif");
  }

  @Override
  public Optional<String> bandIn(Location file) {
    return name(file)
        .map(name -> BAND.matcher(name.group("rest")))
        .filter(Matcher::matches)
        .map(band -> band.group(1).toUpperCase(Locale.ROOT));
  }

  @Override
  Sensor sensor(Matcher name) {
    return sensor(
        name.group("instrument").equalsIgnoreCase("M"), Integer.parseInt(name.group("satellite")));
  }

  /** The imager of a satellite. Landsat 4 and 5 also carried the scanner of the first three. */
  static Sensor sensor(boolean scanner, int satellite) {
    return new Sensor(
        scanner || satellite < 4 ? "MSS" : satellite < 7 ? "TM" : satellite == 7 ? "ETM+" : "OLI");
  }

  private static boolean isFirstLevel(Matcher name) {
    return name.group("level") == null || name.group("level").matches("(?i)L1.*");
  }

  private static Optional<Mtl> metadata(Location file, Matcher name) throws IOException {
    String stem = name.group("product") + "_MTL.";
    return Neighbours.of(file, notice -> {})
        .find(stem + "txt", stem + "xml", stem + "json")
        .map(Inventory::of)
        .map(
            read ->
                new Mtl(
                    read,
                    isFirstLevel(name)
                        ? "RADIOMETRIC_RESCALING"
                        : "LEVEL2_SURFACE_REFLECTANCE_PARAMETERS"));
  }

  @Override
  Predicate<String> listed(Location product, Matcher name) throws IOException {
    Optional<Mtl> mtl = metadata(product, name);
    return band -> mtl.filter(read -> read.lists(band)).isPresent();
  }

  @Override
  public Optional<ImageInfo> describe(Encoding encoding) throws IOException {
    ImageInfo image = encoding.image().info();
    Matcher name = name(image.file()).orElse(null);
    if (name == null) {
      return unnamed(encoding, image);
    }
    boolean first = isFirstLevel(name);
    Sensor sensor = sensor(name);
    ImageInfo info =
        Product.dated(
            sensor.describe(image),
            "Landsat " + name.group("satellite") + (first ? " level 1" : " level 2"),
            Product.date(name.group(name.group("date") == null ? "day" : "date")));
    // Collection 1 delivers surface reflectance, without an offset, under the name of its level 1.
    if (first
        ? (name.group("rest") + image.bandNames()).matches("(?i).*(sr|toa)_.*")
        : !name.group("collection").equals("2")) {
      return Optional.of(info);
    }
    Optional<Mtl> mtl = metadata(image.file(), name);
    info = info.withFiles(mtl.map(Mtl::file).stream().toList());
    boolean delivered = isOriginal(image.file());
    if (first
        && info.type() == SampleType.UINT8
        && mtl.filter(read -> read.inventory.text().contains("REFLECTANCE_MULT")).isEmpty()) {
      return Optional.of(info.named(info.format().replaceFirst(",", COUNTS + ",")));
    }
    if (!sensor.knows(image.bandNames()) || (first && mtl.isEmpty())) {
      return Optional.of(
          checked(
              encoding,
              info,
              sensor.knows(image.bandNames())
                  ? "its MTL file is not beside it"
                  : "it does not name Landsat's bands"));
    }
    return Optional.of(
        mtl.isPresent()
            ? mtl.get().calibrated(encoding, info, first, delivered)
            : encoding.stated(info, image.file(), band -> GAIN, band -> OFFSET, 0, delivered));
  }

  /**
   * An export that has lost the product's name, and kept those of its bands or its quality layer.
   */
  private static Optional<ImageInfo> unnamed(Encoding encoding, ImageInfo image) {
    List<String> spectral = image.bandNames().stream().filter(BandName::isSpectral).toList();
    if (!spectral.isEmpty() && spectral.stream().allMatch(band -> band.matches("(?i)SR_B[1-7]"))) {
      return Optional.of(encoding.stated(image, GAIN, OFFSET, 0));
    }
    // Reflectance x 10000 is darker than level 1 or level 2 can be, and has no offset.
    return Optional.of(image)
        .filter(info -> QualityLayer.comesWith(info, "Landsat"))
        .map(
            info ->
                encoding.holdsIntegers(info) && encoding.isBelow(info, FIRST_LEVEL_ZERO)
                    ? info
                    : checked(
                        encoding,
                        info,
                        "it has Landsat's quality layer, and does not name its product"));
  }

  /** Refuses numbers whose scale nothing gives. */
  private static ImageInfo checked(Encoding encoding, ImageInfo info, String cause) {
    if (encoding.lacksScale(info) || encoding.mayNeed(info, -OFFSET / GAIN, GAIN)) {
      throw new UnknownScale(info, cause + ", so its scale and offset are unknown. " + LIKELY);
    }
    return info;
  }

  /**
   * The metadata as text, XML or JSON. In each, a key follows the name of its group, and groups
   * repeat keys.
   */
  private record Mtl(Inventory inventory, String group) {
    Location file() {
      return inventory.metadata();
    }

    boolean lists(String band) {
      return Double.isFinite(find(group, "REFLECTANCE_MULT_BAND_" + band.substring(1)))
          || inventory.names().stream().anyMatch(name -> name.matches("(?i).*_" + band + "\\.tif"));
    }

    ImageInfo calibrated(Encoding encoding, ImageInfo info, boolean first, boolean delivered) {
      double sun =
          first ? Math.sin(Math.toRadians(number("IMAGE_ATTRIBUTES", "SUN_ELEVATION"))) : 1;
      if (!(sun > 0)) {
        throw file().refuse("the sun was below the horizon, so the scene has no reflectance");
      }
      return encoding.stated(
          info,
          file(),
          band -> number(group, "REFLECTANCE_MULT_BAND_" + BandName.key(band).substring(1)) / sun,
          band -> number(group, "REFLECTANCE_ADD_BAND_" + BandName.key(band).substring(1)) / sun,
          0,
          delivered);
    }

    private double find(String within, String key) {
      String[] parts = inventory.text().split(within, 3);
      Matcher value =
          Pattern.compile("\\b" + key + "[\\s=:\">]+([^\\s\"<,]+)[\\s\"<,]")
              .matcher(parts.length > 1 ? parts[1] : "");
      return value.find() ? NumberStyle.POINT.parse(value.group(1)) : Double.NaN;
    }

    private double number(String within, String key) {
      double number = find(within, key);
      if (!Double.isFinite(number)) {
        throw file()
            .refuse("it has no number for " + key + " in " + within + ". Download it again");
      }
      return number;
    }
  }
}
