package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.bands.BandName;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.sidecar.Xml;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Sentinel-2 at levels 1C and 2A, once its bands are TIFF files on one grid. A product is named by
 * its metadata.
 */
final class Sentinel2 implements Mission {
  private static final Sensor MSI = new Sensor("MSI");
  private static final String METADATA = "(?i)MTD_MSIL(1C|2A)\\.xml";

  /** The band, its resolution and the extension. Files of quality have such names too. */
  private static final Pattern BAND =
      Pattern.compile("(?!MSK_)(?:.*[_.])?(B\\d\\d|B8A|SCL)(?:_(\\d0)m)?\\.(?i:(tiff?|jp2))");

  private static final Pattern NAME =
      Pattern.compile(
          "S2[A-D]_MSIL(?:1C|2A)_(\\d{8})T\\d{6}_N(\\d{4}).*|T\\d\\d[A-Z]{3}_(\\d{8})T\\d{6}_.*");

  /** The bands in the order of their band_id. */
  private static final List<String> IDS =
      List.of("b1 b2 b3 b4 b5 b6 b7 b8 b8a b9 b10 b11 b12".split(" "));

  /** The first processing baseline whose numbers have an offset. */
  private static final double FIRST_WITH_OFFSET = 4;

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
  public Delivery delivery(Location product) throws IOException {
    // By resolution, then band. Level 2A repeats its bands in several, and the fullest is taken.
    Map<String, Map<String, Location>> sets = new TreeMap<>();
    Map<String, Location> all = new TreeMap<>();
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
      } else if (name.matches()) {
        Location twin =
            sets.computeIfAbsent(Objects.toString(name.group(2), ""), key -> new TreeMap<>())
                .put(name.group(1), file);
        if (twin != null) {
          throw product.refuse(
              "both "
                  + twin.name()
                  + " and "
                  + file.name()
                  + " hold its band "
                  + name.group(1)
                  + ". Keep each product in a directory of its own");
        }
        all.put(name.group(1), file);
      }
    }
    if (all.isEmpty() && packed) {
      throw product.refuse(
          "the bands are JPEG 2000, which is not supported. Convert them to one grid beside it, in "
              + product.parent()
              + ", with: for f in $(find GRANULE -name 'T*.jp2' ! -name '*_[16]0m.jp2'); do gdalwarp -tr 20 20 $f $(basename $f .jp2).tif; done");
    }
    if (all.isEmpty()) {
      throw product.refuse(
          "no file of a single band lies beside this metadata. Name the image itself, which then finds it");
    }
    boolean repeated = sets.values().stream().mapToInt(Map::size).sum() > all.size();
    Map<String, Location> fullest =
        Collections.max(
                sets.entrySet(),
                Comparator.comparing(
                        (Map.Entry<String, Map<String, Location>> set) ->
                            !set.getKey().equals("60"))
                    .thenComparing(set -> set.getValue().size()))
            .getValue();
    return Delivery.of(product, MSI, repeated ? fullest : all, "SCL");
  }

  @Override
  public Optional<ImageInfo> describe(
      ImageInfo image, boolean offsetGiven, Consumer<Notice> notices) throws IOException {
    Matcher name = NAME.matcher(image.file().name());
    Optional<Location> file =
        name.matches() || MSI.knows(image.bandNames())
            ? metadataOf(image.file())
            : Optional.empty();
    if (file.isEmpty() && !name.matches()) {
      return Optional.empty();
    }
    String day =
        name.matches() ? Mission.date(name.group(name.group(1) == null ? 3 : 1), "uuuuMMdd") : "";
    if (file.isEmpty()) {
      boolean early =
          name.group(2) != null && Integer.parseInt(name.group(2)) < 100 * FIRST_WITH_OFFSET;
      if (!offsetGiven
          && !early
          && image.type().integral()
          && image.calibration().offsets()[0] == 0) {
        notices.accept(
            Notice.warning(
                "offset-unknown",
                "No MTD_MSIL2A.xml or MTD_MSIL1C.xml lies beside "
                    + image.file().name()
                    + ". From processing baseline 04.00 on, ESA's numbers need --scale 0.0001 --offset -0.1; if that offset is gone, give --offset 0."));
      }
      return Optional.of(Mission.dated(MSI.describe(image), "Sentinel-2", day));
    }
    Xml root = Xml.read(file.get());
    String start =
        root.descendant("PRODUCT_START_TIME").map(Xml::text).orElse("").replaceFirst("T.*", "");
    double unit =
        number(
            file.get(),
            root.descendant("BOA_QUANTIFICATION_VALUE")
                .or(() -> root.descendant("QUANTIFICATION_VALUE"))
                .or(() -> root.descendant("L2A_BOA_QUANTIFICATION_VALUE")),
            "quantification value");
    ImageInfo info =
        Mission.dated(
            MSI.describe(image),
            "Sentinel-2 level " + file.get().name().substring(8, 10),
            start.isEmpty() ? day : start);
    return Optional.of(
        Mission.calibrated(
            info,
            file.get(),
            band -> 1 / unit,
            band -> offset(file.get(), root, band) / unit,
            0,
            notices));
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
    return offsets.isEmpty() && !(baseline >= FIRST_WITH_OFFSET && baseline < 99)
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
