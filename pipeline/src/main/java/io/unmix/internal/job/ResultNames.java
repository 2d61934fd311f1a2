package io.unmix.internal.job;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.storage.Location;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The names of the result directories of a batch. */
final class ResultNames {
  private ResultNames() {}

  /**
   * Each image's name without its extension; where two would clash, with more of its path.
   *
   * @param levels by image, the directories above it that its name must hold
   */
  static Map<Location, String> of(Map<Location, Integer> levels) {
    List<Location> images = List.copyOf(levels.keySet());
    Map<Location, String> names = new LinkedHashMap<>();
    Map<String, Integer> uses = new HashMap<>();
    Map<Integer, Map<String, Long>> counts = new HashMap<>();
    for (Location image : images) {
      int detail = 2 * levels.getOrDefault(image, 0);
      int most = 2 * image.path().depth();
      while (detail < most
          && counts
                  .computeIfAbsent(detail, level -> count(images, level))
                  .getOrDefault(key(image, detail), 0L)
              > 1) {
        detail++;
      }
      String name = name(image, detail);
      int use = uses.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum);
      names.put(image, use == 1 ? name : name + "_" + use);
    }
    return names;
  }

  /**
   * What follows the name of a file in that of one image of its series: the date, or else the
   * number.
   */
  static String ofStep(int step, ImageInfo image) {
    String date = image.acquisition().date();
    return step == 0 ? "" : "_" + (date.isEmpty() ? Integer.toString(step) : date.replace(":", ""));
  }

  private static Map<String, Long> count(List<Location> images, int detail) {
    return images.stream()
        .collect(Collectors.groupingBy(image -> key(image, detail), Collectors.counting()));
  }

  private static String key(Location image, int detail) {
    return name(image, detail).toLowerCase(Locale.ROOT);
  }

  /** A downloader may have kept the query of an address in the name. */
  private static String shown(Location entry) {
    return Secrets.masked(entry.name()).replaceFirst("\\?\\*{3}$", "");
  }

  /** Odd levels of detail keep the extension, and every second one adds a directory. */
  private static String name(Location image, int detail) {
    String whole = shown(image);
    String name =
        detail % 2 == 0
            ? whole.replaceFirst("(?i)(?<=[^.])(?<!T\\d{6}\\.v2)(\\.img\\.hdr|\\.\\w{1,7})$", "")
            : whole;
    Location parent = image.parent();
    for (int level = 0; level < detail / 2; level++, parent = parent.parent()) {
      name = shown(parent) + "_" + name;
    }
    return name;
  }
}
