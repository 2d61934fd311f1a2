package io.unmix.internal.result;

import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.report.BatchPage;
import io.unmix.internal.report.Report;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.zones.Areas;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.apache.hadoop.security.AccessControlException;

/**
 * The directory of a batch, which one run at a time claims together with all its subdirectories.
 *
 * <p>The batch writes its claim and then looks into the subdirectories. A run into one of those
 * writes its own and then looks up here, so at least one sees the other. The marker is absent from
 * before the first result changes until the table and the page describe them all.
 */
public final class BatchDirectory implements Closeable {
  /** The columns of the table. */
  public static final List<String> HEADER = Streams.joined(List.of("image", "date"), Areas.HEADER);

  /** By file, what only Unmix's own holds. */
  private static final Map<String, String> MARKS =
      Map.of(Areas.FILE, String.join(",", HEADER.subList(0, 7)), Report.FILE, BatchPage.KIND);

  private final Location directory;
  private final Lease lease;
  private final List<Location> entries = new ArrayList<>();
  private boolean announced;

  private BatchDirectory(Location directory) throws IOException {
    this.directory = directory;
    lease = new Lease(directory, null);
  }

  /**
   * The results that a batch's table lists; nothing for any other directory. Refuses a batch that
   * is not complete.
   *
   * @param present the directory's entries
   */
  public static Optional<List<String>> listed(Location directory, List<String> present)
      throws IOException {
    Location table = directory.child(Areas.FILE);
    boolean tabled = present.contains(Areas.FILE) && isOwn(table);
    if ((tabled || present.contains(Lease.BATCH)) && Marker.among(present).isEmpty()) {
      throw directory.refuse(
          "this batch is not complete. Finish it with --resume, or take the results that it has with the pattern '"
              + directory
              + "/*'");
    }
    if (!tabled) {
      return Optional.empty();
    }
    return Optional.of(
        Records.parse(Text.decode(table.readAll(Limits.CHUNK_BYTES, "a table of areas"))).stream()
            .skip(1)
            .map(cells -> Records.unguard(cells[0]))
            .distinct()
            .toList());
  }

  /** Refuses a directory that a batch may not write to. */
  public static void check(Location directory, Rerun rerun) throws IOException {
    boolean taken = directory.isFile() || StoredResult.in(directory).isPresent();
    for (String name : Marker.FILES) {
      taken = taken || (directory.child(name).exists() && directory.child(name).length() > 0);
    }
    if (taken) {
      throw directory.refuse(
          "several images need a directory of their own, and this holds another result or is a file. Choose another --output");
    }
    if (Marker.among(directory.list()).isPresent() && !rerun.overwrite() && !rerun.resume()) {
      throw directory.refuse(
          "the output already exists. Choose another --output, add to it with --resume, or replace it with --overwrite");
    }
    checkOverview(directory);
  }

  private static void checkOverview(Location directory) throws IOException {
    for (String name : MARKS.keySet()) {
      Location file = directory.child(name);
      if (file.exists() && !isOwn(file) && !(file.isFile() && file.length() == 0)) {
        throw file.refuse(
            "this is not part of an earlier batch, and a batch writes a file of that name. Move it away or choose another --output");
      }
    }
  }

  private static boolean isOwn(Location file) throws IOException {
    return file.isFile()
        && Text.decode(file.head(1 << 16)).contains(Objects.requireNonNull(MARKS.get(file.name())));
  }

  /**
   * Claims the directory, and changes nothing in it.
   *
   * @param needed all that the batch reads
   */
  public static BatchDirectory claim(Location directory, Rerun rerun, Inputs needed) {
    needed.checkOutside(directory);
    try {
      BatchDirectory batch = new BatchDirectory(directory);
      try {
        batch.takeOver();
        check(directory, rerun);
        Displaced.check(directory, List.copyOf(MARKS.keySet()), needed);
      } catch (IOException | RuntimeException e) {
        batch.close();
        throw e;
      }
      return batch;
    } catch (IOException e) {
      throw directory.refuse("cannot be written. Choose another --output", e);
    }
  }

  private void takeOver() throws IOException {
    checkIdleAbove(lease);
    lease.check();
    for (Location dead : lease.deadIn(directory)) {
      Lease.revoke(dead);
      if (Commit.begun(dead).isPresent()) {
        throw directory.refuse(
            "several images need a directory of their own, and this holds another result. Choose another --output");
      }
      dead.delete();
    }
    announced = true;
    directory.child(Lease.BATCH).write("");
    for (String name : Lease.contents(directory)) {
      Location entry = directory.child(name);
      try {
        lease.revokeDeadIn(entry);
        entries.add(entry);
      } catch (AccessDeniedException | AccessControlException anothers) {
        // Whatever this user may not read is no result of this batch.
      }
    }
  }

  /** Stops a run into a subdirectory of a batch that is running. */
  static void checkIdleAbove(Lease lease) throws IOException {
    Location above = above(lease.staging().parent());
    if (shows(above.child(Lease.BATCH))) {
      lease.revokeDeadIn(above);
    }
  }

  /** Takes the marker from the batch, if any, that a result is in. */
  static void unmarkAbove(Location result) throws IOException {
    Location above = above(result);
    for (String marker : Marker.FILES) {
      if (shows(above.child(marker)) && isOwn(above.child(Report.FILE))) {
        above.child(marker).delete();
      }
    }
  }

  private static Location above(Location directory) {
    return (directory.isLocal()
            ? directory.storage().resolve("file:" + directory.canonical() + "/")
            : directory)
        .parent();
  }

  /** A user may have no rights outside the output directory. */
  private static boolean shows(Location file) throws IOException {
    try {
      return file.exists();
    } catch (AccessDeniedException | AccessControlException e) {
      return false;
    }
  }

  Lease lease() {
    return lease;
  }

  /** The entries that it had when it was claimed, among which are all earlier results. */
  public List<Location> entries() {
    return List.copyOf(entries);
  }

  /** Removes the marker, and returns it. */
  public Optional<Marker> unmark() throws IOException {
    Optional<Marker> marked = Marker.among(directory.list());
    lease.check();
    for (String marker : Marker.FILES) {
      directory.child(marker).delete();
    }
    return marked;
  }

  /** Replaces the table and the page by the given texts. One that is not among them is deleted. */
  public void describe(Map<String, String> texts) throws IOException {
    for (Map.Entry<String, String> text : texts.entrySet()) {
      lease.staging().child(text.getKey()).write(text.getValue());
    }
    checkOverview(directory);
    for (String name : new TreeSet<>(MARKS.keySet())) {
      lease.check();
      directory.child(name).delete();
      if (texts.containsKey(name)) {
        lease.publish(name);
      }
    }
  }

  /** Says that the batch is complete. */
  public void mark(Marker marker) throws IOException {
    lease.mark(marker);
  }

  @Override
  public void close() throws IOException {
    lease.close();
    if (announced && lease.held()) {
      directory.child(Lease.BATCH).delete();
    }
    lease.remove();
  }
}
