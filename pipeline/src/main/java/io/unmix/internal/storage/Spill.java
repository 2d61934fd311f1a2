package io.unmix.internal.storage;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Decoded chunks of one array on this machine's disk, which the tasks of a JVM share so that each
 * is decoded once. The file is unlinked from the start, so no crash leaves it behind. It stops
 * growing at half of the free space, and losing it costs only time.
 */
public final class Spill implements Closeable {
  private static final Map<String, Spill> OPEN = new HashMap<>();

  private static final int MOST_KEPT = 8;
  private static final long KEPT_NANOS = 30_000_000_000L;

  /** Those that several jobs share outlast each of them by this long. */
  private static final long LASTING_NANOS = 600_000_000_000L;

  private final FileChannel file;
  private final long room;

  /** By chunk: where it starts. */
  private final Map<Long, Long> places = new HashMap<>();

  private final Set<Long> claimed = new HashSet<>();
  private final Set<Long> seen = new HashSet<>();
  private boolean lasting;
  private long used;
  private boolean full;
  private int readers;
  private long lastRead;

  /** What has become of a chunk. */
  public enum State {
    STORED,
    /** Another task is decoding it. */
    CLAIMED,
    /** The caller must now {@link #store} it or {@link #abandon} it. */
    YOURS,
    NO_ROOM
  }

  private Spill(FileChannel file, long room) {
    this.file = file;
    this.room = room;
  }

  /**
   * That of an array, unless the disk takes none. Starting one drops those that nobody has read
   * lately.
   */
  public static Optional<Spill> open(String array) {
    synchronized (OPEN) {
      Spill spill = OPEN.get(array);
      if (spill == null || !spill.file.isOpen()) {
        // An image that runs beside this one may be between two passes.
        boolean crowded =
            OPEN.values().stream().filter(other -> !other.lasting).count() > MOST_KEPT;
        OPEN.values().removeIf(other -> other.closeIfIdle(crowded ? -1 : KEPT_NANOS));
        try {
          Path path = Files.createTempFile("unmix", ".chunks");
          long free = path.toFile().getUsableSpace();
          spill =
              new Spill(
                  FileChannel.open(
                      path,
                      StandardOpenOption.READ,
                      StandardOpenOption.WRITE,
                      StandardOpenOption.DELETE_ON_CLOSE),
                  Long.getLong("unmix.spill", free / 2));
        } catch (IOException e) {
          return Optional.empty();
        }
        OPEN.put(array, spill);
      }
      spill.readers++;
      return Optional.of(spill);
    }
  }

  /**
   * That of chunks which the jobs of a batch read one after the other. Only the latest few are
   * kept.
   */
  public static Optional<Spill> openLasting(String array) {
    synchronized (OPEN) {
      Optional<Spill> opened = open(array);
      opened.ifPresent(spill -> spill.lasting = true);
      OPEN.values().stream()
          .filter(spill -> spill.lasting && spill.readers == 0)
          .sorted(Comparator.comparingLong(spill -> -spill.lastRead))
          .skip(MOST_KEPT / 2)
          .forEach(spill -> spill.lasting = false);
      return opened;
    }
  }

  /** Frees the space of all that nobody reads, and no later job may. */
  public static void releaseIdle() {
    synchronized (OPEN) {
      OPEN.values().removeIf(spill -> spill.closeIfIdle(-1));
    }
  }

  private boolean closeIfIdle(long nanos) {
    boolean idle = readers == 0 && System.nanoTime() - lastRead > (lasting ? LASTING_NANOS : nanos);
    try {
      if (idle) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return idle;
  }

  /** Whether this is the first time that it is asked about a chunk. */
  public synchronized boolean isNew(long chunk) {
    return seen.add(chunk);
  }

  /** Asks for a chunk, and waits for another task that decodes it if {@code patient}. */
  public synchronized State claim(long chunk, boolean patient) throws InterruptedIOException {
    while (patient && claimed.contains(chunk)) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while another task decoded a chunk");
      }
    }
    if (places.containsKey(chunk)) {
      return State.STORED;
    }
    return claimed.contains(chunk) ? State.CLAIMED : full ? State.NO_ROOM : claim(chunk);
  }

  private State claim(long chunk) {
    claimed.add(chunk);
    return State.YOURS;
  }

  /** Sets aside the space for a chunk; returns where it starts. */
  public synchronized long reserve(long bytes) throws IOException {
    if (used + bytes > room) {
      throw new IOException("no room for decoded chunks");
    }
    used += bytes;
    return used - bytes;
  }

  /** Writes a part of a chunk. */
  public void write(long position, ByteBuffer bytes) throws IOException {
    for (long at = position; bytes.hasRemaining(); ) {
      at += file.write(bytes, at);
    }
  }

  /** Declares a chunk written. */
  public synchronized void store(long chunk, long position) {
    places.put(chunk, position);
    abandon(chunk, false);
  }

  /** Gives up a claim, and all later ones if the disk is {@code exhausted}. */
  public synchronized void abandon(long chunk, boolean exhausted) {
    claimed.remove(chunk);
    full |= exhausted;
    notifyAll();
  }

  /** Fills a buffer from an offset of a stored chunk. */
  public void read(long chunk, long offset, ByteBuffer bytes) throws IOException {
    long at = offset;
    synchronized (this) {
      at += Objects.requireNonNull(places.get(chunk));
    }
    while (bytes.hasRemaining()) {
      int count = file.read(bytes, at);
      if (count < 0) {
        throw new IOException("a decoded chunk ends early");
      }
      at += count;
    }
  }

  /** Ends one reader's use. The chunks stay for the next. */
  @Override
  public void close() {
    synchronized (OPEN) {
      readers--;
      lastRead = System.nanoTime();
    }
  }
}
