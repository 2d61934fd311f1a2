package io.unmix.internal.result;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.BadFileException;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.OutageException;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A run's claim on an output directory, and its private staging directory in there.
 *
 * <p>A run first writes its own claim and then looks for others, so of two runs at least one sees
 * the other; no exclusive create is needed, which object stores lack. A claim is dead if its
 * process is known to be gone, or if a process that cannot be seen from here has stopped renewing
 * it.
 */
final class Lease implements Closeable {
  private static final Pattern NAME = Pattern.compile("_unmix-[0-9a-f-]{36}");

  /** A file that tells runs into subdirectories to look for a claim on this directory too. */
  static final String BATCH = "_unmix-batch";

  private static final String OWNER = "_owner";
  private static final String HEARTBEAT = "_heartbeat";

  /** The Hadoop setting for how long a claim lasts unless it is renewed. */
  static final String SECONDS = "unmix.lease.seconds";

  private static final int USUAL_SECONDS = 90;
  private static final int RENEWALS_PER_TERM = 9;
  private static final String WHOLE_SECONDS = "[1-9]\\d{0,5}";
  private static final String PROCESS_SPACE = processSpace();

  private final Location staging;
  private final @Nullable Lease outer;
  private final List<Location> created = new ArrayList<>();
  private final ScheduledExecutorService renewals;

  /**
   * Writes the claim, and makes the directory if need be.
   *
   * @param outer that of the batch which the run belongs to, if any
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The task never ends and reports nothing.
  Lease(Location directory, @Nullable Lease outer) throws IOException {
    this.outer = outer;
    Location existing = directory;
    for (;
        !existing.exists() && !existing.equals(existing.parent());
        existing = existing.parent()) {
      created.add(existing);
    }
    if (existing.isFile()) {
      throw existing.refuse("this is a file, but --output needs a directory there");
    }
    staging = directory.child("_unmix-" + UUID.randomUUID());
    String seconds =
        directory.storage().configuration().getTrimmed(SECONDS, Integer.toString(USUAL_SECONDS));
    if (!seconds.matches(WHOLE_SECONDS)) {
      throw new BadInputException(
          "spark.hadoop."
              + SECONDS
              + " must be a whole number from 1 to 999999, got "
              + Text.quote(seconds));
    }
    try {
      staging
          .child(OWNER)
          .write(PROCESS_SPACE + "\n" + identity(ProcessHandle.current()) + "\n" + seconds + "\n");
    } catch (OutageException e) {
      remove();
      throw e;
    } catch (FileNotFoundException e) {
      if (!directory.exists()) {
        throw e;
      }
      // Another run has taken the staging directory, which had no owner yet, for a dead one's.
      throw busy(directory);
    }
    long period = TimeUnit.SECONDS.toMillis(Long.parseLong(seconds)) / RENEWALS_PER_TERM;
    renewals =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "unmix-lease");
              thread.setDaemon(true);
              return thread;
            });
    renewals.scheduleWithFixedDelay(this::renew, period, period, TimeUnit.MILLISECONDS);
  }

  /** The entries of a directory, without the claims on it. */
  static List<String> contents(Location directory) throws IOException {
    return directory.list().stream()
        .filter(name -> !NAME.matcher(name).matches() && !name.equals(BATCH))
        .toList();
  }

  /** The staging directories that dead runs have left in a directory. Stops if any run is alive. */
  List<Location> deadIn(Location directory) throws IOException {
    List<Location> others =
        directory.list().stream()
            .filter(NAME.asMatchPredicate())
            .map(directory::child)
            .filter(other -> !other.equals(staging))
            .toList();
    for (Location other : others) {
      if (mayBeWorking(other)) {
        throw busy(directory);
      }
    }
    return others;
  }

  /** Ends the claims of the dead runs in a directory. Stops if any run is alive. */
  void revokeDeadIn(Location directory) throws IOException {
    for (Location dead : deadIn(directory)) {
      revoke(dead);
    }
  }

  private static OutageException busy(Location directory) {
    return new OutageException(
        directory,
        "another run is writing here. Wait for it, or for 90 seconds if it died on another machine, or choose another --output");
  }

  Location staging() {
    return staging;
  }

  private synchronized void renew() {
    try {
      if (!renewals.isShutdown() && held()) {
        staging.child(HEARTBEAT).write("");
      }
    } catch (IOException | RuntimeException e) {
      // The next renewal tries again, and the commit checks that the claim has survived.
      return;
    }
  }

  /** Gives up a claim and all that was staged, but for one file. */
  static void abandon(Location staging, String kept) throws IOException {
    for (String name : staging.list()) {
      if (!name.equals(kept)) {
        staging.child(name).delete();
      }
    }
  }

  /** Whether no other run has taken this one for dead. */
  boolean held() throws IOException {
    return staging.child(OWNER).exists();
  }

  /** Stops a run that another has taken for dead. */
  void check() throws IOException {
    if (outer != null) {
      outer.check();
    }
    if (!held()) {
      throw new OutageException(
          staging.parent(),
          "another run took over while this one seemed dead. Run again with --resume once it has ended");
    }
  }

  /** Marks the directory as complete. */
  void mark(Marker marker) throws IOException {
    staging.child(marker.file()).write("");
    publish(marker.file());
  }

  /**
   * Moves a staged file into place. A run that takes over clears the staging directory, so one that
   * was only stalled cannot do this afterwards.
   */
  void publish(String name) throws IOException {
    check();
    try {
      staging.child(name).moveTo(staging.parent().child(name));
    } catch (IOException e) {
      check();
      throw e;
    }
  }

  /** Removes the staging directory, and the directories that were made for it alone. */
  void remove() throws IOException {
    staging.delete();
    for (Location made : created) {
      if (made.list().isEmpty()) {
        made.delete();
      }
    }
  }

  /** Ends the claim of a run that seems dead, so that it stops if it was only stalled. */
  static void revoke(Location other) throws IOException {
    other.child(OWNER).delete();
  }

  /** Whether the run that owns another staging directory may still be working. */
  private boolean mayBeWorking(Location other) throws IOException {
    try {
      return isAlive(other);
    } catch (BadFileException | FileNotFoundException e) {
      // A claim went away under this very look, so somebody is at work.
      return true;
    }
  }

  private boolean isAlive(Location other) throws IOException {
    Location owner = other.child(OWNER);
    List<String> lines =
        owner.isFile() ? Text.decode(owner.head(1024)).lines().toList() : List.of();
    if (lines.size() < 2) {
      // Its owner is only starting and will see this run, or a late task has recreated it.
      return false;
    }
    if (lines.get(0).equals(PROCESS_SPACE) && lines.get(1).matches("\\d{1,18} .*")) {
      long pid = Long.parseLong(lines.get(1).substring(0, lines.get(1).indexOf(' ')));
      return ProcessHandle.of(pid)
          .filter(process -> sameStart(identity(process), lines.get(1)))
          .isPresent();
    }
    long renewed = other.child(HEARTBEAT).status().orElse(owner.fileStatus()).getModificationTime();
    // Both times are the file system's, so the machines' clocks need not agree.
    long now = staging.child(OWNER).fileStatus().getModificationTime();
    long term =
        lines.size() > 2 && lines.get(2).matches(WHOLE_SECONDS)
            ? Long.parseLong(lines.get(2))
            : USUAL_SECONDS;
    return now - renewed < TimeUnit.SECONDS.toMillis(term);
  }

  /**
   * Equal for two runs only if each can see the other's process. Containers may share a host name.
   */
  private static String processSpace() {
    String own = host() + " " + System.getProperty("user.name");
    if (!System.getProperty("os.name").equals("Linux")) {
      return own;
    }
    try {
      return own
          + " "
          + Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip()
          + " "
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException e) {
      return own + " " + UUID.randomUUID();
    }
  }

  private static String identity(ProcessHandle process) {
    return process.pid()
        + " "
        + process.info().startInstant().map(start -> start.getEpochSecond()).orElse(0L);
  }

  /** Start times derive from the boot time, which two JVMs can see a little differently. */
  private static boolean sameStart(String a, String b) {
    return Math.abs(
            NumberStyle.POINT.parse(a.substring(a.indexOf(' ') + 1))
                - NumberStyle.POINT.parse(b.substring(b.indexOf(' ') + 1)))
        <= 5;
  }

  private static String host() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      // The message starts with the name that did not resolve.
      return String.valueOf(e.getMessage());
    }
  }

  /** Stops renewing. The staging directory is the caller's to remove. */
  @Override
  public synchronized void close() {
    renewals.shutdownNow();
  }
}
