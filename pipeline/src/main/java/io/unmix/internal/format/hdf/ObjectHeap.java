package io.unmix.internal.format.hdf;

import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.HugeFractalHeapObjectUnfilteredRecord;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * A fractal heap of HDF5, in which an object with many attributes keeps them. jHDF's own stops at
 * the first block that is not allocated, and one long attribute leaves such blocks before its own.
 */
final class ObjectHeap {
  private static final int MANAGED = 0;
  private static final int HUGE = 1;
  private static final int DEEPEST = 64;

  private final HdfBackingStorage storage;
  private final int offsetBytes;
  private final int lengthBytes;
  private final long hugeIndex;
  private final int width;
  private final long firstBlockSize;
  private final long largestBlockSize;
  private final long root;
  private final boolean rootIsDirect;

  ObjectHeap(HdfBackingStorage storage, long address) {
    this.storage = storage;
    int lengths = storage.getSizeOfLengths();
    int offsets = storage.getSizeOfOffsets();
    ByteBuffer header = storage.readBufferFromAddress(address, 22 + 12 * lengths + 3 * offsets);
    requireMark(header, "FRHP");
    if (number(header.position(7), 2) != 0) {
      throw new UnsupportedHdfException("a filtered heap of attributes");
    }
    long largestObject = number(header.position(10), 4);
    hugeIndex = number(header.position(14 + lengths), offsets);
    width = (int) number(header.position(14 + 10 * lengths + 2 * offsets), 2);
    firstBlockSize = number(header, lengths);
    largestBlockSize = number(header, lengths);
    offsetBytes = (int) (number(header, 2) + 7) / 8;
    lengthBytes =
        Math.min(
            (63 - Long.numberOfLeadingZeros(largestBlockSize) + 7) / 8,
            (63 - Long.numberOfLeadingZeros(largestObject)) / 8 + 1);
    root = number(header.position(header.position() + 2), offsets);
    rootIsDirect = number(header, 2) == 0;
    if (width < 1 || firstBlockSize < 1) {
      throw new HdfException("a heap of attributes has no blocks");
    }
  }

  private static long number(ByteBuffer bytes, int length) {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value |= (bytes.get() & 0xffL) << (8 * i);
    }
    return value;
  }

  private static void requireMark(ByteBuffer block, String mark) {
    if (!block.slice(0, mark.length()).equals(StandardCharsets.US_ASCII.encode(mark))) {
      throw new HdfException("a heap of attributes lacks the mark " + mark);
    }
  }

  /** The bytes of an object. */
  ByteBuffer object(ByteBuffer id) {
    int kind = (id.get() >> 4) & 3;
    if (kind == HUGE) {
      long key = number(id, Math.min(Long.BYTES, id.remaining()));
      return new BTreeV2<HugeFractalHeapObjectUnfilteredRecord>(storage, hugeIndex)
          .getRecords().stream()
              .filter(entry -> entry.getId() == key)
              .findFirst()
              .map(
                  entry ->
                      storage.readBufferFromAddress(
                          entry.getAddress(), Math.toIntExact(entry.getLength())))
              .orElseThrow(() -> new HdfException("a long attribute is missing from its index"));
    }
    if (kind != MANAGED) {
      throw new UnsupportedHdfException("an attribute that is held in its identifier");
    }
    long offset = number(id, offsetBytes);
    return storage.readBufferFromAddress(locate(offset), (int) number(id, lengthBytes));
  }

  /**
   * Blocks lie in rows of {@link #width}. Those of the first two rows are equally large, and each
   * later row doubles them.
   */
  private long locate(long heapOffset) {
    long block = root;
    long offset = heapOffset;
    boolean direct = rootIsDirect;
    for (int depth = 0; !direct && depth < DEEPEST; depth++) {
      long size = firstBlockSize;
      int row = 0;
      for (; offset >= width * size; row++) {
        offset -= width * size;
        size = row == 0 ? size : 2 * size;
      }
      int offsets = storage.getSizeOfOffsets();
      int entry =
          Math.toIntExact(
              5 + offsets + offsetBytes + ((long) row * width + offset / size) * offsets);
      ByteBuffer table = storage.readBufferFromAddress(block, entry + offsets);
      requireMark(table, "FHIB");
      block = number(table.position(entry), offsets);
      offset %= size;
      direct = size <= largestBlockSize;
    }
    requireMark(storage.readBufferFromAddress(block, 4), "FHDB");
    return block + offset;
  }
}
