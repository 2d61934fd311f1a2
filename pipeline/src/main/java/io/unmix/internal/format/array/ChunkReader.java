package io.unmix.internal.format.array;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.ChunkCache;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads regions of a {@link ChunkedRaster}.
 *
 * <p>With a cache, each chunk is decoded at most twice for all tasks and passes. It is kept line by
 * line and band by band, so that any few lines are one short read. Without one, or once that is
 * full, every chunk that a region touches is decoded.
 */
public final class ChunkReader implements Raster.Reader {
  /** How much of a row of chunks may be held in memory. */
  static final int HELD_BYTES = 96 << 20;

  /** What all readers together may hold in place of caching it, in bytes. */
  private static final Semaphore UNCACHED =
      new Semaphore((int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 16));

  /** A job that will pass several times samples first, and so meets every row of this size. */
  private static final int SAMPLED_PIXELS = 1 << 18;

  private static final int WRITTEN_BYTES = 1 << 20;

  private final ImageInfo info;
  private final ChunkedArray array;
  private final int[] chunk;
  private final int size;
  private final @Nullable ChunkCache cache;
  private final boolean holdsRows;

  /** The axes from the innermost out, as a chunk nests them, so that runs are copied. */
  private final int[] nesting;

  private ChunkedArray.@Nullable Chunks source;
  private boolean overflowed;
  private int borrowed;
  private Box window;
  private byte[] spare = new byte[0];

  /** One chunk: its number, its place in the grid, and its first index and length on each axis. */
  private record Chunk(long number, int[] place, int[] first, int[] counts) {}

  /** One that {@code holdsRows} serves a few lines at a time from a whole row of chunks. */
  ChunkReader(ChunkedRaster raster, @Nullable ChunkCache cache, boolean holdsRows) {
    this.cache = cache;
    this.holdsRows = holdsRows;
    info = raster.info();
    array = raster.array();
    chunk = array.chunk();
    size = info.type().bytes();
    double[] inwardness = new double[3];
    Arrays.setAll(
        inwardness, a -> chunk[a] == 1 ? Double.NEGATIVE_INFINITY : (double) -array.strides()[a]);
    nesting = Spectra.largest(inwardness, 3);
    window = Box.dense(new int[3], new int[3], nesting, size, new byte[0]);
  }

  @Override
  public Cube read(Region region) throws IOException {
    if (!window.covers(region)) {
      boolean passing = !overflowed && cache != null && opensNewRow(region, cache);
      overflowed = overflowed || cache == null || (!passing && !recall(region, cache));
      if (overflowed || passing) {
        decode(holdsRows && region.samples() == info.samples() ? withItsRow(region) : region);
      }
    }
    ByteBuffer bytes = ByteBuffer.wrap(window.bytes()).order(array.order());
    bytes.position(window.position(region.line(), region.sample()));
    return new Cube(bytes, info.type(), window.steps()[0], window.steps()[1], window.steps()[2]);
  }

  /**
   * Whether a region starts a row of chunks that nobody has read, and that this reader will go
   * through alone. Many jobs pass over an image once, and caching costs half as much as decoding.
   */
  private boolean opensNewRow(Region region, ChunkCache from) {
    long pixels = (long) chunk[0] * info.samples();
    long bytes = pixels * info.bands() * size;
    boolean starts =
        region.line() % chunk[0] == 0
            && region.lines() <= chunk[0]
            && region.samples() == info.samples();
    if (!from.isNew(List.of(region.line() / chunk[0]))
        || !starts
        || info.lines() / chunk[0] < ChunkedRaster.ENOUGH_ROWS
        || pixels < SAMPLED_PIXELS
        || pixels > Scene.MAX_CHUNK_PARTITION_PIXELS
        || bytes > HELD_BYTES) {
      return false;
    }
    borrowed = borrowed == 0 && UNCACHED.tryAcquire((int) bytes) ? (int) bytes : borrowed;
    return borrowed > 0;
  }

  /** Some whole lines, and as many others of the same chunks as memory can hold. */
  private Region withItsRow(Region region) {
    int end = region.line() + region.lines();
    long rowStart = region.line() / chunk[0] * (long) chunk[0];
    long rowEnd = Math.min(info.lines(), ((end - 1L) / chunk[0] + 1) * chunk[0]);
    long fitting = HELD_BYTES / ((long) info.samples() * info.bands() * size);
    // A view that runs backwards asks for the lines before those that are held.
    int first =
        region.line() < window.first()[0]
            ? (int) Math.min(region.line(), Math.max(rowStart, end - fitting))
            : region.line();
    int stop = (int) Math.max(end, Math.min(rowEnd, first + fitting));
    return new Region(first, stop - first, 0, info.samples());
  }

  private Box windowOf(Region region, int[] axes) {
    int[] first = {region.line(), region.sample(), 0};
    int[] counts = {region.lines(), region.samples(), info.bands()};
    return Box.dense(first, counts, axes, size, window.bytes());
  }

  private void decode(Region region) throws IOException {
    Box filled = windowOf(region, nesting);
    for (Chunk each : chunksOf(region)) {
      decoded(each).copyTo(filled, nesting);
    }
    window = filled;
  }

  private Box decoded(Chunk wanted) throws IOException {
    source = source == null ? array.source().open() : source;
    return array.box(source.read(wanted.place), 0, wanted.first, wanted.counts, size);
  }

  /** Returns false if the disk has no room for some chunk, or has lost it. */
  private boolean recall(Region region, ChunkCache from) throws IOException {
    List<Chunk> chunks = chunksOf(region);
    // The first round takes what nobody else has, and the second waits for the rest.
    for (boolean patient : new boolean[] {false, true}) {
      for (Chunk each : chunks) {
        long bytes = (long) each.counts[0] * lineBytes(each);
        if (!from.keep(each.number, bytes, patient, sink -> write(each, sink))) {
          return false;
        }
      }
    }
    Box filled = windowOf(region, Box.BY_LINE);
    for (Chunk each : chunks) {
      int line = Math.max(each.first[0], region.line());
      Box piece = linesOf(each, line, region.line() + region.lines() - line);
      if (!from.read(
          each.number, (long) (line - each.first[0]) * lineBytes(each), piece.buffer())) {
        return false;
      }
      piece.copyTo(filled, Box.BY_LINE);
    }
    window = filled;
    return true;
  }

  private void write(Chunk wanted, Consumer<ByteBuffer> sink) throws IOException {
    Box decoded = decoded(wanted);
    int together = Math.max(1, WRITTEN_BYTES / lineBytes(wanted));
    for (int line = 0; line < wanted.counts[0]; line += together) {
      Box piece = linesOf(wanted, wanted.first[0] + line, together);
      decoded.copyTo(piece, Box.BY_LINE);
      sink.accept(piece.buffer());
    }
  }

  private int lineBytes(Chunk of) {
    return of.counts[1] * of.counts[2] * size;
  }

  /** Room for at most so many of a chunk's lines, as the cache keeps them. */
  private Box linesOf(Chunk of, int line, int most) {
    int[] first = {line, of.first[1], of.first[2]};
    int[] counts = {Math.min(most, of.first[0] + of.counts[0] - line), of.counts[1], of.counts[2]};
    Box piece = Box.dense(first, counts, Box.BY_LINE, size, spare);
    spare = piece.bytes();
    return piece;
  }

  /** Layer by layer, the order in which a stream of bands can be read without going back. */
  private List<Chunk> chunksOf(Region region) {
    int[] shape = {info.lines(), info.samples(), info.bands()};
    long columns = (shape[1] - 1) / chunk[1] + 1;
    int layers = (shape[2] - 1) / chunk[2] + 1;
    int lastRow = (region.line() + region.lines() - 1) / chunk[0];
    int lastColumn = (region.sample() + region.samples() - 1) / chunk[1];
    List<Chunk> chunks = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      for (int row = region.line() / chunk[0]; row <= lastRow; row++) {
        for (int column = region.sample() / chunk[1]; column <= lastColumn; column++) {
          int[] place = {row, column, layer};
          int[] first = new int[3];
          int[] counts = new int[3];
          for (int axis = 0; axis < 3; axis++) {
            first[axis] = place[axis] * chunk[axis];
            counts[axis] = Math.min(chunk[axis], shape[axis] - first[axis]);
          }
          chunks.add(new Chunk((row * columns + column) * layers + layer, place, first, counts));
        }
      }
    }
    return chunks;
  }

  @Override
  public void close() throws IOException {
    UNCACHED.release(borrowed);
    borrowed = 0;
    try (cache) {
      if (source != null) {
        source.close();
      }
    }
  }
}
