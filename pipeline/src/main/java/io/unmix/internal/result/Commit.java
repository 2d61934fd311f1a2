package io.unmix.internal.result;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;

/**
 * Moves a complete result from a staging directory into place, one file at a time.
 *
 * <p>The marker goes first and comes back last, so it never stands beside a mixture. The plan is
 * written down before anything is touched and every step can be repeated, so the next run finishes
 * the commit of one that was killed. All that is to be replaced is deleted before the first move.
 * Whatever then has a name of the result is new, and its size shows whether it is whole.
 *
 * @param sizes the bytes of each file or directory
 */
record Commit(
    Location staging,
    List<String> files,
    List<String> obsolete,
    Map<String, Long> sizes,
    Marker marker) {

  /** The plan before the earlier result is deleted. */
  private static final String INTENT = "_plan";

  /** The plan afterwards. */
  private static final String PLAN = "_commit";

  private static final String END = "end";
  private static final Pattern STEP =
      Pattern.compile("(delete|move) (\\w[\\w.-]*)(?: (\\d{1,18}))?");

  /** Records that the staged files are complete, and which earlier files they make obsolete. */
  static Commit prepare(Location staging, List<String> files, List<String> obsolete, Marker marker)
      throws IOException {
    Map<String, Long> sizes = new HashMap<>();
    for (String name : files) {
      if (!staging.child(name).exists()) {
        throw new FileNotFoundException(
            staging.child(name) + " is missing; all executors must see the output's file system");
      }
      sizes.put(name, size(staging.child(name)));
    }
    Commit commit = new Commit(staging, files, obsolete, sizes, marker);
    commit.write(INTENT);
    return commit;
  }

  /** The commit that a run has begun, if it wrote down a whole plan. */
  static Optional<Commit> begun(Location staging) throws IOException {
    List<String> lines = steps(staging.child(PLAN));
    lines = lines.isEmpty() ? steps(staging.child(INTENT)) : lines;
    Commit commit =
        new Commit(
            staging,
            new ArrayList<>(),
            new ArrayList<>(),
            new HashMap<>(),
            Marker.of(lines.contains(Marker.REJECTED.file())));
    for (String line : lines) {
      Matcher step = STEP.matcher(line);
      if (step.matches()) {
        (step.group(1).equals("move") ? commit.files : commit.obsolete).add(step.group(2));
        if (step.group(3) != null) {
          commit.sizes.put(step.group(2), Long.valueOf(step.group(3)));
        }
      }
    }
    return Optional.of(commit).filter(found -> !found.files.isEmpty());
  }

  private static List<String> steps(Location plan) throws IOException {
    List<String> lines =
        plan.isFile() ? Text.decode(plan.head(Limits.HEADER_BYTES)).lines().toList() : List.of();
    return lines.contains(END) ? lines : List.of();
  }

  private void write(String name) throws IOException {
    Stream<String> steps =
        Stream.concat(
            obsolete.stream().map(file -> "delete " + file),
            files.stream().map(file -> "move " + file + " " + sizes.get(file)));
    staging
        .child(name)
        .write(
            steps.map(step -> step + "\n").collect(Collectors.joining())
                + marker.file()
                + "\n"
                + END
                + "\n");
  }

  /**
   * Carries out what is left of the plan, for as long as a claim on the directory holds.
   *
   * @return the name of a file that was lost, if any. Nothing of this result is then left in place
   */
  Optional<String> finish(Lease lease) throws IOException {
    Location directory = staging.parent();
    boolean cleared = !steps(staging.child(PLAN)).isEmpty();
    Optional<String> lost = cleared ? Optional.empty() : lostIn(staging);
    if (lost.isPresent()) {
      return lost;
    }
    delete(Marker.FILES, lease);
    delete(obsolete, lease);
    if (!cleared) {
      delete(files, lease);
      write(PLAN);
    }
    for (String name : files) {
      lease.check();
      move(staging.child(name), directory.child(name));
    }
    lost = lostIn(directory);
    if (lost.isPresent()) {
      delete(files, lease);
      return lost;
    }
    lease.mark(marker);
    staging.child(INTENT).delete();
    staging.child(PLAN).delete();
    return Optional.empty();
  }

  private void delete(List<String> names, Lease lease) throws IOException {
    for (String name : names) {
      Location entry = staging.parent().child(name);
      if (Displaced.isReplaceable(entry)) {
        lease.check();
        entry.delete();
      }
    }
  }

  /** An object store renames a directory file by file, so a part of it may be in place already. */
  private static void move(Location from, Location to) throws IOException {
    if (!from.exists()) {
      return;
    }
    if (!to.exists()) {
      from.moveTo(to);
    } else if (to.isFile()) {
      to.delete();
      from.moveTo(to);
    } else {
      for (String name : from.list()) {
        move(from.child(name), to.child(name));
      }
    }
  }

  private Optional<String> lostIn(Location directory) throws IOException {
    for (String name : files) {
      Long size = sizes.get(name);
      if (!directory.child(name).exists()
          || (size != null && size != size(directory.child(name)))) {
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  static long size(Location entry) throws IOException {
    return entry.walk().stream().mapToLong(FileStatus::getLen).sum();
  }
}
