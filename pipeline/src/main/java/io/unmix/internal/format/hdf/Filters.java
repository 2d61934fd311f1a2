package io.unmix.internal.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.BitShuffleFilter;
import io.jhdf.filter.Lz4Filter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.unmix.internal.format.codec.Codec;
import io.unmix.internal.format.codec.Shuffle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Undoes the filters of an HDF5 array one by one, since each chunk may have skipped some. */
final class Filters {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER = 3;
  private static final int LZF = 32000;
  private static final int LZ4 = 32004;
  private static final int BIT_SHUFFLE = 32008;
  private static final int ZSTD = 32015;
  private static final Set<Integer> SUPPORTED =
      Set.of(DEFLATE, SHUFFLE, FLETCHER, LZF, LZ4, BIT_SHUFFLE, ZSTD);

  private final List<FilterInfo> filters;

  private Filters(List<FilterInfo> filters) {
    this.filters = filters;
  }

  /** Refuses a filter that is not supported. */
  static Filters of(Location file, Dataset array) {
    List<FilterInfo> filters =
        ((DatasetBase) array)
            .getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
                .flatMap(message -> message.getFilters().stream())
                .toList();
    for (FilterInfo filter : filters) {
      if (!SUPPORTED.contains(filter.getId())) {
        String name =
            Map.of(4, "szip", 5, "nbit", 6, "scaleoffset")
                .getOrDefault(filter.getId(), filter.getName() + ", number " + filter.getId());
        throw file.refuse(
            "the HDF5 filter "
                + Text.quote(name)
                + " is not supported. Convert the file with h5repack -f GZIP=4");
      }
    }
    return new Filters(filters);
  }

  boolean any() {
    return !filters.isEmpty();
  }

  /** The bytes of a chunk, which must come to {@code length}. */
  byte[] undo(byte[] stored, BitSet skipped, int length) throws IOException {
    byte[] bytes = stored;
    for (int i = filters.size() - 1; i >= 0; i--) {
      if (!skipped.get(i)) {
        long checksums =
            IntStream.range(0, i)
                .filter(j -> filters.get(j).getId() == FLETCHER && !skipped.get(j))
                .count();
        // Another codec before this one may have made the chunk longer.
        boolean exact =
            filters.subList(0, i).stream()
                .allMatch(earlier -> earlier.getId() == SHUFFLE || earlier.getId() == FLETCHER);
        int expected = length + (int) checksums * Integer.BYTES;
        bytes =
            undo(
                filters.get(i),
                bytes,
                expected,
                exact ? expected : Limits.compressedBytes(expected));
      }
    }
    if (bytes.length != length) {
      throw new HdfException("it has " + bytes.length + " bytes, not " + length);
    }
    return bytes;
  }

  private static byte[] undo(FilterInfo filter, byte[] bytes, int length, int most)
      throws IOException {
    return switch (filter.getId()) {
      case DEFLATE -> Codec.DEFLATE.decode(bytes, most);
      case SHUFFLE -> Shuffle.undo(bytes, filter.getData()[0]);
      case FLETCHER -> checked(bytes);
      case LZF -> expand(bytes, length);
      case LZ4 -> new Lz4Filter().decode(bytes, filter.getData());
      case BIT_SHUFFLE -> new BitShuffleFilter().decode(bytes, filter.getData());
      default -> Codec.ZSTD.decode(bytes, most);
    };
  }

  /** jHDF would take LZF data that happens to be as long as the chunk for the chunk itself. */
  private static byte[] expand(byte[] bytes, int length) {
    byte[] padded = bytes.length == length ? Arrays.copyOf(bytes, length + 1) : bytes;
    return new LzfFilter().decode(padded, new int[] {0, 0, length});
  }

  /** Fletcher's two sums of 16-bit words follow the data. */
  private static byte[] checked(byte[] bytes) {
    int length = bytes.length - Integer.BYTES;
    long sum = 0;
    long sumOfSums = 0;
    for (int i = 0; i < length; i += 2) {
      sum += (bytes[i] & 0xff) << 8 | (i + 1 < length ? bytes[i + 1] & 0xff : 0);
      sumOfSums = (sumOfSums + sum) % 0xffff;
    }
    ByteBuffer stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (stored.getChar(length) % 0xffff != sum % 0xffff
        || stored.getChar(length + 2) % 0xffff != sumOfSums) {
      throw new HdfException("its checksum is wrong");
    }
    return Arrays.copyOf(bytes, length);
  }
}
