package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.internal.format.text.Text;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What precedes the pixels in an uncompressed, pixel-interleaved, little-endian float32 GeoTIFF.
 * All of it is known in advance, so the file is written in one go, as HDFS demands.
 */
public final class TiffHeader {
  private static final long LARGEST_CLASSIC = 0xf000_0000L;
  private static final int STRIP_BYTES = 1 << 18;
  private static final int MOST_STRIPS = 1 << 16;

  /** By tag: an {@code int[]} for shorts, a {@code long[]}, a {@code double[]} or a string. */
  private final Map<Integer, Serializable> fields;

  private final boolean big;
  private final long[] offsets;
  private final long stripBytes;

  /** Describes an image. It is a BigTIFF if it nears 4 GB. */
  public TiffHeader(
      int lines,
      int samples,
      List<String> bands,
      double noData,
      Map<Integer, Serializable> georeference) {
    long lineBytes = (long) samples * bands.size() * Float.BYTES;
    long rows = Math.min(lines, Math.max(STRIP_BYTES / lineBytes, lines / MOST_STRIPS + 1));
    big = lines * lineBytes > LARGEST_CLASSIC;
    stripBytes = rows * lineBytes;
    offsets = new long[(int) ((lines - 1) / rows + 1)];
    long[] lengths = new long[offsets.length];
    Arrays.setAll(lengths, i -> Math.min(stripBytes, lines * lineBytes - i * stripBytes));
    fields = new TreeMap<>(georeference);
    fields.put(TIFF.TAG_IMAGE_WIDTH, new long[] {samples});
    fields.put(TIFF.TAG_IMAGE_HEIGHT, new long[] {lines});
    fields.put(TIFF.TAG_BITS_PER_SAMPLE, bands.stream().mapToInt(band -> Float.SIZE).toArray());
    fields.put(TIFF.TAG_SAMPLE_FORMAT, bands.stream().mapToInt(band -> 3).toArray());
    fields.put(TIFF.TAG_COMPRESSION, new int[] {1});
    fields.put(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, new int[] {1});
    fields.put(TIFF.TAG_PLANAR_CONFIGURATION, new int[] {1});
    fields.put(TIFF.TAG_SAMPLES_PER_PIXEL, new int[] {bands.size()});
    fields.put(TIFF.TAG_ROWS_PER_STRIP, new long[] {rows});
    fields.put(TIFF.TAG_STRIP_OFFSETS, offsets);
    fields.put(TIFF.TAG_STRIP_BYTE_COUNTS, lengths);
    if (bands.size() > 1) {
      fields.put(TIFF.TAG_EXTRA_SAMPLES, new int[bands.size() - 1]);
    }
    fields.put(GdalMetadata.TAG, GdalMetadata.describing(bands));
    fields.put(GdalMetadata.NO_DATA_TAG, Text.number(noData));
  }

  /** The bytes. */
  public byte[] bytes() {
    int word = big ? 8 : 4;
    int directory = 2 * word + (big ? 8 : 2) + fields.size() * (4 + 2 * word) + word;
    int length = directory;
    for (Serializable value : fields.values()) {
      length += (encode(value).bytes.length + 1) & ~1;
    }
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = length + i * stripBytes;
    }
    ByteBuffer out = buffer(length).putShort((short) 0x4949).putShort((short) (big ? 43 : 42));
    if (big) {
      out.putInt(8).putLong(16).putLong(fields.size());
    } else {
      out.putInt(8).putShort((short) fields.size());
    }
    int free = directory;
    for (Map.Entry<Integer, Serializable> field : fields.entrySet()) {
      Value value = encode(field.getValue());
      putWord(out.putShort(field.getKey().shortValue()).putShort(value.type), value.count);
      if (value.bytes.length <= word) {
        out.put(Arrays.copyOf(value.bytes, word));
      } else {
        putWord(out.put(free, value.bytes), free);
        free += (value.bytes.length + 1) & ~1;
      }
    }
    return out.array();
  }

  private record Value(short type, int count, byte[] bytes) {}

  private Value encode(Serializable value) {
    if (value instanceof int[] shorts) {
      ByteBuffer out = buffer(2 * shorts.length);
      Arrays.stream(shorts).forEach(v -> out.putShort((short) v));
      return new Value(TIFF.TYPE_SHORT, shorts.length, out.array());
    }
    if (value instanceof long[] longs) {
      ByteBuffer out = buffer((big ? 8 : 4) * longs.length);
      Arrays.stream(longs).forEach(v -> putWord(out, v));
      return new Value(big ? TIFF.TYPE_LONG8 : TIFF.TYPE_LONG, longs.length, out.array());
    }
    if (value instanceof double[] doubles) {
      ByteBuffer out = buffer(8 * doubles.length);
      Arrays.stream(doubles).forEach(out::putDouble);
      return new Value(TIFF.TYPE_DOUBLE, doubles.length, out.array());
    }
    byte[] text = (value + "\0").getBytes(StandardCharsets.UTF_8);
    return new Value(TIFF.TYPE_ASCII, text.length, text);
  }

  private void putWord(ByteBuffer out, long value) {
    if (big) {
      out.putLong(value);
    } else {
      out.putInt((int) value);
    }
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
