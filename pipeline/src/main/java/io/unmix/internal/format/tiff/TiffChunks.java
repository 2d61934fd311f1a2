package io.unmix.internal.format.tiff;

import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.scene.ImageInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.DataFormatException;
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
    Compression compression,
    Predictor predictor,
    double fillValue,
    boolean bits)
    implements ChunkedRaster.Source {
  @Override
  public ChunkedRaster.Chunks open() throws IOException {
    FSDataInputStream in = info.file().openChunks();
    int rowValues = chunk[1] * chunk[2];
    int rowBytes = bits ? (rowValues + 7) / 8 : rowValues * info.type().bytes();
    byte[] decoded = new byte[piece * rowValues * info.type().bytes()];
    byte[] packed = bits ? new byte[piece * rowBytes] : decoded;
    return new ChunkedRaster.Chunks() {
      @Override
      public byte[] read(int row, int column, int layer) throws IOException {
        int line = row * piece;
        int rows = (info.lines() - 1) / chunk[0] + 1;
        int columns = (info.samples() - 1) / chunk[1] + 1;
        int index = (layer * rows + line / chunk[0]) * columns + column;
        if (lengths[index] == 0) {
          ByteOrder order = predictor.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
          for (ByteBuffer box = ByteBuffer.wrap(decoded).order(order); box.hasRemaining(); ) {
            info.type().put(box, fillValue);
          }
          return decoded;
        }
        int needed = Math.min(piece, info.lines() - line) * rowBytes;
        if (compression == Compression.NONE) {
          in.readFully(offsets[index] + (long) (line % chunk[0]) * rowBytes, packed, 0, needed);
        } else {
          byte[] stored = new byte[(int) Math.min(lengths[index], 3L * decoded.length / 2 + 4096)];
          in.readFully(offsets[index], stored);
          decompress(stored, packed, needed, index);
        }
        for (int i = 0; bits && i < decoded.length; i++) {
          int inRow = i % rowValues;
          decoded[i] =
              (byte) ((packed[i / rowValues * rowBytes + inRow / 8] >> (7 - inRow % 8)) & 1);
        }
        return decoded;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  @Override
  public boolean compressed() {
    return compression != Compression.NONE;
  }

  private void decompress(byte[] stored, byte[] decoded, int needed, int index) {
    try {
      if (compression.decode(stored, decoded) < needed) {
        throw new DataFormatException("it ends early");
      }
    } catch (DataFormatException | RuntimeException e) {
      throw info.file().refuse("strip or tile " + index + " is damaged", e);
    }
    predictor.undo(decoded, needed);
  }
}
