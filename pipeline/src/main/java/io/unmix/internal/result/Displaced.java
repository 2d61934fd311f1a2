package io.unmix.internal.result;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;

/** Decides what a result may replace or delete: an earlier result, and nothing of the user's. */
final class Displaced {
  /** The files that describe one result, and would mislead beside the next. */
  private static final Pattern RESULT_FILE =
      Pattern.compile(
          Arrays.stream(Layer.values())
              .map(Words::of)
              .collect(
                  Collectors.joining(
                      "|",
                      "(",
                      "|report|areas|detections|dominant|training|training_pixels|count|preview|item)\\.[\\w.]+")));

  /** The files of a map in Zarr, with {@code /} for the directory of the map's own array. */
  private static final Pattern STORE_FILE =
      Pattern.compile(
          "\\.z(group|attrs|metadata)|(band|x|y|spatial_ref)?/(\\.zarray|\\.zattrs|[\\d.]+)");

  /** Within a Zarr store, what GDAL and file managers leave. */
  private static final Pattern LITTER =
      Pattern.compile("(.*/)?((pam|\\.zarray)\\.aux\\.xml|\\.DS_Store|.*\\.gmac)");

  private Displaced() {}

  /**
   * What must go besides the files that a result replaces. Refuses to lose anything of the user's.
   */
  static List<String> obsolete(Location directory, List<String> files, Inputs needed)
      throws IOException {
    List<String> present = Lease.contents(directory);
    if (present.isEmpty()) {
      return present;
    }
    List<String> earlier = StoredResult.in(directory).map(StoredResult::files).orElse(List.of());
    Set<String> obsolete = new TreeSet<>();
    earlier.stream().filter(RESULT_FILE.asMatchPredicate()).forEach(obsolete::add);
    List<String> sidecars = MapSidecars.of(Streams.joined(files, List.copyOf(obsolete)), present);
    obsolete.addAll(sidecars);
    if (!earlier.isEmpty() && EvaluationPage.isIn(directory)) {
      obsolete.add(EvaluationPage.FILE);
    }
    files.forEach(obsolete::remove);
    for (String name : Streams.joined(files, Marker.FILES)) {
      Location entry = directory.child(name);
      if (present.contains(name)
          && !(isReplaceable(entry)
              && (Marker.FILES.contains(name)
                  ? entry.length() == 0
                  : earlier.contains(name) || sidecars.contains(name)))) {
        throw foreign(entry);
      }
    }
    check(directory, Streams.joined(files, List.copyOf(obsolete)), needed);
    return List.copyOf(obsolete);
  }

  /** Refuses the loss of entries that the job reads, or that the user has added to. */
  static void check(Location directory, List<String> names, Inputs needed) throws IOException {
    for (String name : directory.list().stream().filter(names::contains).toList()) {
      Location entry = directory.child(name);
      needed.checkSpared(entry);
      for (FileStatus file : name.endsWith(".zarr") ? entry.walk() : List.<FileStatus>of()) {
        String path = within(entry, file);
        if (!isOfStore(entry, path) && !LITTER.matcher(path).matches()) {
          throw foreign(entry.child(path));
        }
      }
    }
  }

  private static BadInputException foreign(Location entry) {
    return entry.refuse(
        "this is not part of an earlier result, and --overwrite replaces nothing else. Move it away or choose another --output");
  }

  /** Whether an entry has the form that Unmix gives to one of its name. */
  static boolean isReplaceable(Location entry) throws IOException {
    return entry.name().endsWith(".zarr") || entry.isFile();
  }

  /** The bytes of a map, without what others may add to a store or restate in it. */
  static long size(Location map) throws IOException {
    return map.walk().stream()
        .filter(
            file ->
                within(map, file).isEmpty()
                    || (within(map, file).contains("/") && isOfStore(map, within(map, file))))
        .mapToLong(FileStatus::getLen)
        .sum();
  }

  private static String within(Location entry, FileStatus file) {
    return file.getPath()
        .toUri()
        .getPath()
        .substring(entry.uri().getPath().length())
        .replaceFirst("^/", "");
  }

  private static boolean isOfStore(Location store, String path) {
    String array = store.name().replace(".zarr", "/");
    return STORE_FILE
        .matcher(path.startsWith(array) ? "/" + path.substring(array.length()) : path)
        .matches();
  }
}
