package io.unmix.internal.format.product;

import io.unmix.internal.bands.BandName;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The files of one multispectral product.
 *
 * @param bands by name, in their order
 * @param lacking the names of the bands that it should have as well
 */
public record Delivery(
    Map<String, Location> bands, List<String> lacking, Optional<Location> quality) {
  /** From all its files, by the name of the band or layer that each holds. */
  static Delivery of(Location product, Sensor sensor, Map<String, Location> files, String layer) {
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
    return new Delivery(bands, lacking, Optional.ofNullable(files.get(layer)));
  }

  /** The TIFF files in the directory of a product's name, by what follows that name in theirs. */
  static Map<String, Location> filesOf(Location product) throws IOException {
    Pattern member = Pattern.compile(Pattern.quote(product.name()) + "[._](\\w+)\\.(?i:tiff?)");
    Map<String, Location> files = new TreeMap<>();
    product.parent().list().stream()
        .map(member::matcher)
        .filter(Matcher::matches)
        .forEach(name -> files.put(name.group(1), product.parent().child(name.group())));
    return files;
  }
}
