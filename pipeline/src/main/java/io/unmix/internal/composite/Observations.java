package io.unmix.internal.composite;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.Acceptance;
import io.unmix.internal.result.BatchDirectory;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Marker;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds and opens the results that the user's paths stand for. */
public final class Observations {
  /** What a pattern matches in a batch's directory besides its results. */
  private static final List<String> OF_BATCH =
      Streams.joined(List.of(Areas.FILE, Report.FILE), Marker.FILES);

  private Observations() {}

  /**
   * Each result once, in an order that does not depend on that of the paths.
   *
   * @param output what it needs gains the tables of any batches
   * @param acceptance leaves out further results besides the rejected ones
   */
  public static List<Observation> at(
      List<Location> paths, Destination output, Acceptance acceptance, Consumer<Notice> notices)
      throws IOException {
    Map<String, Location> directories = new TreeMap<>();
    for (Location path : paths) {
      for (Location match : path.matches()) {
        boolean beside = OF_BATCH.contains(match.name()) && (path.isPattern() || paths.size() > 1);
        if (!beside && !(path.isPattern() && isOwn(match, output))) {
          for (Location result :
              output.needed().during(match.storage(), () -> resultsIn(match, output))) {
            directories.putIfAbsent(result.canonical(), result);
          }
        }
      }
    }

    List<Observation> kept = new ArrayList<>();
    List<String> rejected = new ArrayList<>();
    for (Location directory : directories.values()) {
      Inputs files = new Inputs();
      StoredResult stored =
          files
              .during(directory.storage(), () -> StoredResult.completeIn(directory))
              .orElseThrow(
                  () ->
                      directory.refuse(
                          "this result is not complete. Finish it with --resume, or leave it out"));
      if (stored.rejected() || acceptance.rejects(stored.summary().verdict())) {
        rejected.add(directory.name());
      } else {
        kept.add(files.during(directory.storage(), () -> Observation.of(directory, stored, files)));
        kept.get(kept.size() - 1).checkAlike(kept.get(0));
      }
    }
    if (kept.isEmpty()) {
      throw paths
          .get(0)
          .refuse(
              rejected.isEmpty()
                  ? "this names no result"
                  : "every result is rejected, so there is nothing to composite. Their reports say why");
    }
    if (!rejected.isEmpty()) {
      notices.accept(
          Notice.warning(
              "results-left-out",
              rejected.size()
                  + " rejected result(s) are left out: "
                  + Words.listed(rejected)
                  + "."));
    }
    kept.sort(Comparator.comparing(each -> Objects.toString(each.summary().image().date(), "")));
    return kept;
  }

  /** Whether a directory among the inputs is the output of this command, from an earlier run. */
  private static boolean isOwn(Location entry, Destination output) throws IOException {
    return entry.canonical().equals(output.directory().canonical())
        && StoredResult.in(entry).map(stored -> stored.summary().isComposite()).orElse(true);
  }

  /** A result itself, those that a batch's table lists, or those in any other directory. */
  private static List<Location> resultsIn(Location path, Destination output) throws IOException {
    if (path.exists() && !path.isFile() && StoredResult.in(path).isPresent()) {
      return List.of(path);
    }
    List<String> present = path.exists() && !path.isFile() ? path.list() : List.of();
    List<Location> found = new ArrayList<>();
    // Unlike its directory, a batch's table holds no results that later ones have replaced.
    Optional<List<String>> listed = BatchDirectory.listed(path, present);
    for (String name : listed.orElse(present)) {
      Location entry = path.child(name);
      if (listed.isPresent()
          || (!entry.isFile() && StoredResult.in(entry).isPresent() && !isOwn(entry, output))) {
        found.add(entry);
      }
    }
    if (found.isEmpty()) {
      throw path.refuse(
          path.exists()
              ? "this is no result of Unmix, and holds none. Name the --output of a finished run"
              : "no such result");
    }
    return found;
  }
}
