package io.unmix.internal.format.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import net.jpountz.lz4.LZ4Factory;

/** The container of Blosc 1: blocks that are shuffled, perhaps split by byte, and compressed. */
final class Blosc {
  private static final int HEADER = 16;
  private static final int BYTE_SHUFFLE = 1;
  private static final int COPIED = 2;
  private static final int BIT_SHUFFLE = 4;
  private static final int UNSPLIT = 16;

  private Blosc() {}

  /** Fills the start of a buffer of zeros, and returns how many bytes that is. */
  static int decode(byte[] stored, byte[] out) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    int flags = stored[2] & 0xff;
    int width = stored[3] & 0xff;
    int length = in.getInt(4);
    int blockBytes = in.getInt(8);
    if (stored[0] != 2
        || width < 1
        || length < 0
        || length > out.length
        || blockBytes < 1
        || in.getInt(12) > stored.length) {
      throw new IOException("its Blosc header does not fit it");
    }

    if ((flags & COPIED) != 0) {
      in.get(HEADER, out, 0, length);
      return length;
    }
    for (int index = 0; (long) index * blockBytes < length; index++) {
      int size = Math.min(blockBytes, length - index * blockBytes);
      boolean split =
          (flags & UNSPLIT) == 0 && width <= 16 && size == blockBytes && size / width >= 128;
      in.position(in.getInt(HEADER + index * Integer.BYTES));
      unshuffle(
          block(in, size, split ? width : 1, flags >> 5), flags, width, out, index * blockBytes);
    }
    return length;
  }

  private static byte[] block(ByteBuffer in, int size, int pieces, int compressor)
      throws IOException {
    ByteBuffer block = ByteBuffer.allocate(size);
    int length = size / pieces;
    for (int i = 0; i < pieces; i++) {
      int count = in.getInt();
      if (count < 0 || count > in.remaining()) {
        throw new IOException("it ends early");
      }
      byte[] piece = new byte[count];
      in.get(piece);
      block.put(count == length ? piece : expand(piece, length, compressor));
    }
    if (block.hasRemaining()) {
      throw new IOException("a Blosc block is short");
    }
    return block.array();
  }

  private static byte[] expand(byte[] piece, int length, int compressor) throws IOException {
    return switch (compressor) {
      case 1 -> LZ4Factory.safeInstance().safeDecompressor().decompress(piece, length);
      case 3 -> Codec.DEFLATE.decode(piece, length);
      case 4 -> Codec.ZSTD.decode(piece, length);
      default ->
          throw new IOException(
              "of Blosc's compressors, only lz4, lz4hc, zlib and zstd are supported");
    };
  }

  private static void unshuffle(byte[] block, int flags, int width, byte[] out, int to) {
    int values = block.length / width;
    int done = 0;
    if ((flags & BYTE_SHUFFLE) != 0) {
      Shuffle.undo(block, width, false, out, to);
      done = values * width;
    } else if ((flags & BIT_SHUFFLE) != 0 && values % 8 == 0) {
      for (int bit = 0; bit < 8 * width; bit++) {
        for (int i = 0; i < values; i++) {
          int set = (block[done + i / 8] >> (i % 8)) & 1;
          out[to + i * width + bit / 8] |= (byte) (set << (bit % 8));
        }
        done += values / 8;
      }
    }
    System.arraycopy(block, done, out, to + done, block.length - done);
  }
}
