package io.unmix.internal.format.array;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Spill;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.UUID;

/**
 * An image stored in a grid of equal boxes, each of which is decoded on its own: the strips and
 * tiles of TIFF, and the chunks of HDF5.
 *
 * @param chunk the lines, samples and bands of one box; those at the edges are padded to it
 * @param strides the layout inside a box
 * @param opening tells this opening of the file from any other, whose contents may differ
 */
public record ChunkedRaster(
    ImageInfo info, int[] chunk, Strides strides, boolean bigEndian, Source source, String opening)
    implements Raster {
  /** A smaller image is decoded again as quickly as it is read back. */
  private static final int SPILLED_BYTES = 1 << 20;

  /** Narrower boxes are not worth turning band by band. */
  private static final int SPILLED_SAMPLES = 8;

  /** With fewer rows of boxes than this, partitions share them, so that no core idles. */
  private static final int ENOUGH_ROWS = 8;

  /** Opens the file in a task. */
  public interface Source extends Serializable {
    /** Starts reading. */
    Chunks open() throws IOException;

    /** Whether reading a box costs more than copying it. */
    default boolean compressed() {
      return true;
    }
  }

  /** Decodes boxes. */
  public interface Chunks extends Closeable {
    /** The box at a place of the grid, which the next call may overwrite. */
    byte[] read(int row, int column, int layer) throws IOException;
  }

  /** Refuses boxes that are too large. */
  public ChunkedRaster {
    Limits.checkChunk(
        info.file(), (double) chunk[0] * chunk[1] * chunk[2] * info.type().bytes(), "a chunk");
  }

  /** Opens the file anew. */
  public ChunkedRaster(
      ImageInfo info, int[] chunk, Strides strides, boolean bigEndian, Source source) {
    this(info, chunk, strides, bigEndian, source, UUID.randomUUID().toString());
  }

  private boolean spills() {
    double lineBytes = (double) info.samples() * info.bands() * info.type().bytes();
    return lineBytes * info.lines() >= SPILLED_BYTES
        && Math.min(chunk[1], info.samples()) >= SPILLED_SAMPLES
        && (source.compressed() || lineBytes * chunk[0] > HeldReader.HELD_BYTES);
  }

  @Override
  public boolean keepsType() {
    return true;
  }

  @Override
  public int chunkLines() {
    return spills() ? 1 : Math.min(chunk[0], info.lines());
  }

  @Override
  public int partitionLines() {
    return spills() && info.lines() / chunk[0] < ENOUGH_ROWS ? 1 : Math.min(chunk[0], info.lines());
  }

  @Override
  public CubeReader open() throws IOException {
    return spills()
        ? Spill.open(opening)
            .<CubeReader>map(spill -> new SpilledReader(this, spill))
            .orElseGet(() -> new HeldReader(this))
        : decoding();
  }

  /** A reader that decodes every box that a region touches. */
  CubeReader decoding() throws IOException {
    return new BoxReader(source.open());
  }

  private final class BoxReader implements CubeReader {
    private final Chunks chunks;
    private final int size = info.type().bytes();
    private final ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    private final long[] from = {strides.line(), strides.sample(), strides.band()};

    /** From the innermost out. The window nests them as a box does, so that runs are copied. */
    private final int[] axes;

    private final int[] steps = new int[3];
    private byte[] window = new byte[0];

    BoxReader(Chunks chunks) {
      this.chunks = chunks;
      double[] inwardness = new double[3];
      Arrays.setAll(inwardness, a -> chunk[a] == 1 ? Double.NEGATIVE_INFINITY : (double) -from[a]);
      axes = Spectra.largest(inwardness, 3);
    }

    @Override
    public Cube read(Region region) throws IOException {
      int[] first = {region.line(), region.sample(), 0};
      int[] end = {first[0] + region.lines(), first[1] + region.samples(), info.bands()};
      int bytes = size;
      for (int axis : axes) {
        steps[axis] = bytes;
        bytes *= end[axis] - first[axis];
      }
      if (window.length < bytes) {
        window = new byte[bytes];
      }
      for (int layer = 0; layer <= (end[2] - 1) / chunk[2]; layer++) {
        for (int row = first[0] / chunk[0]; row <= (end[0] - 1) / chunk[0]; row++) {
          for (int column = first[1] / chunk[1]; column <= (end[1] - 1) / chunk[1]; column++) {
            byte[] box = chunks.read(row, column, layer);
            copy(box, new int[] {row, column, layer}, first, end);
          }
        }
      }
      return new Cube(
          ByteBuffer.wrap(window).order(order), info.type(), steps[0], steps[1], steps[2]);
    }

    private void copy(byte[] box, int[] place, int[] first, int[] end) {
      int[] counts = new int[3];
      long source = 0;
      int target = 0;
      for (int a = 0; a < 3; a++) {
        int origin = place[a] * chunk[a];
        int start = Math.max(origin, first[a]);
        counts[a] = (int) Math.min((long) origin + chunk[a], end[a]) - start;
        source += (start - origin) * from[a];
        target += (start - first[a]) * steps[a];
      }
      for (int i = 0; i < counts[axes[2]]; i++) {
        for (int j = 0; j < counts[axes[1]]; j++) {
          int at = (int) (source + i * from[axes[2]] + j * from[axes[1]]) * size;
          int to = target + i * steps[axes[2]] + j * steps[axes[1]];
          System.arraycopy(box, at, window, to, counts[axes[0]] * size);
        }
      }
    }

    @Override
    public void close() throws IOException {
      chunks.close();
    }
  }
}
