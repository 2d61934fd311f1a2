package io.unmix.internal.storage;

import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads stretches of a local file into memory outside the heap, which saves Java's copy of them.
 */
public final class LocalStretches implements Closeable {
  /** The most bytes of one stretch. */
  public static final int LONGEST = 4 << 20;

  /**
   * Only a collection frees such buffers, and it may be long in coming, so readers hand them on.
   */
  private static final Queue<ByteBuffer> SPARE =
      new ArrayBlockingQueue<>(4 * Runtime.getRuntime().availableProcessors());

  private final Location file;
  private final FileChannel channel;
  private @Nullable ByteBuffer room;

  LocalStretches(Location file) throws IOException {
    this.file = file;
    // Unlike a channel, a stream says in words why a file does not open.
    channel = new FileInputStream(file.uri().getPath()).getChannel();
  }

  /** Some bytes, which are good until the next call or the closing. */
  public ByteBuffer read(long at, int length) throws IOException {
    return read(at, length, 1, 0);
  }

  /**
   * Several such stretches, joined.
   *
   * @param pitch from the start of one to that of the next
   */
  public ByteBuffer read(long at, int length, int count, long pitch) throws IOException {
    ByteBuffer own = room == null ? SPARE.poll() : room;
    room =
        own != null && own.capacity() >= length * count
            ? own
            : ByteBuffer.allocateDirect(length * count);
    ByteBuffer bytes = room.slice(0, length * count);
    for (int i = 0; i < count; i++) {
      bytes.limit((i + 1) * length);
      while (bytes.hasRemaining()) {
        if (transfer(bytes, at + i * pitch + bytes.position() - (long) i * length) < 0) {
          throw new EOFException("the file ends at byte " + channel.size());
        }
      }
    }
    return bytes.flip();
  }

  /** A read that fails is the disk's fault, not the file's. */
  private int transfer(ByteBuffer bytes, long at) {
    try {
      return channel.read(bytes, at);
    } catch (IOException e) {
      throw new OutageException(file, e);
    }
  }

  @Override
  public void close() throws IOException {
    if (room != null) {
      SPARE.offer(room);
      room = null;
    }
    channel.close();
  }
}
