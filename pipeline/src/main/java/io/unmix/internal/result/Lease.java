package io.unmix.internal.result;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * A run's claim on an output directory, and its private staging directory in there.
 *
 * <p>A run first writes its own claim and then looks for others, so of two runs at least one sees
 * the other; no exclusive create is needed, which object stores lack. A claim is dead if its
 * process is gone from this machine, or if a process elsewhere has stopped renewing it.
 */
final class Lease implements Closeable {
  private static final Pattern NAME = Pattern.compile("_unmix-[0-9a-f-]{36}");
  private static final String OWNER = "_owner";
  private static final String HEARTBEAT = "_heartbeat";
  private static final Duration RENEWAL = Duration.ofSeconds(10);
  private static final Duration EXPIRY = Duration.ofSeconds(90);

  private final Location staging;
  private final ScheduledExecutorService renewals;

  @SuppressWarnings("FutureReturnValueIgnored") // The task never ends and reports nothing.
  Lease(Location directory) throws IOException {
    staging = directory.child("_unmix-" + UUID.randomUUID());
    staging.child(OWNER).write(host() + "\n" + identity(ProcessHandle.current()) + "\n");
    renewals =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "unmix-lease");
              thread.setDaemon(true);
              return thread;
            });
    renewals.scheduleWithFixedDelay(
        this::renew, RENEWAL.toSeconds(), RENEWAL.toSeconds(), TimeUnit.SECONDS);
  }

  /** Whether an entry of an output directory is some run's staging directory. */
  static boolean isStaging(String name) {
    return NAME.matcher(name).matches();
  }

  Location staging() {
    return staging;
  }

  private synchronized void renew() {
    try {
      if (!renewals.isShutdown() && held()) {
        staging.child(HEARTBEAT).write("");
      }
    } catch (IOException e) {
      // The next renewal tries again, and the commit checks that the claim has survived.
      return;
    }
  }

  /** Gives up the claim and all that was staged, but for one file. */
  void abandonAllBut(String kept) throws IOException {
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

  /** Whether the run that owns another staging directory may still be working. */
  static boolean alive(Location other) throws IOException {
    Location owner = other.child(OWNER);
    List<String> lines =
        owner.isFile() ? Text.decode(owner.head(1024)).lines().toList() : List.of();
    if (lines.size() < 2) {
      // Its owner is only starting and will see this run, or a late task has recreated it.
      return false;
    }
    if (lines.get(0).equals(host()) && lines.get(1).matches("\\d{1,18} .*")) {
      long pid = Long.parseLong(lines.get(1).substring(0, lines.get(1).indexOf(' ')));
      return ProcessHandle.of(pid)
          .filter(process -> sameStart(identity(process), lines.get(1)))
          .isPresent();
    }
    long renewed = other.child(HEARTBEAT).status().orElse(owner.fileStatus()).getModificationTime();
    return System.currentTimeMillis() - renewed < EXPIRY.toMillis();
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
