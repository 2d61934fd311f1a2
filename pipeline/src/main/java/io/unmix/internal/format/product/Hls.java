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
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NASA's Harmonized Landsat and Sentinel-2, version 2, also as its subsetting script names it. */
final class Hls extends PrefixedProduct {

  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(?<product>HLS\\.(?<sensor>[LS]30)\\.T\\w{5}\\.(?<day>\\d{7})T\\d{6}\\.v2\\.\\d)(?<rest>.*)");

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

  Hls() {
    super(
        NAME,
        "(\\.cmr)?\\.xml|(_stac)?\\.json|",
        "(?i)[._](Fmask|[SV][AZ]A)([._].*)?\\.tiff?|\\.jpg",
        "\\.B\\d\\w\\.tif");
  }

  /** Without any band beside it, an Item leads to the files on NASA's server. */
  @Override
  public Optional<Location> named(Location path) {
    return super.named(path)
        .filter(
            product ->
                !path.name().endsWith(".json")
                    || Neighbours.of(path, notice -> {}).names().stream()
                        .anyMatch(
                            name -> name.startsWith(product.name()) && SceneName.isImage(name)));
  }

  @Override
  public Optional<String> bandIn(Location file) {
    Matcher name = NAME.matcher(file.name().toUpperCase(Locale.ROOT));
    Matcher part = PART.matcher(name.matches() ? name.group("rest") : "");
    if (!part.matches()) {
      return Optional.empty();
    }
    int number = ALIASES.getOrDefault(name.group("sensor"), List.of()).indexOf(part.group(1)) + 1;
    return Optional.of(
            number > 0 ? (number < 10 ? "B0" : "B") + number : part.group(1).replace("NIR1", "B8A"))
        .filter(band -> band.matches("B\\d[\\dA]"));
  }

  @Override
  Sensor sensor(Matcher name) {
    return new Sensor(name.group("sensor").equalsIgnoreCase("L30") ? "OLI" : "S30");
  }

  private static List<Location> metadata(Location product) throws IOException {
    return Neighbours.of(product, notice -> {})
        .find(product.name() + "_stac.json", product.name() + ".cmr.xml")
        .stream()
        .toList();
  }

  @Override
  Predicate<String> listed(Location product, Matcher name) throws IOException {
    return metadata(product).stream()
            .flatMap(file -> Inventory.of(file).names().stream())
            .flatMap(file -> bandIn(product.parent().child(file)).stream())
            .map(BandName::key)
            .toList()
        ::contains;
  }

  @Override
  public Optional<ImageInfo> describe(Encoding encoding) throws IOException {
    ImageInfo image = encoding.image().info();
    Matcher name = NAME.matcher(image.file().name());
    if (!name.matches()) {
      return Optional.empty();
    }

    ImageInfo info =
        Product.dated(
                sensor(name).describe(image),
                "HLS " + name.group("sensor"),
                Product.date(name.group("day")))
            .withFiles(metadata(image.file().parent().child(name.group("product"))));
    return Optional.of(encoding.stated(info, GAIN, 0, FILL));
  }
}
