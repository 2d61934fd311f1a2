package io.unmix.internal.report;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Writes PNG images of eight bits without filters. ImageIO takes about as long for a report's
 * pictures as the solver for a million pixels.
 */
final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte INDEXED = 3;
  private static final byte WITH_ALPHA = 6;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final int height;

  private Png(int width, int height, byte colourType) {
    this.height = height;
    out.writeBytes(SIGNATURE);
    chunk(
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) 8).put(colourType).array());
  }

  /** Takes red, green, blue and opacity for each pixel. */
  static byte[] colour(int width, int height, byte[] pixels) {
    return new Png(width, height, WITH_ALPHA).end(pixels);
  }

  /**
   * Takes each pixel's place in a palette of RGB colours. The place after the last is transparent.
   */
  static byte[] indexed(int width, int height, byte[] pixels, int[] palette) {
    Png png = new Png(width, height, INDEXED);
    ByteBuffer colours = ByteBuffer.allocate(3 * (palette.length + 1));
    for (int colour : palette) {
      colours.put((byte) (colour >> 16)).putShort((short) colour);
    }
    png.chunk("PLTE", colours.array());
    byte[] opacity = new byte[palette.length + 1];
    Arrays.fill(opacity, 0, palette.length, (byte) 255);
    png.chunk("tRNS", opacity);
    return png.end(pixels);
  }

  private byte[] end(byte[] pixels) {
    int length = pixels.length / height;
    byte[] lines = new byte[pixels.length + height];
    for (int line = 0; line < height; line++) {
      System.arraycopy(pixels, line * length, lines, line * (length + 1) + 1, length);
    }
    chunk("IDAT", deflated(lines));
    chunk("IEND", new byte[0]);
    return out.toByteArray();
  }

  private static byte[] deflated(byte[] bytes) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      // Maps are noisy, so a search for repeats finds little.
      deflater.setStrategy(Deflater.HUFFMAN_ONLY);
      deflater.setInput(bytes);
      deflater.finish();
      ByteArrayOutputStream packed = new ByteArrayOutputStream(bytes.length);
      byte[] some = new byte[1 << 16];
      while (!deflater.finished()) {
        packed.write(some, 0, deflater.deflate(some));
      }
      return packed.toByteArray();
    } finally {
      deflater.end();
    }
  }

  private void chunk(String type, byte[] data) {
    ByteBuffer chunk =
        ByteBuffer.allocate(data.length + 12)
            .putInt(data.length)
            .put(type.getBytes(StandardCharsets.US_ASCII))
            .put(data);
    CRC32 check = new CRC32();
    check.update(chunk.array(), Integer.BYTES, data.length + Integer.BYTES);
    out.writeBytes(chunk.putInt((int) check.getValue()).array());
  }
}
