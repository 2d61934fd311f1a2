package io.unmix.internal.format.tiff;

import io.unmix.internal.format.array.ChunkedArray;
import io.unmix.internal.format.codec.Codec;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * The strips or tiles of a TIFF image, in the order band, row, column.
 *
 * @param chunk the lines, samples and bands of one as it is stored
 * @param piece the lines that are read at once: fewer if a large strip or tile is not compressed
 * @param bits whether a value is one bit, as in masks; it is read as a byte
 */
record TiffChunks(
    ImageInfo info,
    int[] chunk,
    int piece,
    long[] offsets,
    long[] lengths,
    Codec compression,
    Predictor predictor,
    double fillValue,
    boolean bits)
    implements ChunkedArray.Source {
  private static final Map<Long, String> UNSUPPORTED =
      Map.of(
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
          "WebP");

  /** The codec of TIFF's field Compression. Refuses any other than the common lossless ones. */
  static Codec codec(Location file, long code) {
    return switch ((int) code) {
      case 1 -> Codec.NONE;
      case 5 -> Codec.LZW;
      case 8, 32946 -> Codec.DEFLATE;
      case 32773 -> Codec.PACKBITS;
      case 50000 -> Codec.ZSTD;
      default ->
          throw file.refuse(
              "TIFF compression "
                  + UNSUPPORTED.getOrDefault(code, "number " + code)
                  + " is not supported. Convert it with gdal_translate -co COMPRESS=DEFLATE");
    };
  }

  /** The pieces as an array of lines, samples and bands. */
  ChunkedArray array() {
    long[] strides = {(long) chunk[1] * chunk[2], chunk[2], 1};
    return new ChunkedArray(
        new int[] {piece, chunk[1], chunk[2]},
        strides,
        predictor.bigEndian(),
        compression != Codec.NONE,
        this);
  }

  @Override
  public ChunkedArray.Chunks open() throws IOException {
    FSDataInputStream in = info.file().openChunks(info.file());
    byte[] decoded = new byte[piece * chunk[1] * chunk[2] * info.type().bytes()];
    ChunkedArray.Chunks chunks = place -> read(in, place[0] * piece, place[1], place[2], decoded);
    return chunks.closing(in);
  }

  private byte[] read(FSDataInputStream in, int line, int column, int layer, byte[] decoded)
      throws IOException {
    int rows = (info.lines() - 1) / chunk[0] + 1;
    int columns = (info.samples() - 1) / chunk[1] + 1;
    int index = (layer * rows + line / chunk[0]) * columns + column;
    if (lengths[index] == 0) {
      ByteOrder order = predictor.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      return info.type().fill(ByteBuffer.wrap(decoded).order(order), fillValue);
    }
    int rowValues = chunk[1] * chunk[2];
    int rowBytes = bits ? (rowValues + 7) / 8 : rowValues * info.type().bytes();
    byte[] packed = bits ? new byte[piece * rowBytes] : decoded;
    int needed = Math.min(piece, info.lines() - line) * rowBytes;
    if (compression == Codec.NONE) {
      in.readFully(offsets[index] + (long) (line % chunk[0]) * rowBytes, packed, 0, needed);
    } else {
      byte[] stored =
          new byte[(int) Math.min(lengths[index], Limits.compressedBytes(decoded.length))];
      in.readFully(offsets[index], stored);
      decompress(stored, packed, needed, index);
    }
    for (int i = 0; bits && i < decoded.length; i++) {
      int inRow = i % rowValues;
      decoded[i] = (byte) ((packed[i / rowValues * rowBytes + inRow / 8] >> (7 - inRow % 8)) & 1);
    }
    return decoded;
  }

  private void decompress(byte[] stored, byte[] decoded, int needed, int index) {
    try {
      if (compression.decode(stored, decoded) < needed) {
        throw new IOException("it ends early");
      }
    } catch (IOException | RuntimeException e) {
      throw info.file().refuse("strip or tile " + index + " is damaged", e);
    }
    predictor.undo(decoded, needed);
  }
}
