package io.unmix.internal.format.product;

import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NASA's Harmonized Landsat and Sentinel-2, version 2, also as its subsetting script names it. */
final class Hls implements Mission {
  /** The sensor, the date, and what follows the product's name. */
  private static final Pattern NAME =
      Pattern.compile("(?i)(HLS\\.([LS]30)\\.T\\w{5}\\.(\\d{7})T\\d{6}\\.v2\\.\\d)(.*)");

  private static final Pattern PART = Pattern.compile("(?i)[._]([a-z][a-z\\d-]*)([._].*)?\\.tiff?");

  /** The script's names of the bands, in the order of their numbers. */
  private static final Map<String, List<String>> ALIASES =
      Map.of(
          "L30",
          List.of("COASTAL-AEROSOL BLUE GREEN RED NIR1 SWIR1 SWIR2 - CIRRUS TIR1 TIR2".split(" ")),
          "S30",
          List.of(
              "COASTAL-AEROSOL BLUE GREEN RED RED-EDGE1 RED-EDGE2 RED-EDGE3 NIR-BROAD WATER-VAPOR CIRRUS SWIR1 SWIR2"
                  .split(" ")));

  private static final double GAIN = 1e-4;
  private static final double FILL = -9999;

  private static Optional<Location> product(Location path, String endings) {
    Matcher name = NAME.matcher(path.name());
    return name.matches() && name.group(4).matches(endings)
        ? Optional.of(path.parent().child(name.group(1)))
        : Optional.empty();
  }

  @Override
  public Optional<Location> named(Location path) {
    return product(path, "(\\.cmr)?\\.xml|(_stac)?\\.json|");
  }

  @Override
  public Optional<Location> holding(Location file) {
    return product(
        file,
        bandIn(file).isPresent() ? ".*" : "(?i)[._](Fmask|[SV][AZ]A)([._].*)?\\.tiff?|\\.jpg");
  }

  @Override
  public Optional<String> bandIn(Location file) {
    Matcher name = NAME.matcher(file.name().toUpperCase(Locale.ROOT));
    Matcher part = PART.matcher(name.matches() ? name.group(4) : "");
    if (!part.matches()) {
      return Optional.empty();
    }
    int number = ALIASES.getOrDefault(name.group(2), List.of()).indexOf(part.group(1)) + 1;
    return Optional.of(
            number > 0 ? (number < 10 ? "B0" : "B") + number : part.group(1).replace("NIR1", "B8A"))
        .filter(band -> band.matches("B\\d[\\dA]"));
  }

  @Override
  public boolean isDelivered(Location file) {
    return product(file, "\\.B\\d\\w\\.tif").isPresent();
  }

  private static Sensor sensor(String name) {
    return new Sensor(name.regionMatches(true, 0, "HLS.L", 0, 5) ? "OLI" : "S30");
  }

  private static List<Location> metadata(Location product) throws IOException {
    return Neighbours.of(product, notice -> {})
        .find(product.name() + "_stac.json", product.name() + ".cmr.xml")
        .stream()
        .toList();
  }

  @Override
  public Delivery delivery(Location product) throws IOException {
    List<String> listed =
        metadata(product).stream()
            .flatMap(file -> Inventory.of(file).names().stream())
            .flatMap(name -> bandIn(product.parent().child(name)).stream())
            .map(BandName::key)
            .toList();
    return Delivery.of(
        product, sensor(product.name()), Delivery.filesOf(this, product), listed::contains);
  }

  @Override
  public Optional<ImageInfo> describe(Encoding encoding) throws IOException {
    ImageInfo image = encoding.image().info();
    Matcher name = NAME.matcher(image.file().name());
    if (!name.matches()) {
      return Optional.empty();
    }
    Sensor sensor = sensor(name.group());
    ImageInfo info =
        Mission.dated(
                sensor.describe(image),
                "HLS " + name.group(2),
                Mission.date(name.group(3), "uuuuDDD"))
            .withFiles(metadata(image.file().parent().child(name.group(1))));
    return Optional.of(encoding.stated(info, image.file(), band -> GAIN, band -> 0, FILL, false));
  }
}
