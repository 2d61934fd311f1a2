package io.unmix.internal.storage;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * Reads an object by requests for just the bytes wanted, whatever the site's read policy.
 *
 * <p>Only reading as a stream, and the tiny reads of a parser, fetch ahead: a little after a seek,
 * and ever more while the reader keeps going.
 */
final class RangedInput extends FSInputStream {
  private static final int TINY = 256;
  private static final int LEAST_AHEAD = 16 << 10;
  private static final int MOST_AHEAD = 8 << 20;

  private final Location file;
  private final @Nullable ChunkCache cache;
  private final ReadOnlyStore.Ranges in;
  private final long length;
  private final String version;
  private byte[] ahead = new byte[0];
  private long aheadAt;
  private long position;
  private boolean closed;

  /** What is read is kept with the other downloads of {@code array}, if there is one. */
  RangedInput(Location file, @Nullable Location array) throws IOException {
    this.file = file;
    ReadOnlyStore store = file.store();
    FileStatus status =
        store != null ? file.fileStatus() : file.fileSystem().getFileStatus(file.path());
    length = status.getLen();
    version =
        file.uri()
            + " "
            + length
            + " "
            + status.getModificationTime()
            + (status instanceof EtagSource tagged ? " " + tagged.getEtag() : "");
    in = store != null ? store.open() : ReadOnlyStore.Ranges.of(inHadoop(file, status), 0);
    // An archive's own reader keeps what it downloads.
    cache =
        array == null || store instanceof TarEntry
            ? null
            : ChunkCache.open(ChunkCache.Kind.DOWNLOADED, array.uri().toString());
  }

  private static FSDataInputStream inHadoop(Location file, FileStatus status) throws IOException {
    // The second name is that of Hadoop 3.3.4, which Spark 3.5 ships.
    return file.fileSystem()
        .openFile(file.path())
        .withFileStatus(status)
        .opt("fs.option.openfile.read.policy", "random")
        .opt("fs.s3a.experimental.input.fadvise", "random")
        .opt("fs.s3a.readahead.range", "0")
        .build()
        .join();
  }

  @Override
  public int read(long at, byte[] bytes, int offset, int wanted) throws IOException {
    validatePositionedReadArgs(at, bytes, offset, wanted);
    if (wanted == 0 || at >= length) {
      return wanted == 0 ? 0 : -1;
    }
    int count = (int) Math.min(wanted, length - at);
    if (count < TINY) {
      return buffered(at, bytes, offset, count);
    }
    String chunk = version + " " + at + " " + count;
    ChunkCache.Content download =
        sink -> {
          fetch(at, bytes, offset, count);
          sink.accept(ByteBuffer.wrap(bytes, offset, count));
        };
    if (cache == null
        || !cache.keep(chunk, count, true, download)
        || !cache.read(chunk, 0, ByteBuffer.wrap(bytes, offset, count))) {
      fetch(at, bytes, offset, count);
    }
    return count;
  }

  private void fetch(long at, byte[] bytes, int offset, int count) throws IOException {
    file.guarded(
        () -> {
          try {
            in.readFully(at, bytes, offset, count);
          } catch (EOFException e) {
            throw new IOException("the transfer ended before the object does", e);
          }
          return count;
        });
  }

  private synchronized int buffered(long at, byte[] bytes, int offset, int count)
      throws IOException {
    if (at < aheadAt || at >= aheadAt + ahead.length) {
      int size = at == aheadAt + ahead.length ? Math.min(MOST_AHEAD, 2 * ahead.length) : 0;
      byte[] next =
          new byte[(int) Math.min(length - at, Math.max(count, Math.max(LEAST_AHEAD, size)))];
      fetch(at, next, 0, next.length);
      ahead = next;
      aheadAt = at;
    }
    int copied = (int) Math.min(count, aheadAt + ahead.length - at);
    System.arraycopy(ahead, (int) (at - aheadAt), bytes, offset, copied);
    return copied;
  }

  @Override
  public int read(byte[] bytes, int offset, int wanted) throws IOException {
    if (wanted == 0 || position >= length) {
      return wanted == 0 ? 0 : -1;
    }
    int count = buffered(position, bytes, offset, wanted);
    position += count;
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public long skip(long count) {
    long skipped = Math.max(0, Math.min(count, length - position));
    position += skipped;
    return skipped;
  }

  @Override
  public void seek(long at) throws IOException {
    if (at < 0) {
      throw new EOFException("a position before the start of " + file);
    }
    position = at;
  }

  @Override
  public long getPos() {
    return position;
  }

  @Override
  public boolean seekToNewSource(long at) {
    return false;
  }

  @Override
  public void close() throws IOException {
    if (!closed && cache != null) {
      cache.close();
    }
    closed = true;
    in.close();
  }
}
