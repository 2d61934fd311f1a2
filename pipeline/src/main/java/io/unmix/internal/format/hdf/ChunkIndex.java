package io.unmix.internal.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.SoftCache;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Finds the chunks of an HDF5 array. jHDF reads the two kinds of B-tree. The other indexes are read
 * here, because jHDF numbers their entries by the array's present shape and not by its largest.
 */
interface ChunkIndex {
  /** The address of what was never written. */
  long NOWHERE = -1;

  /** A B-tree is read whole, so the tasks of a JVM and the steps of a series share it. */
  SoftCache TREES = new SoftCache(1024);

  /** The chunk that starts at these indices, unless it was never written. */
  Optional<Chunk> find(long[] origin);

  static ChunkIndex of(Location source, DatasetBase array, int[] box, int bytes) {
    Object key =
        List.of(
            source.storage().command(),
            source.uri(),
            array.getHdfFile().size(),
            array.getAddress());
    HdfBackingStorage file = array.getHdfFile().getHdfBackingStorage();
    DataLayoutMessage message = array.getHeader().getMessageOfType(DataLayoutMessage.class);
    if (message instanceof ChunkedDataLayoutMessage old) {
      long root = old.getBTreeAddress();
      return root == NOWHERE
          ? listing(List.of())
          : TREES.get(
              key, () -> listing(BTreeV1.createDataBTree(file, root, box.length).getChunks()));
    }
    ChunkedDataLayoutMessageV4 layout = (ChunkedDataLayoutMessageV4) message;
    long address = layout.getAddress();
    if (address == NOWHERE) {
      return listing(List.of());
    }
    return switch (layout.getIndexingType()) {
      case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
          listing(List.of(single(layout, box, bytes)));
      case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
          origin ->
              Optional.of(
                  new ChunkImpl(address + number(array, box, origin) * bytes, bytes, origin));
      case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX -> {
        FixedArray entries = new FixedArray(new IndexBlocks(file, bytes), address);
        yield origin -> entries.get(number(array, box, origin));
      }
      case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX -> {
        ExtensibleArray entries = new ExtensibleArray(new IndexBlocks(file, bytes), address);
        yield origin -> entries.get(number(array, box, origin));
      }
      default -> {
        DatasetInfo info = new DatasetInfo(bytes, array.getDimensionsAsLong(), box);
        yield TREES.get(key, () -> listing(new BTreeIndex(file, address, info).getAllChunks()));
      }
    };
  }

  private static Chunk single(ChunkedDataLayoutMessageV4 layout, int[] box, int bytes) {
    boolean filtered = layout.isFilteredSingleChunk();
    return new ChunkImpl(
        layout.getAddress(),
        filtered ? layout.getSizeOfFilteredSingleChunk() : bytes,
        new long[box.length],
        filtered ? layout.getFilterMaskFilteredSingleChunk() : new BitSet());
  }

  private static ChunkIndex listing(Collection<Chunk> chunks) {
    Map<long[], Chunk> byOrigin = new TreeMap<>(Arrays::compare);
    chunks.forEach(chunk -> byOrigin.put(chunk.getChunkOffset(), chunk));
    return origin -> Optional.ofNullable(byOrigin.get(origin));
  }

  /** Chunks are numbered through the array's largest shape, with an unlimited axis slowest. */
  private static long number(Dataset array, int[] box, long[] origin) {
    long[] largest = array.getMaxSize();
    long number = 0;
    long stride = 1;
    long unlimited = 0;
    for (int axis = box.length - 1; axis >= 0; axis--) {
      if (largest[axis] < 0) {
        unlimited = origin[axis] / box[axis];
      } else {
        number += origin[axis] / box[axis] * stride;
        stride *= (largest[axis] + box[axis] - 1) / box[axis];
      }
    }
    return number + unlimited * stride;
  }
}
