package io.unmix.internal.format.tiff;

import com.github.luben.zstd.Zstd;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The lossless codecs of TIFF. Each fills a buffer of known size, so no input can outgrow it. */
enum Compression {
  NONE,
  LZW,
  DEFLATE,
  PACKBITS,
  ZSTD;

  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  static Compression of(Location file, long code) {
    return switch ((int) code) {
      case 1 -> NONE;
      case 5 -> LZW;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACKBITS;
      case 50000 -> ZSTD;
      default ->
          throw file.refuse(
              "TIFF compression "
                  + Map.of(
                          6L,
                          "JPEG",
                          7L,
                          "JPEG",
                          34712L,
                          "JPEG 2000",
                          34887L,
                          "LERC",
                          34925L,
                          "LZMA",
                          50001L,
                          "WebP")
                      .getOrDefault(code, "number " + code)
                  + " is not supported. Convert it with gdal_translate -co COMPRESS=DEFLATE");
    };
  }

  /** Returns the number of bytes that it decoded. */
  int decode(byte[] in, byte[] out) throws DataFormatException {
    return switch (this) {
      case NONE -> {
        System.arraycopy(in, 0, out, 0, Math.min(in.length, out.length));
        yield Math.min(in.length, out.length);
      }
      case LZW -> lzw(in, out);
      case DEFLATE -> inflate(in, out);
      case PACKBITS -> unpack(in, out);
      case ZSTD -> (int) Zstd.decompress(out, in);
    };
  }

  private static int inflate(byte[] in, byte[] out) throws DataFormatException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(in);
      return inflater.inflate(out);
    } finally {
      inflater.end();
    }
  }

  private static int unpack(byte[] in, byte[] out) {
    int written = 0;
    for (int at = 0; at < in.length && written < out.length; ) {
      int code = in[at++];
      int count = Math.min(Math.abs(code) + 1, out.length - written);
      if (code >= 0) {
        System.arraycopy(in, at, out, written, count);
        at += code + 1;
        written += count;
      } else if (code != Byte.MIN_VALUE) {
        Arrays.fill(out, written, written + count, in[at++]);
        written += count;
      }
    }
    return written;
  }

  /** Each string of the table already stands in the output, so a code is a position in it. */
  private static int lzw(byte[] in, byte[] out) throws DataFormatException {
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
        throw new DataFormatException("an LZW code is not in the table");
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
