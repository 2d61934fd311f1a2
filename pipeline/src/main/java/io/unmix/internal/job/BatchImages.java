package io.unmix.internal.job;

import io.unmix.internal.scene.Origin;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.scene.SeveralSteps;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Opens the images that a batch's paths stand for, each once, and proposes their results' names.
 */
final class BatchImages {
  private final JobOptions options;
  private final Batch.Listener listener;
  private final BatchAttempts attempts;

  /**
   * An image that has not failed so far.
   *
   * @param name that of its result's directory
   */
  record Entry(Location path, int step, String name, OpenedImage image) {
    Scene scene() {
      return image.scene();
    }

    Entry with(OpenedImage other) {
      return new Entry(path, step, name, other);
    }

    Entry named(String other) {
      return new Entry(path, step, other, image);
    }
  }

  BatchImages(JobOptions options, Batch.Listener listener, BatchAttempts attempts) {
    this.options = options;
    this.listener = listener;
    this.attempts = attempts;
  }

  List<Entry> open(List<Location> patterns) {
    Map<Location, Integer> matched = new LinkedHashMap<>();
    for (Location pattern : patterns) {
      List<Location> matches =
          attempts.attempt(pattern, 0, () -> Images.at(pattern)).orElse(List.of());
      int levels = matches.isEmpty() ? 0 : wildLevels(pattern);
      matches.forEach(image -> matched.putIfAbsent(image, levels));
    }
    Map<Location, Integer> images = new LinkedHashMap<>();
    UnaryOperator<Location> whole = Images.wholes(matched.keySet());
    matched.forEach(
        (file, levels) ->
            images.putIfAbsent(
                whole.apply(file), Images.namesItsDirectory(whole.apply(file)) ? 0 : levels));
    List<Entry> entries = new ArrayList<>();
    // A pattern can match both the header and the data of one image.
    Set<Location> read = new HashSet<>();
    for (Location image : images.keySet()) {
      List<Entry> own =
          read.contains(image)
              ? List.of()
              : attempts.attempt(image, 0, () -> entriesOf(image)).orElse(List.of());
      own.forEach(entry -> read.addAll(entry.scene().info().files()));
      entries.addAll(own);
    }
    Set<Location> opened = entries.stream().map(Entry::path).collect(Collectors.toSet());
    images.keySet().removeIf(image -> !opened.contains(image) && read.contains(image));
    Map<Location, String> names = ResultNames.of(images);
    return distinct(entries).stream()
        .map(
            entry ->
                entry.named(
                    names.get(entry.path) + ResultNames.ofStep(entry.step, entry.scene().info())))
        .toList();
  }

  /**
   * Two paths may lead to one image. The one without a link is kept, whose name may hold the date.
   * Links that are named differently stand for an image each, as where a store keeps equal files
   * once.
   */
  private static List<Entry> distinct(List<Entry> entries) {
    Set<String> direct =
        entries.stream()
            .filter(entry -> !isLink(entry.path))
            .map(BatchImages::content)
            .collect(Collectors.toSet());
    Map<String, Entry> images = new LinkedHashMap<>();
    for (Entry entry : entries) {
      String content = content(entry);
      images.merge(
          direct.contains(content) ? content : content + entry.path.name(),
          entry,
          (first, other) -> isLink(first.path) && !isLink(other.path) ? other : first);
    }
    return List.copyOf(images.values());
  }

  private static String content(Entry entry) {
    // A catalogue's addresses may differ only in their queries.
    Origin origin = entry.scene().info().acquisition().origin();
    return entry.step
        + (origin.time().isEmpty() ? " " : origin.toString())
        + entry.scene().info().files().stream().map(Location::canonical).toList();
  }

  private static boolean isLink(Location file) {
    return !file.canonical().equals(file.parent().canonical() + "/" + file.name());
  }

  /** One image, or each of a series. Their directories are yet to be named. */
  private List<Entry> entriesOf(Location image) throws IOException {
    try {
      return List.of(entry(image, 0));
    } catch (SeveralSteps series) {
      return IntStream.rangeClosed(1, series.labels().size())
          .boxed()
          .flatMap(step -> attempts.attempt(image, step, () -> entry(image, step)).stream())
          .toList();
    }
  }

  private Entry entry(Location image, int step) throws IOException {
    return new Entry(
        image,
        step,
        "",
        OpenedImage.of(List.of(image), step, options, listener.about(image.shownName())));
  }

  /** Directories that a wildcard chose tell images apart, whichever of them exist today. */
  private int wildLevels(Location pattern) {
    return attempts.attempt(pattern, 0, pattern.parent()::isPattern).orElse(false)
        ? 1 + wildLevels(pattern.parent())
        : 0;
  }
}
