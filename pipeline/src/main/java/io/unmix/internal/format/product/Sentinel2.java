package io.unmix.internal.format.product;

import io.unmix.internal.format.array.ProcessingBaseline;
import io.unmix.internal.format.array.ProcessingBaseline.Claim;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.sidecar.Xml;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Sentinel-2 at levels 1C and 2A, once its bands are TIFF files on one grid. A product is named by
 * its metadata.
 */
final class Sentinel2 implements Product {
  private static final Sensor MSI = new Sensor("MSI");
  private static final String METADATA = "(?i)MTD_MSIL(1C|2A)\\.xml";

  /** The band, its resolution and the extension. Files of quality have such names too. */
  private static final Pattern BAND =
      Pattern.compile(
          "(?i)(?!MSK_)(?:.*[_.])?(B\\d\\d|B8A|SCL)(?:_(\\d0)m)?(?:[_.][a-z]+)?\\.(tiff?|jp2)");

  private static final Pattern NAME =
      Pattern.compile(
          "(?i)S2[A-D]_MSIL(?:1C|2A)_(\\d{8})T\\d{6}(?:_N(\\d{4}))?.*|T\\d\\d[A-Z]{3}_(\\d{8})T\\d{6}[_.].*");

  /** The bands in the order of their band_id. */
  private static final List<String> IDS =
      List.of("b1 b2 b3 b4 b5 b6 b7 b8 b8a b9 b10 b11 b12".split(" "));

  /** The day from which new scenes had the offset. Older scenes have since been processed again. */
  private static final String FIRST_DAY_WITH_OFFSET = "2022-01-25";

  /**
   * A band lies at most so far below the metadata: in GRANULE, its tile, IMG_DATA and its
   * resolution.
   */
  private static final int DEPTH = 4;

  @Override
  public Optional<Location> named(Location path) {
    return Optional.of(path).filter(file -> file.name().matches(METADATA));
  }

  @Override
  public Optional<Location> holding(Location file) {
    return BAND.matcher(file.name()).matches() ? metadataOf(file) : Optional.empty();
  }

  @Override
  public Optional<String> bandIn(Location file) {
    return Optional.of(BAND.matcher(file.name()))
        .filter(name -> name.matches() && NAME.matcher(file.name()).matches())
        .map(name -> name.group(1).toUpperCase(Locale.ROOT));
  }

  private Optional<Location> metadataOf(Location file) {
    Location directory = file.parent();
    for (int up = 0; up <= (file.toString().contains("/GRANULE/") ? DEPTH : 0); up++) {
      Optional<String> name =
          Neighbours.of(directory.child("-"), notice -> {}).names().stream()
              .filter(each -> each.matches(METADATA))
              .findFirst();
      if (name.isPresent()) {
        return name.map(directory::child);
      }
      directory = directory.parent();
    }
    return Optional.empty();
  }

  @Override
  public Optional<Raster> open(Location path, ReadOptions options, Catalogue.Opener opener)
      throws IOException {
    return named(path).isEmpty() ? Optional.empty() : Optional.of(stack(path, options, opener));
  }

  private static Raster stack(Location product, ReadOptions options, Catalogue.Opener opener)
      throws IOException {
    // By resolution, then band. Level 2A repeats its bands in several, and the fullest is taken.
    Map<String, Map<String, Location>> sets = new TreeMap<>();
    boolean packed = false;
    List<Location> files =
        new ArrayList<>(product.parent().list().stream().map(product.parent()::child).toList());
    product
        .parent()
        .child("GRANULE")
        .walk()
        .forEach(file -> files.add(new Location(product.storage(), file.getPath().toUri())));
    for (Location file : files) {
      Matcher name = BAND.matcher(file.name());
      if (name.matches() && name.group(3).equalsIgnoreCase("jp2")) {
        packed = true;
      } else if (name.matches() && !name.group(1).equalsIgnoreCase("SCL")) {
        String band = name.group(1).toUpperCase(Locale.ROOT);
        Location twin =
            sets.computeIfAbsent(Objects.toString(name.group(2), ""), key -> new TreeMap<>())
                .put(band, file);
        if (twin != null) {
          throw BandFiles.twice(product, twin, file);
        }
      }
    }
    // Each band at its finest.
    Map<String, Location> all = new TreeMap<>();
    sets.values().forEach(set -> set.forEach(all::putIfAbsent));
    if (all.isEmpty() && packed) {
      throw product.refuse(
          "the bands are JPEG 2000, which is not supported. Convert them where they are with:\nfind "
              + Words.forShell(product.parent().toString())
              + " -name 'T*.jp2' -exec sh -c 'gdal_translate -q -of COG \"$0\" \"${0%.jp2}.tif\"' {} ';'");
    }
    if (all.isEmpty()) {
      throw product.refuse(
          "no file of a single band lies beside this metadata. Name the image itself, which then finds it");
    }
    boolean repeated = sets.values().stream().mapToInt(Map::size).sum() > all.size();
    Map.Entry<String, Map<String, Location>> fullest =
        Collections.max(
            sets.entrySet(),
            Comparator.comparing(
                    (Map.Entry<String, Map<String, Location>> set) -> !set.getKey().equals("60"))
                .thenComparing(set -> set.getValue().size()));
    String resolution = fullest.getKey().isEmpty() ? "20" : fullest.getKey();
    List<String> listed =
        Inventory.of(product).names().stream()
            .map(name -> BAND.matcher(name.replaceFirst("\\.\\w+$", "") + ".jp2"))
            .filter(
                name ->
                    name.matches() && (name.group(2) == null || name.group(2).equals(resolution)))
            .map(name -> BandName.key(name.group(1)))
            .toList();
    return new BandFiles(
            product, MSI, repeated && options.resolution() == 0 ? fullest.getValue() : all)
        .open(listed::contains, options, opener);
  }

  @Override
  public Optional<ImageInfo> describe(Encoding encoding) throws IOException {
    ImageInfo image = encoding.image().info();
    requireStatedOffset(encoding, image);
    Matcher name = NAME.matcher(image.file().name());
    boolean named = name.matches();
    Location file =
        named || MSI.knows(image.bandNames()) ? metadataOf(image.file()).orElse(null) : null;
    String day = named ? Product.date(name.group(name.group(1) == null ? 3 : 1)) : "";
    if (file != null) {
      return Optional.of(byMetadata(encoding, file, day));
    }
    if (named) {
      ImageInfo info = Product.dated(MSI.describe(image), "Sentinel-2", day);
      double baseline =
          name.group(2) == null ? Double.NaN : Integer.parseInt(name.group(2)) / 100.0;
      if (Double.isFinite(baseline) && !ProcessingBaseline.hasOffset(baseline)) {
        return Optional.of(
            encoding.isGiven() ? info : encoding.stated(info, ProcessingBaseline.GAIN, 0, 0));
      }
      boolean late = Double.isFinite(baseline) || day.compareTo(FIRST_DAY_WITH_OFFSET) >= 0;
      return Optional.of(checked(encoding, info, late));
    }
    boolean own =
        Sensor.having(image.bandNames()).filter(MSI::equals).isPresent()
            || QualityLayer.comesWith(image, "Sentinel-2");
    // HLS has Sentinel-2's bands, and no offset.
    return own && !QualityLayer.comesWith(image, "HLS")
        ? Optional.of(checked(encoding, image, false))
        : Optional.empty();
  }

  /** Refuses an image that states ESA's offset, as GDAL's copies do, and has lost it. */
  private static void requireStatedOffset(Encoding encoding, ImageInfo image) {
    Calibration own = image.calibration();
    double[] esa = {ProcessingBaseline.GAIN, ProcessingBaseline.OFFSET};
    if (encoding.offset() == null
        && Description.close(esa, new double[] {own.gains()[0], own.offsets()[0]})
        && !ProcessingBaseline.isIn(encoding.sample(image), Claim.PRESENT).orElse(true)) {
      throw new UnknownScale(
          image,
          "its numbers are too low for the offset of -0.1 that it states. If that has been applied, give --offset 0");
    }
  }

  /**
   * Refuses numbers that may or may not have ESA's offset, which some archives remove.
   *
   * @param late whether ESA delivered them with it, so that a scale alone does not settle that
   */
  private static ImageInfo checked(Encoding encoding, ImageInfo info, boolean late) {
    boolean unscaled = encoding.lacksScale(info);
    if ((unscaled && encoding.isGiven())
        || ((unscaled || late)
            && !encoding.hasOffset(info)
            && ProcessingBaseline.isIn(encoding.sample(info), Claim.UNKNOWN).isEmpty())) {
      String scale = unscaled || encoding.scale() != null ? "--scale 0.0001 " : "";
      throw new UnknownScale(
          info,
          "this is Sentinel-2, and no MTD_MSIL2A.xml or MTD_MSIL1C.xml beside it gives its offset. For ESA's numbers from processing baseline 04.00 on, give "
              + scale
              + "--offset -0.1; for older or harmonized ones, "
              + scale
              + "--offset 0");
    }
    return info;
  }

  private static ImageInfo byMetadata(Encoding encoding, Location file, String day)
      throws IOException {
    Xml root = Xml.read(file);
    String start =
        root.descendant("PRODUCT_START_TIME").map(Xml::text).orElse("").replaceFirst("T.*", "");
    double unit =
        number(
            file,
            root.descendant("BOA_QUANTIFICATION_VALUE")
                .or(() -> root.descendant("QUANTIFICATION_VALUE"))
                .or(() -> root.descendant("L2A_BOA_QUANTIFICATION_VALUE")),
            "quantification value");
    ImageInfo image = encoding.image().info();
    ImageInfo info =
        Product.dated(
                image.wavelengths().known() ? image : centred(MSI.describe(image), root),
                "Sentinel-2 level " + file.name().substring(8, 10),
                start.isEmpty() ? day : start)
            .withFiles(List.of(file));
    ImageInfo stated =
        encoding.stated(
            info, file, band -> 1 / unit, band -> offset(file, root, band) / unit, 0, false);
    return root.descendants("Special_Values").stream()
        .filter(special -> special.text("SPECIAL_VALUE_TEXT").equalsIgnoreCase("SATURATED"))
        .findFirst()
        .map(
            special ->
                Description.saturating(
                    stated, NumberStyle.POINT.parse(special.text("SPECIAL_VALUE_INDEX"))))
        .orElse(stated);
  }

  /** Each satellite's bands lie a little differently. */
  private static ImageInfo centred(ImageInfo info, Xml root) {
    double[] centres = info.wavelengths().centres().clone();
    for (Xml band : root.descendants("Spectral_Information")) {
      int place =
          info.bandNames().stream()
              .map(BandName::key)
              .toList()
              .indexOf(BandName.key(band.attribute("physicalBand")));
      double centre = NumberStyle.POINT.parse(band.descendant("CENTRAL").map(Xml::text).orElse(""));
      if (place >= 0 && place < centres.length && centre > 0) {
        centres[place] = centre;
      }
    }
    return centres.length == 0
        ? info
        : info.with(new Wavelengths(centres, info.wavelengths().widths(), "nm", true));
  }

  /** A band without a name takes the offset of the first, which all share so far. */
  private static double offset(Location file, Xml root, String band) {
    String id = Integer.toString(Math.max(0, IDS.indexOf(BandName.key(band))));
    List<Xml> offsets =
        Stream.concat(
                root.descendant("BOA_ADD_OFFSET_VALUES_LIST").stream()
                    .flatMap(list -> list.children("BOA_ADD_OFFSET").stream()),
                root.descendant("Radiometric_Offset_List").stream()
                    .flatMap(list -> list.children("RADIO_ADD_OFFSET").stream()))
            .toList();
    double baseline =
        NumberStyle.POINT.parse(root.descendant("PROCESSING_BASELINE").map(Xml::text).orElse(""));
    return offsets.isEmpty() && !ProcessingBaseline.hasOffset(baseline)
        ? 0
        : number(
            file,
            offsets.stream().filter(each -> each.attribute("band_id").equals(id)).findFirst(),
            "offset for the band_id " + id);
  }

  private static double number(Location file, Optional<Xml> element, String what) {
    return element
        .map(each -> NumberStyle.POINT.parse(each.text()))
        .filter(Double::isFinite)
        .orElseThrow(() -> file.refuse("it gives no " + what + ". Download it again"));
  }
}
