package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NASA's Harmonized Landsat and Sentinel-2, version 2. */
final class Hls implements Mission {
  /** The sensor, the date, and what follows the product's name. */
  private static final Pattern NAME =
      Pattern.compile("(HLS\\.([LS]30)\\.T\\w{5}\\.(\\d{7})T\\d{6}\\.v2\\.\\d)(.*)");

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
    return product(file, "\\.(B\\d\\w|Fmask|[SV][AZ]A)\\.tif|\\.jpg");
  }

  private static Sensor sensor(String name) {
    return new Sensor(name.startsWith("HLS.L30") ? "OLI" : "S30");
  }

  @Override
  public Delivery delivery(Location product) throws IOException {
    return Delivery.of(product, sensor(product.name()), Delivery.filesOf(product), "Fmask");
  }

  @Override
  public Optional<ImageInfo> describe(
      ImageInfo image, boolean offsetGiven, Consumer<Notice> notices) {
    Matcher name = NAME.matcher(image.file().name());
    if (!name.matches()) {
      return Optional.empty();
    }
    Sensor sensor = sensor(name.group());
    ImageInfo info =
        Mission.dated(
            sensor.describe(image), "HLS " + name.group(2), Mission.date(name.group(3), "uuuuDDD"));
    return Optional.of(
        sensor.knows(image.bandNames())
            ? Mission.calibrated(info, image.file(), band -> GAIN, band -> 0, FILL, notices)
            : info);
  }
}
