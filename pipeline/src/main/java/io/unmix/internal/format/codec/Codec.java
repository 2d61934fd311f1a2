package io.unmix.internal.format.codec;

import com.github.luben.zstd.Zstd;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.Checksum;
import java.util.zip.DataFormatException;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Factory;

/** The lossless codecs of chunks. Each fills a buffer of known size, so no input can outgrow it. */
public enum Codec {
  NONE,
  /** With zlib's header and checksum. */
  DEFLATE,
  GZIP,
  ZSTD,
  /** One block, after its length in four bytes. */
  LZ4,
  /** As TIFF has it. */
  LZW,
  PACKBITS,
  BLOSC,
  /** The bytes, and then their checksum. */
  CRC32C;

  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  /** All the bytes, which are refused if there are more than {@code most}. */
  public byte[] decode(byte[] in, int most) throws IOException {
    byte[] out = new byte[most];
    int count = decode(in, out);
    if (count > most) {
      throw new IOException("it does not end where it should");
    }
    return count == most ? out : Arrays.copyOf(out, count);
  }

  /**
   * Returns the number of bytes that it decoded, or a larger one if the buffer was full before the
   * end. Damage may also show as an unchecked exception.
   */
  public int decode(byte[] in, byte[] out) throws IOException {
    return switch (this) {
      case NONE -> copy(in, in.length, out);
      case DEFLATE -> inflate(in, out);
      case GZIP -> drain(new GZIPInputStream(new ByteArrayInputStream(in), 1 << 16), out);
      case ZSTD -> (int) Zstd.decompress(out, in);
      case LZ4 ->
          LZ4Factory.safeInstance()
              .safeDecompressor()
              .decompress(in, Integer.BYTES, in.length - Integer.BYTES, out, 0);
      case LZW -> lzw(in, out);
      case PACKBITS -> unpack(new ByteArrayInputStream(in), ByteBuffer.wrap(out));
      case BLOSC -> Blosc.decode(in, out);
      case CRC32C -> copy(in, checkedLength(in), out);
    };
  }

  private static int copy(byte[] in, int length, byte[] out) {
    System.arraycopy(in, 0, out, 0, Math.min(length, out.length));
    return length;
  }

  private static int drain(InputStream in, byte[] out) throws IOException {
    try (in) {
      // Reaching the end is also what verifies a checksum.
      return in.readNBytes(out, 0, out.length) + (in.read() < 0 ? 0 : 1);
    }
  }

  /** Run by run, since writers may pad what follows the last. */
  private static int unpack(InputStream in, ByteBuffer out) throws IOException {
    PackBitsDecoder runs = new PackBitsDecoder();
    while (out.hasRemaining() && in.available() > 0) {
      runs.decode(in, out);
    }
    return out.position();
  }

  private static int inflate(byte[] in, byte[] out) throws IOException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(in);
      int count = inflater.inflate(out);
      boolean more =
          count == out.length && (inflater.inflate(new byte[1]) > 0 || !inflater.finished());
      return more ? count + 1 : count;
    } catch (DataFormatException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      inflater.end();
    }
  }

  private static int checkedLength(byte[] in) throws IOException {
    int length = in.length - Integer.BYTES;
    Checksum sum = new java.util.zip.CRC32C();
    sum.update(in, 0, length);
    if ((int) sum.getValue() != ByteBuffer.wrap(in).order(ByteOrder.LITTLE_ENDIAN).getInt(length)) {
      throw new IOException("its checksum is wrong");
    }
    return length;
  }

  /** Each string of the table already stands in the output, so a code is a position in it. */
  private static int lzw(byte[] in, byte[] out) throws IOException {
    int[] starts = new int[CODES + 1];
    int next = END + 1;
    int written = 0;
    int bits = 0;
    int held = 0;
    for (int at = 0; at < in.length && written < out.length; at++) {
      bits = bits << 8 | (in[at] & 0xff);
      held += 8;
      int width = Math.min(12, 32 - Integer.numberOfLeadingZeros(next));
      if (held < width) {
        continue;
      }
      held -= width;
      int code = (bits >> held) & ((1 << width) - 1);
      if (code == END) {
        break;
      }
      if (code == CLEAR) {
        next = END + 1;
        continue;
      }
      if (code >= next) {
        throw new IOException("an LZW code is not in the table");
      }
      if (next <= CODES) {
        starts[next++] = written;
      }
      if (code < CLEAR) {
        out[written++] = (byte) code;
      } else {
        // The string of a code is one output and the first byte of the next.
        for (int from = starts[code]; from <= starts[code + 1] && written < out.length; from++) {
          out[written++] = out[from];
        }
      }
    }
    return written;
  }
}
