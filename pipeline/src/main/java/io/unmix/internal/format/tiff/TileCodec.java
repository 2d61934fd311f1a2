package io.unmix.internal.format.tiff;

import com.github.luben.zstd.Zstd;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.text.Words;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.Deflater;

/** The lossless codecs in which the tiles of a Cloud-Optimized GeoTIFF are written. */
public enum TileCodec {
  /** Every reader opens it. */
  DEFLATE(8),
  /** Faster, but readers that are not built on GDAL 2.3 or later may lack it. */
  ZSTD(50000);

  /** TIFF's number for the differences of the bytes of floats. */
  static final int FLOAT_PREDICTOR = 3;

  private static final int HIGH_BITS = 0x80808080;

  /** The number by which a TIFF names it. */
  final int code;

  TileCodec(int code) {
    this.code = code;
  }

  /** Compresses a square tile, whose values come pixel after pixel. */
  byte[] encode(float[] tile, int side, SampleType type) {
    int row = tile.length / side;
    ByteBuffer raw = ByteBuffer.allocate(tile.length * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    int repeats = 0;
    for (int first = 0; first < tile.length; first += row) {
      if (type == SampleType.FLOAT32) {
        repeats += predict(tile, first, row, row / side, raw.array());
      } else {
        putLabels(tile, first, row, type, raw.array());
        repeats += row;
      }
    }
    // Searching for matches takes most of Deflate's time, and measured values have next to none.
    return this == ZSTD
        ? Zstd.compress(raw.array(), 1)
        : deflate(
            raw.array(),
            repeats > tile.length / 3 * 2 ? Deflater.DEFAULT_STRATEGY : Deflater.HUFFMAN_ONLY);
  }

  private static void putLabels(float[] tile, int first, int count, SampleType type, byte[] out) {
    int size = type.bytes();
    for (int b = 0; b < size; b++) {
      for (int at = first; at < first + count; at++) {
        out[at * size + b] = (byte) ((int) tile[at] >> (Byte.SIZE * b));
      }
    }
  }

  /**
   * Writes a row's highest bytes, then its next highest and so on, each less the byte a pixel
   * before it. Returns how many values repeat those of the pixel before.
   */
  private static int predict(float[] tile, int first, int count, int bands, byte[] out) {
    int repeats = 0;
    int to = first * Float.BYTES;
    for (int i = 0; i < count; i++) {
      int value = Float.floatToRawIntBits(tile[first + i]);
      // Before the first pixel's bytes stand the next higher ones of the last pixel.
      int before =
          i < bands
              ? Float.floatToRawIntBits(tile[first + count - bands + i]) >>> Byte.SIZE
              : Float.floatToRawIntBits(tile[first + i - bands]);
      // Four subtractions of bytes, none of which borrows from the next.
      int change = ((value | HIGH_BITS) - (before & ~HIGH_BITS)) ^ ((value ^ ~before) & HIGH_BITS);
      out[to + i] = (byte) (change >> 24);
      out[to + count + i] = (byte) (change >> 16);
      out[to + 2 * count + i] = (byte) (change >> 8);
      out[to + 3 * count + i] = (byte) change;
      repeats += ~(change | -change) >>> 31;
    }
    return repeats;
  }

  private static byte[] deflate(byte[] raw, int strategy) {
    // Bytes that do not compress grow by far less than this.
    byte[] packed = new byte[raw.length + raw.length / 64 + 64];
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      deflater.setStrategy(strategy);
      // The strategy takes effect with the first call, which must not yet see the input.
      int length = deflater.deflate(packed);
      deflater.setInput(raw);
      deflater.finish();
      while (!deflater.finished()) {
        length += deflater.deflate(packed, length, packed.length - length);
      }
      return Arrays.copyOf(packed, length);
    } finally {
      deflater.end();
    }
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return Words.of(this);
  }
}
