package io.unmix.internal.storage;

import com.sun.management.OperatingSystemMXBean;
import com.sun.nio.file.ExtendedOpenOption;
import java.io.Closeable;
import java.io.EOFException;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads stretches of a local file into memory outside the heap, which saves Java's copy of them.
 *
 * <p>A file that is larger than the machine's memory is read past the page cache. It would be gone
 * from there before the next pass, and filling the cache costs more processor time than the disk
 * needs to deliver it.
 */
public final class LocalStretches implements Closeable {
  /** The most bytes of one stretch. */
  public static final int LONGEST = 4 << 20;

  /** A smaller file is not worth asking how much memory there is. */
  private static final long ALWAYS_CACHED = 1L << 30;

  /**
   * Only a collection frees such buffers, and it may be long in coming, so readers hand them on.
   */
  private static final Queue<ByteBuffer> SPARE =
      new ArrayBlockingQueue<>(4 * Runtime.getRuntime().availableProcessors());

  private final Location file;
  private final FileChannel channel;

  /** Reads past the cache start and end at multiples of this. It is 1 for others. */
  private final int alignment;

  private @Nullable ByteBuffer room;
  private ByteBuffer held = ByteBuffer.allocate(0);
  private long heldAt;

  private LocalStretches(Location file, FileChannel channel, int alignment) {
    this.file = file;
    this.channel = channel;
    this.alignment = alignment;
  }

  private static File onDisk(Location file) {
    return new File(file.uri().getPath());
  }

  static LocalStretches open(Location file) throws IOException {
    long size = onDisk(file).length();
    return open(
        file,
        size > ALWAYS_CACHED
            && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
            && size > system.getTotalMemorySize());
  }

  static LocalStretches open(Location file, boolean pastCache) throws IOException {
    if (pastCache) {
      try {
        return uncached(file);
      } catch (IOException | OutageException | UnsupportedOperationException unsupported) {
        // Some file systems have no such reads. Any other fault shows again below.
      }
    }
    // Unlike a channel, a stream says in words why a file does not open.
    return new LocalStretches(file, new FileInputStream(onDisk(file)).getChannel(), 1);
  }

  private static LocalStretches uncached(Location file) throws IOException {
    Path path = onDisk(file).toPath();
    long block = Files.getFileStore(path).getBlockSize();
    if (Long.bitCount(block) != 1 || block > LONGEST) {
      throw new UnsupportedOperationException("blocks of " + block + " bytes");
    }
    LocalStretches stretches =
        new LocalStretches(file, FileChannel.open(path, ExtendedOpenOption.DIRECT), (int) block);
    try {
      stretches.read(0, 1);
      return stretches;
    } catch (IOException | OutageException e) {
      stretches.close();
      throw e;
    }
  }

  /** Some bytes, which are good until the next call or the closing. */
  public ByteBuffer read(long at, int length) throws IOException {
    long end = heldAt + held.limit();
    if (at < heldAt || at + length > end) {
      // Nobody else reads ahead past the cache, so this does, ever more while the reader keeps
      // going.
      int ahead =
          alignment > 1 && at >= heldAt && at <= end ? Math.min(LONGEST, 2 * held.limit()) : 0;
      int before = (int) (at % alignment);
      fill(at - before, before + length, before + Math.max(1, ahead / length) * length);
    }
    return held.slice((int) (at - heldAt), length);
  }

  private void fill(long at, int needed, int wanted) throws IOException {
    int size = (wanted + alignment - 1) / alignment * alignment;
    ByteBuffer bytes = room(size + alignment).alignedSlice(alignment).limit(size);
    held = bytes.slice(0, 0);
    while (bytes.position() < needed) {
      if (bytes.position() % alignment != 0 || transfer(bytes, at + bytes.position()) < 0) {
        throw new EOFException("the file ends at byte " + channel.size());
      }
    }
    held = bytes.flip();
    heldAt = at;
  }

  /** A read that fails is the disk's fault, not the file's. */
  private int transfer(ByteBuffer bytes, long at) {
    try {
      return channel.read(bytes, at);
    } catch (IOException e) {
      throw new OutageException(file, e);
    }
  }

  private ByteBuffer room(int size) {
    ByteBuffer own = room == null ? SPARE.poll() : room;
    room = own != null && own.capacity() >= size ? own : ByteBuffer.allocateDirect(size);
    return room;
  }

  @Override
  public void close() throws IOException {
    if (room != null) {
      SPARE.offer(room);
      room = null;
      held = ByteBuffer.allocate(0);
    }
    channel.close();
  }
}
