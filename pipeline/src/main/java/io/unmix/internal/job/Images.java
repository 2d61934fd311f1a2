package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.product.Catalogue;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.format.product.SceneName;
import io.unmix.internal.format.stac.Items;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The images that the user's paths stand for. */
public final class Images {
  private Images() {}

  /** Whether one path stands for any number of images, so that it makes a batch. */
  public static boolean areSeveral(Location path) throws IOException {
    return path.isPattern() || !partsOf(path).isEmpty();
  }

  /**
   * The matches of a pattern, the products of a directory that holds several, and the Items of a
   * collection.
   */
  public static List<Location> at(Location path) throws IOException {
    List<Location> images = new ArrayList<>();
    for (Location match : path.matches()) {
      List<Location> parts = partsOf(match);
      images.addAll(parts.isEmpty() ? List.of(match) : parts);
    }
    return images;
  }

  /** None for what is one image. */
  private static List<Location> partsOf(Location path) throws IOException {
    try {
      if (Items.at(path).isPresent()) {
        return List.of();
      }
      if (Items.in(path).collection()) {
        return Items.in(path).byName().keySet().stream().map(path::child).toList();
      }
    } catch (BadInputException e) {
      // It is opened again as an image, which fails alone.
      return List.of();
    }
    List<Location> products = Catalogue.in(path);
    return products.size() > 1 ? products : List.of();
  }

  /** Whether it is a product in a directory of its own name, which a result need not repeat. */
  static boolean namesItsDirectory(Location image) {
    return Catalogue.named(image).isPresent() && image.name().equals(image.parent().name());
  }

  /**
   * What each of some files is read as. A quality layer is read with the image of its scene. The
   * parts of a product are that product, if its metadata or its quality layer is among them. Bands
   * alone need --stack.
   */
  public static UnaryOperator<Location> wholes(Collection<Location> files) {
    Map<Location, SceneName> companions = new HashMap<>();
    Map<Location, List<String>> images = new LinkedHashMap<>();
    for (Location file : files) {
      Optional<SceneName> name =
          SceneName.of(file.name(), SceneName.isEmit(file.name()))
              .filter(any -> isCompanion(file, any));
      if (name.isPresent()) {
        companions.put(file, name.get());
      } else if (SceneName.isImage(file.name()) && Catalogue.holding(file).isEmpty()) {
        images.put(file, SceneName.words(file.name()));
      }
    }
    Map<Location, Location> owners = new HashMap<>();
    companions.forEach(
        (file, name) ->
            images.entrySet().stream()
                .filter(
                    image ->
                        name.distanceFrom(image.getValue()).isPresent()
                            && image.getKey().parent().equals(file.parent()))
                .findFirst()
                .ifPresent(image -> owners.put(file, image.getKey())));
    Set<Location> banded =
        files.stream()
            .filter(file -> Catalogue.bandIn(file).isPresent())
            .flatMap(file -> Catalogue.holding(file).stream())
            .collect(Collectors.toSet());
    Set<Location> products = new HashSet<>();
    for (Location file : files) {
      if (Catalogue.named(file).isPresent() || companions.containsKey(file)) {
        Catalogue.holding(file)
            .filter(product -> !owners.containsKey(file) || banded.contains(product))
            .ifPresent(products::add);
      }
    }
    return file ->
        owners.getOrDefault(
            file,
            products.isEmpty()
                ? file
                : Catalogue.holding(file).filter(products::contains).orElse(file));
  }

  /** An image may have the word in its name too, as in scene_fmask_applied.tif. */
  private static boolean isCompanion(Location file, SceneName name) {
    QualityLayer kind = name.kind().orElse(null);
    if (kind == null
        || kind.use() == QualityLayer.Use.NEVER
        || Catalogue.holding(file).isPresent()) {
      return true;
    }
    try {
      return kind.bandsAmong(
                  Formats.openImage(file, ReadOptions.mask(ArrayLayout.PLANE, notice -> {}))
                      .info()
                      .bands())
              .length
          > 0;
    } catch (BadInputException e) {
      // It is opened again as an image, which reports the cause.
      return false;
    }
  }
}
