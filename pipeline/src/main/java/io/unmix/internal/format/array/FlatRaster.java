package io.unmix.internal.format.array;

import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.LocalStretches;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * An uncompressed image at some offset of a file, with its three axes nested in any order.
 *
 * @param offset the position of the first value, in bytes
 */
public record FlatRaster(ImageInfo info, long offset, boolean bigEndian, Strides strides)
    implements Raster {
  /** A read shorter than this costs mostly its call, or its round trip to a server. */
  private static final int SHORT_READ = 64 << 10;

  /** Rows that lie at most this far apart are read together with the gaps between them. */
  private static final int NEAR = 16 << 10;

  /** One axis of a region. */
  private record Axis(int index, long stride, int first, int count) {}

  /** The bytes that the file must have. */
  public long end() {
    return offset + info.pixels() * info.bands() * info.type().bytes();
  }

  /** Returns this, unless the file is too short. */
  public FlatRaster complete() throws IOException {
    if (info.file().length() < end()) {
      throw info.file()
          .refuse(
              "the file is truncated: it has " + info.file().length() + " of " + end() + " bytes");
    }
    return this;
  }

  @Override
  public boolean keepsType() {
    return true;
  }

  @Override
  public int chunkLines() {
    boolean linesOutermost = strides.line() * info.lines() == info.pixels() * info.bands();
    return linesOutermost
        ? 1
        : (int) Math.max(1, SHORT_READ / (strides.line() * info.type().bytes()));
  }

  @Override
  public Reader open() throws IOException {
    return new RangeReader();
  }

  private final class RangeReader implements Reader {
    private final int size = info.type().bytes();
    private byte[] window = new byte[0];
    private byte[] slab = new byte[0];
    private @Nullable FSDataInputStream stream;
    private @Nullable LocalStretches stretches;

    private FSDataInputStream stream() throws IOException {
      stream = stream == null ? info.file().open() : stream;
      return stream;
    }

    @Override
    public Cube read(Region region) throws IOException {
      Axis[] axes = {
        new Axis(0, strides.line(), region.line(), region.lines()),
        new Axis(1, strides.sample(), region.sample(), region.samples()),
        new Axis(2, strides.band(), 0, info.bands())
      };
      // An axis of one value can share its stride with another, and must then count as the outer.
      Arrays.sort(axes, Comparator.comparingLong(Axis::stride).thenComparing(a -> -a.count));
      int[] steps = new int[3];
      int bytes = size;
      long start = offset;
      for (Axis axis : axes) {
        steps[axis.index] = bytes;
        bytes *= axis.count;
        start += axis.first * axis.stride * size;
      }
      ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      return new Cube(
          fetch(axes, start, bytes).order(order), info.type(), steps[0], steps[1], steps[2]);
    }

    private ByteBuffer fetch(Axis[] axes, long start, int bytes) throws IOException {
      long span = size;
      for (Axis axis : axes) {
        span += (axis.count - 1) * axis.stride * size;
      }
      boolean wholeRows = axes[0].stride == 1 && axes[1].stride == axes[0].count;
      if ((span == bytes || wholeRows)
          && bytes >= SHORT_READ
          && bytes <= LocalStretches.LONGEST
          && info.file().isLocal()) {
        stretches = stretches == null ? info.file().openStretches() : stretches;
        return span == bytes
            ? stretches.read(start, bytes)
            : stretches.read(start, bytes / axes[2].count, axes[2].count, axes[2].stride * size);
      }
      if (window.length < bytes) {
        window = new byte[bytes];
      }
      if (span == bytes) {
        stream().readFully(start, window, 0, bytes);
      } else {
        int planeBytes = bytes / axes[2].count;
        for (int i = 0; i < axes[2].count; i++) {
          readRows(axes[0], axes[1], start + i * axes[2].stride * size, i * planeBytes);
        }
      }
      return ByteBuffer.wrap(window);
    }

    private void readRows(Axis inner, Axis rows, long start, int to) throws IOException {
      if (inner.stride != 1) {
        throw new IllegalStateException("the innermost axis must be contiguous: " + strides);
      }
      int rowBytes = inner.count * size;
      long pitch = rows.stride * size;
      if (pitch == rowBytes) {
        stream().readFully(start, window, to, rows.count * rowBytes);
        return;
      }
      int together = pitch > NEAR ? 1 : 256;
      for (int first = 0; first < rows.count; first += together) {
        int count = Math.min(together, rows.count - first);
        int length = (int) ((count - 1) * pitch) + rowBytes;
        if (slab.length < length) {
          slab = new byte[length];
        }
        stream().readFully(start + first * pitch, slab, 0, length);
        for (int i = 0; i < count; i++) {
          System.arraycopy(slab, (int) (i * pitch), window, to + (first + i) * rowBytes, rowBytes);
        }
      }
    }

    @Override
    public void close() throws IOException {
      try (FSDataInputStream in = stream) {
        if (stretches != null) {
          stretches.close();
        }
      }
    }
  }
}
