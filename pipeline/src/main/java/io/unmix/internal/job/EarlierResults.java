package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.result.Provenance;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The results that a batch finds in its directory. Each is known by its image's file and time step,
 * since the names of directories follow the patterns and the dates that each run happened to see.
 */
final class EarlierResults {
  private final JobOptions options;

  /** From the newest to the oldest. */
  private final List<Held> results = new ArrayList<>();

  private final Map<String, Held> byName = new HashMap<>();
  private final Map<String, List<Held>> byFile = new HashMap<>();

  /** The names that this run's images have taken, in lower case, since a disk may ignore it. */
  private final Set<String> taken = new HashSet<>();

  /** This run's images, by file. */
  private final Map<String, List<Image>> named = new HashMap<>();

  /**
   * What an image is.
   *
   * @param file its {@link Provenance#identity}
   * @param date empty if it is not known
   * @param step 0 if there is no series, or it is not known
   */
  record Image(String file, String path, String date, int step) {
    static Image of(ImageInfo info) {
      return new Image(
          Provenance.identityOf(info.file()),
          info.file().toString(),
          Acquisition.dateOf(info).orElse(""),
          info.acquisition().step());
    }

    /** Of two images of one file. A date gains its time of day once that day has a second step. */
    private boolean mayBe(Image other) {
      boolean sameStep = step == other.step || step == 0 || other.step == 0;
      if (date.isEmpty() || other.date.isEmpty() || date.equals(other.date)) {
        return sameStep;
      }
      return date.startsWith(other.date) || other.date.startsWith(date);
    }
  }

  /**
   * A stored result.
   *
   * @param alike whether it was made by this run's method
   */
  private record Held(Location directory, Image image, boolean alike, long time) {}

  EarlierResults(List<Location> entries, JobOptions options) throws IOException {
    this.options = options;
    Map<String, Object> method = options.method();
    for (Location directory : entries) {
      StoredResult stored = directory.isFile() ? null : StoredResult.in(directory).orElse(null);
      if (stored != null) {
        results.add(
            new Held(
                directory,
                new Image(stored.identity(), stored.image(), stored.date(), stored.step()),
                stored.madeBy(options.methodFingerprint(), method),
                directory.child(StoredResult.SUMMARY).fileStatus().getModificationTime()));
      }
    }
    results.sort(Comparator.comparingLong(Held::time).reversed());
    for (Held held : results) {
      byName.put(held.directory.name(), held);
      byFile.computeIfAbsent(held.image.file, file -> new ArrayList<>()).add(held);
    }
  }

  /**
   * The directory of each of this run's images: that of its earlier result, or else a new one.
   *
   * @param wanted the name that each would get in an empty directory
   */
  List<String> place(List<Image> images, List<String> wanted) {
    images.forEach(
        image -> named.computeIfAbsent(image.file, file -> new ArrayList<>()).add(image));
    String[] names = new String[images.size()];
    for (boolean anyName : List.of(false, true)) {
      for (int i = 0; i < names.length; i++) {
        Image image = images.get(i);
        for (Held held : byFile.getOrDefault(image.file, List.of())) {
          // A step's number must not come to stand under a date, nor the reverse.
          boolean fits =
              anyName
                  ? image.step == 0 || held.image.date.isEmpty() == image.date.isEmpty()
                  : held.directory.name().equals(wanted.get(i));
          if (names[i] == null
              && fits
              && (image.step == 0 || held.image.mayBe(image))
              && take(held.directory.name())) {
            names[i] = held.directory.name();
          }
        }
      }
    }
    for (int i = 0; i < names.length; i++) {
      for (int use = 1; names[i] == null; use++) {
        String name = wanted.get(i) + (use == 1 ? "" : "_" + use);
        names[i] = take(name) ? name : null;
      }
    }
    return List.of(names);
  }

  private boolean take(String name) {
    return taken.add(name.toLowerCase(Locale.ROOT));
  }

  /** Refuses to resume an image in a directory that holds the result of another file. */
  void checkOwner(Location directory, Image image) {
    Held held = byName.get(directory.name());
    if (held != null
        && !held.image.file.equals(image.file)
        && !held.image.path.equals(image.path)) {
      throw directory.refuse(
          "holds the result of another image, "
              + held.image.path
              + ". Move it away, or replace it by --overwrite without --resume");
    }
  }

  private List<Held> unnamed() {
    return results.stream()
        .filter(held -> !taken.contains(held.directory.name().toLowerCase(Locale.ROOT)))
        .toList();
  }

  /** Refuses to add to the batch of another command, whose table this one's would replace. */
  void checkMethod(Location output) {
    if (!unnamed().isEmpty() && results.stream().noneMatch(Held::alike)) {
      throw output.refuse(
          "holds results of other options or spectra, such as "
              + unnamed().get(0).directory.name()
              + ", so --resume cannot add to them. Choose another --output, or add --overwrite to leave them out of the batch");
    }
  }

  /**
   * The results of images that this run does not name, each image once and all by this run's
   * method.
   *
   * @param failed the paths that this run has named in vain
   */
  List<Location> others(List<Location> failed, Consumer<Notice> notices) {
    Set<String> spoilt =
        failed.stream().map(path -> stem(path.toString())).collect(Collectors.toSet());
    Map<String, List<Image>> counted = new HashMap<>();
    List<Location> kept = new ArrayList<>();
    Map<String, List<String>> left = new TreeMap<>();
    for (Held held : unnamed()) {
      List<Image> same =
          counted.computeIfAbsent(
              held.image.file, file -> new ArrayList<>(named.getOrDefault(file, List.of())));
      // Without --time, this run has all images that a file holds today.
      boolean replaced =
          named.containsKey(held.image.file) && !options.settings.has(InputOptions.TIME);
      if (replaced || same.stream().anyMatch(held.image::mayBe) || !held.alike) {
        left.computeIfAbsent(
                held.alike || replaced
                    ? "later results of their files replace them"
                    : "they are of other options or spectra",
                why -> new ArrayList<>())
            .add(held.directory.name());
      } else if (!spoilt.contains(stem(held.image.path))) {
        same.add(held.image);
        kept.add(held.directory);
      }
    }
    left.forEach(
        (why, names) ->
            notices.accept(
                Notice.note(
                    "results-left-out",
                    names.size()
                        + " earlier result(s), such as "
                        + Collections.min(names)
                        + ", are no part of the batch, since "
                        + why
                        + ".")));
    return kept;
  }

  /** A summary names an image's data where the user may have named its header. */
  private static String stem(String path) {
    return path.replaceFirst("(\\.img)?\\.\\w+$", "");
  }
}
