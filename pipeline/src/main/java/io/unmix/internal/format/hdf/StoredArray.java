package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FillValueOldMessage;
import io.jhdf.storage.HdfBackingStorage;
import io.unmix.internal.format.array.ChunkedArray;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The bytes of a numeric HDF5 array in boxes: its chunks, or slabs if it has none. */
final class StoredArray {
  private static final int SLAB_VALUES = 1 << 15;

  private final Location file;
  private final DatasetBase array;
  private final int[] box;
  private final int boxBytes;
  private final Filters filters;
  private @Nullable ChunkIndex index;

  /** Refuses an array whose chunks are too large or have unknown filters. */
  StoredArray(Location file, Dataset array) {
    this.file = file;
    this.array = (DatasetBase) array;
    box = box(array);
    double bytes =
        Arrays.stream(box).asDoubleStream().reduce(array.getDataType().getSize(), (a, b) -> a * b);
    Limits.checkChunk(file, bytes, "a chunk");
    boxBytes = (int) bytes;
    filters = Filters.of(file, array);
  }

  /** The chunks of arrays that are alike, with one more axis that counts the arrays. */
  static ChunkedArray chunks(Location file, List<Dataset> stack) {
    stack.forEach(each -> Filters.of(file, each));
    Dataset first = stack.get(0);
    int[] chunk = IntStream.concat(Arrays.stream(box(first)), IntStream.of(1)).toArray();
    List<String> paths = stack.stream().map(Dataset::getPath).toList();
    return new ChunkedArray(
        chunk,
        IntStream.range(0, chunk.length).mapToLong(axis -> stride(chunk, axis)).toArray(),
        HdfContents.bigEndian(first),
        Filters.of(file, first).any(),
        () -> {
          HdfFile hdf = HdfContents.open(file);
          List<StoredArray> arrays =
              paths.stream()
                  .map(path -> new StoredArray(file, hdf.getDatasetByPath(path)))
                  .toList();
          ChunkedArray.Chunks chunks = place -> arrays.get(place[place.length - 1]).read(place);
          return chunks.closing(hdf::close);
        });
  }

  /** The distance between neighbours along an axis, in values. */
  static long stride(int[] shape, int axis) {
    return Arrays.stream(shape, axis + 1, shape.length).asLongStream().reduce(1, (x, y) -> x * y);
  }

  /** The array's chunks, or slabs along its first axis if it is stored in one piece. */
  private static int[] box(Dataset array) {
    if (array instanceof ChunkedDataset chunked) {
      return chunked.getChunkDimensions();
    }
    int[] box = array.getDimensions().clone();
    if (array instanceof ContiguousDataset && box.length > 1) {
      box[0] =
          (int)
              Math.max(
                  1, Math.min(box[0], (long) SLAB_VALUES * box[0] / Math.max(1, array.getSize())));
    }
    return box;
  }

  /** The box at a place of the grid; the fill value throughout if it was never written. */
  byte[] read(int... place) {
    long[] origin =
        IntStream.range(0, box.length).mapToLong(a -> (long) place[a] * box[a]).toArray();
    try {
      return array instanceof ChunkedDataset ? chunk(origin) : slab(origin);
    } catch (IOException | RuntimeException e) {
      throw file.refuse(
          "the chunk at "
              + Arrays.toString(origin)
              + " of "
              + Text.quote(array.getName())
              + " is damaged",
          e);
    }
  }

  private byte[] chunk(long[] origin) throws IOException {
    if (index == null) {
      index = ChunkIndex.of(file, array, box, boxBytes);
    }
    Chunk chunk = index.find(origin).orElse(null);
    if (chunk == null) {
      return filled();
    }
    byte[] stored = bytesAt(chunk.getAddress(), chunk.getSize());
    try {
      return filters.undo(stored, chunk.getFilterMask(), boxBytes);
    } catch (IOException | RuntimeException e) {
      // A writer may leave the chunks at the edges unfiltered, and jHDF does not tell if it did.
      long[] shape = array.getDimensionsAsLong();
      if (stored.length == boxBytes
          && IntStream.range(0, box.length).anyMatch(a -> origin[a] + box[a] > shape[a])) {
        return stored;
      }
      throw e;
    }
  }

  private byte[] slab(long[] origin) {
    if (!(array instanceof ContiguousDataset flat)) {
      return bytes(array.getDataBuffer());
    }
    if (flat.isEmpty()) {
      return filled();
    }
    long start = origin.length == 0 ? 0 : origin[0] * (boxBytes / box[0]);
    int length = (int) Math.min(boxBytes, array.getSizeInBytes() - start);
    byte[] slab = bytesAt(flat.getDataAddress() + start, length);
    // The last slab is short, and is padded as a chunk would be.
    return length < boxBytes ? Arrays.copyOf(slab, boxBytes) : slab;
  }

  private byte[] bytesAt(long address, int length) {
    HdfBackingStorage storage = array.getHdfFile().getHdfBackingStorage();
    if (address < 0 || address + length > storage.size()) {
      throw new HdfException("it lies past the end of the file");
    }
    return bytes(storage.readBufferFromAddress(address, length));
  }

  private static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.limit()];
    buffer.get(0, bytes);
    return bytes;
  }

  private byte[] filled() {
    byte[] fill = fill(array);
    byte[] bytes = new byte[boxBytes];
    for (int at = 0; at < bytes.length; at += fill.length) {
      System.arraycopy(fill, 0, bytes, at, fill.length);
    }
    return bytes;
  }

  private static byte[] fill(DatasetBase array) {
    ObjectHeader header = array.getHeader();
    return Stream.concat(
            header.getMessagesOfType(FillValueMessage.class).stream()
                .filter(FillValueMessage::isFillValueDefined)
                .map(FillValueMessage::getFillValue),
            header.getMessagesOfType(FillValueOldMessage.class).stream()
                .map(FillValueOldMessage::getFillValue))
        .map(StoredArray::bytes)
        .filter(bytes -> bytes.length == array.getDataType().getSize())
        .findFirst()
        .orElse(new byte[array.getDataType().getSize()]);
  }

  /** The number that stands where nothing was written. */
  static double fillValue(Dataset array, SampleType type) {
    ByteOrder order = HdfContents.bigEndian(array) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return type.get(ByteBuffer.wrap(fill((DatasetBase) array)).order(order), 0);
  }
}
