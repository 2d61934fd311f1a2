package io.unmix.internal.job;

import io.unmix.internal.format.product.Missions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The images that the user's paths stand for. */
public final class Images {
  private Images() {}

  /** Whether one path stands for any number of images, so that it makes a batch. */
  public static boolean areSeveral(Location path) throws IOException {
    return path.isPattern() || Missions.in(path).size() > 1;
  }

  /** The matches of a pattern, and the products of a directory that holds several. */
  public static List<Location> at(Location path) throws IOException {
    List<Location> images = new ArrayList<>();
    for (Location match : path.matches()) {
      List<Location> products = Missions.in(match);
      images.addAll(products.size() > 1 ? products : List.of(match));
    }
    return images;
  }

  /** Whether it is a product in a directory of its own name, which a result need not repeat. */
  static boolean namesItsDirectory(Location image) {
    return Missions.named(image).isPresent() && image.name().equals(image.parent().name());
  }

  /**
   * What each of some files is read as. The parts of a product are that product, if its metadata or
   * its quality layer is among them. Bands alone need --stack.
   */
  public static UnaryOperator<Location> wholes(Collection<Location> files) {
    Set<Location> products =
        files.stream()
            .filter(
                file ->
                    Missions.named(file).isPresent()
                        || file.name().matches("(?i).*(QA_PIXEL|Fmask|SCL)(_\\d0m)?\\.tif"))
            .flatMap(file -> Missions.holding(file).stream())
            .collect(Collectors.toSet());
    return file ->
        products.isEmpty() ? file : Missions.holding(file).filter(products::contains).orElse(file);
  }
}
