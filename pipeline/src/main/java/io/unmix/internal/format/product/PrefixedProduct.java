package io.unmix.internal.format.product;

import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A product with a file for each band, whose names all begin with that of the product. */
abstract class PrefixedProduct implements Product {
  private final Pattern name;
  private final String metadata;
  private final String others;
  private final String originals;

  /**
   * The last three are patterns for what follows the product's name.
   *
   * @param name matches any of its files, with the groups "product" and "rest"
   * @param metadata in a path that names the product
   * @param others in the files that hold no band
   * @param originals in a band that has the very name that the provider gives it
   */
  PrefixedProduct(Pattern name, String metadata, String others, String originals) {
    this.name = name;
    this.metadata = metadata;
    this.others = others;
    this.originals = originals;
  }

  abstract Sensor sensor(Matcher name);

  /** Whether a product's metadata lists a band, by the band's key. */
  abstract Predicate<String> listed(Location product, Matcher name) throws IOException;

  Optional<Matcher> name(Location path) {
    return Optional.of(name.matcher(path.name())).filter(Matcher::matches);
  }

  private Optional<Location> product(Location path, String rest) {
    return name(path)
        .filter(found -> found.group("rest").matches(rest))
        .map(found -> path.parent().child(found.group("product")));
  }

  @Override
  public Optional<Location> named(Location path) {
    return product(path, metadata);
  }

  @Override
  public Optional<Location> holding(Location file) {
    return product(file, bandIn(file).isPresent() ? ".*" : others);
  }

  boolean isOriginal(Location file) {
    return product(file, originals).isPresent();
  }

  @Override
  public Optional<Raster> open(Location path, ReadOptions options, Catalogue.Opener opener)
      throws IOException {
    Location product = named(path).orElse(null);
    if (product == null) {
      return Optional.empty();
    }
    Map<String, Location> files = new TreeMap<>();
    // The provider's own files have the shortest names, and so come before copies.
    List<Location> parts =
        product.parent().list().stream()
            .filter(file -> file.regionMatches(true, 0, product.name(), 0, product.name().length()))
            .sorted(Comparator.comparingInt(String::length))
            .map(product.parent()::child)
            .toList();
    for (Location file : parts) {
      Location twin = bandIn(file).map(band -> files.putIfAbsent(band, file)).orElse(null);
      if (twin != null && !isOriginal(twin)) {
        throw BandFiles.twice(product, twin, file);
      }
    }
    Matcher own = name(product).orElseThrow();
    return Optional.of(
        new BandFiles(product, sensor(own), files).open(listed(product, own), options, opener));
  }
}
