package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.SampleType;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The description of one little-endian, pixel-interleaved image in a TIFF file.
 *
 * @param fields by tag: an {@code int[]} for shorts, a {@code long[]}, a {@code double[]} or a
 *     string
 * @param big whether the file is a BigTIFF
 */
record TiffDirectory(Map<Integer, Serializable> fields, boolean big) {
  static final long LARGEST_CLASSIC = 0xf000_0000L;

  private record Value(short type, int count, byte[] bytes) {}

  /** The fields that every image has. */
  static Map<Integer, Serializable> describing(
      int lines, int samples, int bands, SampleType type, double noData) {
    Map<Integer, Serializable> fields = new TreeMap<>();
    fields.put(TIFF.TAG_IMAGE_WIDTH, new long[] {samples});
    fields.put(TIFF.TAG_IMAGE_HEIGHT, new long[] {lines});
    fields.put(
        TIFF.TAG_BITS_PER_SAMPLE,
        IntStream.range(0, bands).map(band -> Byte.SIZE * type.bytes()).toArray());
    fields.put(
        TIFF.TAG_SAMPLE_FORMAT,
        IntStream.range(0, bands).map(band -> type.integral() ? 1 : 3).toArray());
    fields.put(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, new int[] {1});
    fields.put(TIFF.TAG_PLANAR_CONFIGURATION, new int[] {1});
    fields.put(TIFF.TAG_SAMPLES_PER_PIXEL, new int[] {bands});
    if (bands > 1) {
      fields.put(TIFF.TAG_EXTRA_SAMPLES, new int[bands - 1]);
    }
    fields.put(GdalMetadata.NO_DATA_TAG, Text.number(noData));
    return fields;
  }

  /**
   * The start of a file in which some images' descriptions follow each other. Its length does not
   * depend on the values of their numbers.
   */
  static byte[] header(List<TiffDirectory> images) {
    TiffDirectory first = images.get(0);
    ByteBuffer out =
        buffer(2 * first.word() + images.stream().mapToInt(TiffDirectory::length).sum())
            .putShort((short) 0x4949)
            .putShort((short) (first.big ? 43 : 42));
    if (first.big) {
      out.putInt(8);
    }
    first.putWord(out, 2L * first.word());
    images.forEach(image -> image.write(out));
    return out.array();
  }

  private int word() {
    return big ? 8 : 4;
  }

  private int tableLength() {
    return (big ? 8 : 2) + fields.size() * (4 + 2 * word()) + word();
  }

  private int length() {
    return tableLength()
        + fields.values().stream().mapToInt(value -> (encode(value).bytes.length + 1) & ~1).sum();
  }

  private void write(ByteBuffer out) {
    int end = out.position() + length();
    int free = out.position() + tableLength();
    if (big) {
      out.putLong(fields.size());
    } else {
      out.putShort((short) fields.size());
    }
    for (Map.Entry<Integer, Serializable> field : fields.entrySet()) {
      Value value = encode(field.getValue());
      putWord(out.putShort(field.getKey().shortValue()).putShort(value.type), value.count);
      if (value.bytes.length <= word()) {
        out.put(Arrays.copyOf(value.bytes, word()));
      } else {
        putWord(out.put(free, value.bytes), free);
        free += (value.bytes.length + 1) & ~1;
      }
    }
    putWord(out, end < out.limit() ? end : 0);
    out.position(end);
  }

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
