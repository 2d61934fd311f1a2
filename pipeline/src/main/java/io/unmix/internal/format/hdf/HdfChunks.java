package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.LzfFilter;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The chunks of one HDF5 array, or of one array per band.
 *
 * @param box the size of a chunk along the array's own axes
 * @param axes the array's axes of the lines, the samples and the bands; -1 where it has none
 */
record HdfChunks(Location file, List<String> paths, int[] box, int[] axes)
    implements ChunkedRaster.Source {
  private static final int SHUFFLE = 2;
  private static final int CHECKSUM = 3;
  private static final int LZF = 32000;
  private static final int SLAB_VALUES = 1 << 15;

  /** The array's chunks, or slabs along its first axis if it is stored in one piece. */
  static int[] box(Dataset array) {
    if (array instanceof ChunkedDataset chunked) {
      return chunked.getChunkDimensions();
    }
    int[] box = array.getDimensions().clone();
    box[0] = (int) Math.max(1, Math.min(box[0], (long) SLAB_VALUES * box[0] / array.getSize()));
    return box;
  }

  @Override
  public ChunkedRaster.Chunks open() throws IOException {
    HdfFile hdf = HdfContents.open(file);
    List<Dataset> arrays = paths.stream().map(hdf::getDatasetByPath).toList();
    return new ChunkedRaster.Chunks() {
      @Override
      public Optional<byte[]> read(int row, int column, int layer) {
        int[] place = {row, column, layer};
        int[] origin = new int[box.length];
        for (int a = 0; a < 3; a++) {
          if (axes[a] >= 0) {
            origin[axes[a]] = place[a] * box[axes[a]];
          }
        }
        return chunk(arrays.get(arrays.size() > 1 ? layer : 0), origin);
      }

      @Override
      public double fill() {
        return arrays.get(0).getFillValue() instanceof Number fill ? fill.doubleValue() : 0;
      }

      @Override
      public void close() {
        hdf.close();
      }
    };
  }

  private Optional<byte[]> chunk(Dataset array, int[] origin) {
    try {
      if (array.isEmpty()) {
        return Optional.empty();
      }
      if (array instanceof ChunkedDataset chunked) {
        int length = Arrays.stream(box).reduce(array.getDataType().getSize(), (a, b) -> a * b);
        byte[] bytes =
            lzf(chunked, origin, length).orElseGet(() -> chunked.getDecompressedChunk(origin));
        if (bytes.length < length) {
          throw new HdfException("it ends early");
        }
        return Optional.of(bytes);
      }
      int[] size = box.clone();
      size[0] = Math.min(size[0], array.getDimensions()[0] - origin[0]);
      ByteBuffer slab =
          ((DatasetBase) array)
              .getSliceDataBuffer(Arrays.stream(origin).asLongStream().toArray(), size);
      byte[] bytes = new byte[slab.rewind().remaining()];
      slab.get(bytes);
      return Optional.of(bytes);
    } catch (RuntimeException e) {
      // The library has no other way to ask whether a chunk was ever written.
      if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
        return Optional.empty();
      }
      throw file.refuse(
          "the chunk at " + Arrays.toString(origin) + " is damaged or in an unsupported form", e);
    }
  }

  /** The library fails on LZF behind a checksum, and on a chunk that LZF could not shrink. */
  private static Optional<byte[]> lzf(ChunkedDataset array, int[] origin, int length) {
    List<Integer> filters = array.getFilters().stream().map(filter -> filter.getId()).toList();
    if (!filters.contains(LZF) || !List.of(SHUFFLE, CHECKSUM, LZF).containsAll(filters)) {
      return Optional.empty();
    }
    ByteBuffer stored = array.getRawChunkBuffer(origin).rewind();
    byte[] bytes = new byte[stored.remaining() - (filters.contains(CHECKSUM) ? Integer.BYTES : 0)];
    stored.get(bytes);
    if (bytes.length < length) {
      bytes = new LzfFilter().decode(bytes, new int[] {0, 0, length});
    }
    return Optional.of(
        filters.contains(SHUFFLE)
            ? new ByteShuffleFilter().decode(bytes, new int[] {array.getDataType().getSize()})
            : bytes);
  }
}
