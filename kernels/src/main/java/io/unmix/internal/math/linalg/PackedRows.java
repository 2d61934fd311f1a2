package io.unmix.internal.math.linalg;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * Rows of one length as bytes. Java serializes those in bulk, and doubles one byte at a time.
 *
 * @param count the number of rows
 */
public record PackedRows(int count, byte[] bytes) implements Serializable {
  /** Copies the rows. */
  public static PackedRows of(double[]... rows) {
    byte[] bytes = new byte[rows.length == 0 ? 0 : rows.length * rows[0].length * Double.BYTES];
    Arrays.stream(rows).forEach(doubles(bytes)::put);
    return new PackedRows(rows.length, bytes);
  }

  /** A copy of the rows. */
  public double[][] rows() {
    double[][] rows = new double[count][bytes.length / Double.BYTES / Math.max(1, count)];
    Arrays.stream(rows).forEach(doubles(bytes)::get);
    return rows;
  }

  private static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
