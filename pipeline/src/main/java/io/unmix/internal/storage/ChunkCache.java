package io.unmix.internal.storage;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one array on this machine's disk, which the tasks of a JVM share so that each is
 * downloaded or decoded once. The file is unlinked from the start, so no crash leaves it behind. It
 * stops growing at a share of the free space, and losing it costs only time.
 */
public final class ChunkCache implements Closeable {
  private static final Map<List<Object>, ChunkCache> OPEN = new HashMap<>();

  /** Of each kind, so many that nobody reads may stay. */
  private static final int MOST_IDLE = 8;

  private static final long MOST_DOWNLOADED_BYTES = 8L << 30;
  private static final int MOST_DOWNLOADED_CHUNKS = 100_000;

  private final Kind kind;
  private final long room;

  /** Null if the disk takes none. */
  private final @Nullable FileChannel file;

  private final Map<Object, Long> starts = new HashMap<>();
  private final Set<Object> claimed = new HashSet<>();
  private final Set<Object> seen = new HashSet<>();
  private long used;
  private volatile boolean full;
  private int readers;
  private long lastRead;

  /** What the chunks are, which decides how long they stay once nobody reads them. */
  public enum Kind {
    /** Those of one image. It may be between two passes while another image starts. */
    DECODED(30),
    /** Those that hold several steps of time, which the jobs of a batch read one after another. */
    SERIES(600),
    /** Stored bytes from an object store, among them the indexes that every task reads. */
    DOWNLOADED(30);

    private final long idleNanos;

    Kind(int idleSeconds) {
      idleNanos = idleSeconds * 1_000_000_000L;
    }
  }

  /** Makes a chunk that is not in the cache yet. */
  public interface Content {
    /** Hands over its bytes in order, in any number of pieces. */
    void writeTo(Consumer<ByteBuffer> sink) throws IOException;
  }

  private ChunkCache(Kind kind) {
    this.kind = kind;
    long free = new File(System.getProperty("java.io.tmpdir")).getUsableSpace();
    room =
        kind == Kind.DOWNLOADED
            ? Math.min(MOST_DOWNLOADED_BYTES, free / 4)
            : Long.getLong("unmix.spill", free / 2);
    file = temporaryFile();
  }

  private static @Nullable FileChannel temporaryFile() {
    try {
      return FileChannel.open(
          Files.createTempFile("unmix", ".chunks"),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      return null;
    }
  }

  /** That of an array. Starting one drops those that nobody has read lately. */
  public static ChunkCache open(Kind kind, String array) {
    synchronized (OPEN) {
      ChunkCache cache = OPEN.get(List.of(kind, array));
      if (cache == null || (cache.file != null && !cache.file.isOpen())) {
        List<ChunkCache> latest =
            OPEN.values().stream()
                .filter(other -> other.kind == kind && other.readers == 0)
                .sorted(Comparator.comparingLong(other -> -other.lastRead))
                .limit(MOST_IDLE)
                .toList();
        dropIdle(other -> other.kind == kind && !latest.contains(other));
        cache = new ChunkCache(kind);
        OPEN.put(List.of(kind, array), cache);
      }
      cache.readers++;
      return cache;
    }
  }

  /** Frees the space of all that nobody reads, and no later job may. */
  public static void releaseIdle() {
    synchronized (OPEN) {
      dropIdle(cache -> cache.kind != Kind.SERIES);
    }
  }

  /** Between two commands, the second of which may find other contents in the same files. */
  public static void releaseAll() {
    synchronized (OPEN) {
      dropIdle(cache -> true);
    }
  }

  /** Drops those without a reader that are unwanted or have outstayed their time. */
  private static void dropIdle(Predicate<ChunkCache> unwanted) {
    for (ChunkCache cache : List.copyOf(OPEN.values())) {
      if (cache.readers == 0
          && (unwanted.test(cache) || System.nanoTime() - cache.lastRead > cache.kind.idleNanos)) {
        OPEN.values().remove(cache);
        IOUtils.closeStream(cache.file);
      }
    }
  }

  /** Whether this is the first time that it is asked about a chunk. */
  public synchronized boolean isNew(Object chunk) {
    return seen.add(chunk);
  }

  /**
   * Stores a chunk of so many bytes, unless it is there already or another task is making it.
   *
   * @param patient whether to wait for that task, so that the chunk can be read afterwards
   * @return false if the disk has no room for it
   */
  public boolean keep(Object chunk, long bytes, boolean patient, Content content)
      throws IOException {
    long start;
    synchronized (this) {
      while (patient && claimed.contains(chunk)) {
        try {
          wait();
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new InterruptedIOException("interrupted while another task made a chunk");
        }
      }
      if (starts.containsKey(chunk) || claimed.contains(chunk)) {
        return true;
      }
      if (file == null
          || full
          || used + bytes > room
          || (kind == Kind.DOWNLOADED && starts.size() >= MOST_DOWNLOADED_CHUNKS)) {
        return false;
      }
      claimed.add(chunk);
      start = used;
      used += bytes;
    }
    long[] end = {start};
    try {
      content.writeTo(piece -> end[0] += write(end[0], piece));
      return end[0] == start + bytes;
    } finally {
      synchronized (this) {
        if (end[0] == start + bytes) {
          starts.put(chunk, start);
        }
        claimed.remove(chunk);
        notifyAll();
      }
    }
  }

  /** Returns how many bytes the disk took. */
  private int write(long position, ByteBuffer piece) {
    int written = 0;
    try {
      while (file != null && piece.hasRemaining()) {
        written += file.write(piece, position + written);
      }
    } catch (IOException e) {
      full = true;
    }
    return written;
  }

  /** Fills a buffer from an offset of a chunk that was kept. Returns false if that is lost. */
  public boolean read(Object chunk, long offset, ByteBuffer bytes) {
    long at = offset;
    synchronized (this) {
      at += Objects.requireNonNull(starts.get(chunk));
    }
    try {
      for (int count = 0; file != null && count >= 0 && bytes.hasRemaining(); at += count) {
        count = file.read(bytes, at);
      }
      return !bytes.hasRemaining();
    } catch (IOException e) {
      // Killing a task closes the channel for all.
      return false;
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
