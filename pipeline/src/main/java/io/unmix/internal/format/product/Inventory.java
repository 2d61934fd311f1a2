package io.unmix.internal.format.product;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The files that a product's metadata lists, whether as text, XML or JSON. A download that lacks
 * one of them is not finished.
 */
public record Inventory(Location metadata, String text) {
  private static final Pattern METADATA =
      Pattern.compile(
          "(?i).*_MTL\\.\\w+|MTD_MSIL..\\.xml|.*-METADATA\\.xml|.*\\.cmr\\.xml|.*_stac\\.json");

  /** Sentinel-2 lists its images without an extension. */
  private static final Pattern FILE =
      Pattern.compile("(?i).+\\.((geo)?tiff?|jp2|bsq|bil|bip)|T\\w{5}_\\d{8}T\\d{6}_\\w+");

  static Inventory of(Location metadata) {
    try {
      return new Inventory(
          metadata, Text.decode(metadata.readAll(Limits.HEADER_BYTES, "a metadata file")));
    } catch (IOException e) {
      throw metadata.refuse("cannot be read", e);
    }
  }

  /** The names of the images and layers. */
  List<String> names() {
    return Arrays.stream(text.split("[^\\w.-]+", -1)).filter(FILE.asMatchPredicate()).toList();
  }

  /** Refuses an image whose metadata lists a quality layer that is not among those found. */
  public static void requireLayers(ImageInfo image, List<QualityLayer> found) {
    if (image.bandNames().stream()
        .flatMap(name -> QualityLayer.named(name).stream())
        .anyMatch(found::contains)) {
      // This is the user's own stack, with the layers that were wanted.
      return;
    }
    for (Location file : image.files()) {
      List<String> names = METADATA.matcher(file.name()).matches() ? of(file).names() : List.of();
      for (String name : names) {
        if (QualityLayer.named(name)
            .filter(kind -> kind.use() == QualityLayer.Use.ALWAYS && !found.contains(kind))
            .isPresent()) {
          throw file.refuse(
              "it lists the quality layer "
                  + name
                  + ", which is not beside the image. Finish the download, or give --no-mask, and as --mask any layer to use");
        }
      }
    }
  }
}
