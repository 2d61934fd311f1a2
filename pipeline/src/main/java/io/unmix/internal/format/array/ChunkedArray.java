package io.unmix.internal.format.array;

import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An array of any number of axes that is stored in a grid of equal chunks, each of which is decoded
 * on its own: the strips and tiles of TIFF, and the chunks of HDF5 and Zarr.
 *
 * @param chunk the lengths of a chunk; those at the edges are padded to them
 * @param strides the distance between neighbours within a chunk, in values
 * @param compressed whether reading a chunk costs more than copying it
 */
public record ChunkedArray(
    int[] chunk, long[] strides, boolean bigEndian, boolean compressed, Source source)
    implements Serializable {
  /** Opens the file in a task. */
  public interface Source extends Serializable {
    /** Starts reading. */
    Chunks open() throws IOException;
  }

  /** Decodes chunks. */
  public interface Chunks extends Closeable {
    /** The chunk at a place of the grid, which the next call may overwrite. */
    byte[] read(int... place) throws IOException;

    @Override
    default void close() throws IOException {}

    /** These chunks, which close something else with themselves. */
    default Chunks closing(Closeable file) {
      Chunks chunks = this;
      return new Chunks() {
        @Override
        public byte[] read(int... place) throws IOException {
          return chunks.read(place);
        }

        @Override
        public void close() throws IOException {
          try (file) {
            chunks.close();
          }
        }
      };
    }
  }

  ByteOrder order() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /**
   * Some of its axes, in another order.
   *
   * @param axes each new axis as one of the old; -1 for one of length 1 that the array lacks
   * @param fixed the place in the grid along the axes that are left out
   */
  public ChunkedArray along(int[] axes, int[] fixed) {
    return new ChunkedArray(
        Arrays.stream(axes).map(axis -> axis < 0 ? 1 : chunk[axis]).toArray(),
        Arrays.stream(axes).mapToLong(axis -> axis < 0 ? 0 : strides[axis]).toArray(),
        bigEndian,
        compressed,
        () -> {
          Chunks stored = source.open();
          Chunks turned =
              place -> {
                int[] own = fixed.clone();
                for (int a = 0; a < axes.length; a++) {
                  if (axes[a] >= 0) {
                    own[axes[a]] = place[a];
                  }
                }
                return stored.read(own);
              };
          return turned.closing(stored);
        });
  }

  /** The stored numbers of an array that has at most one axis longer than one. */
  public double[] vector(Location file, Chunks open, long[] shape, SampleType type) {
    int axis = IntStream.range(0, shape.length).filter(a -> shape[a] > 1).findFirst().orElse(0);
    double[] values = new double[shape.length == 0 ? 1 : (int) shape[axis]];
    int[] place = new int[chunk.length];
    try {
      for (int first = 0; first < values.length; first += chunk[axis], place[axis]++) {
        ByteBuffer bytes = ByteBuffer.wrap(open.read(place)).order(order());
        int count = Math.min(chunk[axis], values.length - first);
        type.decode(bytes, 0, (int) strides[axis] * type.bytes(), values, first, count);
      }
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
    return values;
  }

  /** A decoded chunk of an array of lines, samples and bands, so many values into its bytes. */
  Box box(byte[] decoded, long skipped, int[] first, int[] counts, int size) {
    int[] steps = {(int) strides[0] * size, (int) strides[1] * size, (int) strides[2] * size};
    return new Box(decoded, (int) skipped * size, first, counts, steps, size);
  }
}
