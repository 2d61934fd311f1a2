package io.unmix.internal.format.product;

import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The files of one multispectral product.
 *
 * @param bands by name, in their order
 * @param lacking the names of the sensor's other bands
 */
public record Delivery(Map<String, Location> bands, List<String> lacking) {
  /**
   * From its files, by the name of the band that each holds.
   *
   * @param listed whether its metadata lists a band, by the band's key
   */
  static Delivery of(
      Location product, Sensor sensor, Map<String, Location> files, Predicate<String> listed) {
    Map<String, Location> bands = new LinkedHashMap<>();
    List<String> lacking = new ArrayList<>();
    for (String band : sensor.surfaceBands()) {
      files.entrySet().stream()
          .filter(file -> BandName.key(file.getKey()).equals(BandName.key(band)))
          .findFirst()
          .ifPresentOrElse(
              file -> bands.put(file.getKey(), file.getValue()), () -> lacking.add(band));
    }
    if (bands.size() < 2) {
      throw product.refuse(
          "the product's band files are not beside its metadata. Unpack it whole, and keep the files' names");
    }
    List<String> lost = lacking.stream().filter(band -> listed.test(BandName.key(band))).toList();
    if (!lost.isEmpty()) {
      throw product.refuse(
          "the product has no file for "
              + String.join(", ", lost)
              + ", which its metadata lists. Finish the download, or name the files of the bands to use with --stack");
    }
    return new Delivery(bands, lacking);
  }

  /** The files beside a product's name, by their bands. The provider's own come before copies. */
  static Map<String, Location> filesOf(Mission mission, Location product) throws IOException {
    Map<String, Location> files = new TreeMap<>();
    List<Location> parts =
        product.parent().list().stream()
            .filter(name -> name.regionMatches(true, 0, product.name(), 0, product.name().length()))
            .sorted(Comparator.comparingInt(String::length))
            .map(product.parent()::child)
            .toList();
    for (Location file : parts) {
      Optional<String> band = mission.bandIn(file);
      Location twin = band.map(name -> files.putIfAbsent(name, file)).orElse(null);
      if (twin != null && !mission.isDelivered(twin)) {
        throw twice(product, twin, file);
      }
    }
    return files;
  }

  static RuntimeException twice(Location product, Location one, Location other) {
    return product.refuse(
        "both "
            + one.name()
            + " and "
            + other.name()
            + " hold one of its bands. Keep each product in a directory of its own");
  }
}
