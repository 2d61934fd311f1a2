package io.unmix.internal.format.tiff;

import io.unmix.internal.format.codec.Shuffle;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Undoes the differencing that precedes compression.
 *
 * @param kind 1 for none, 2 for differences of values, 3 for differences of the bytes of floats
 * @param rowValues the values in one row of a strip or tile
 * @param pixelValues the values in one of its pixels
 * @param size the bytes of a value
 */
record Predictor(int kind, int rowValues, int pixelValues, int size, boolean bigEndian)
    implements Serializable {
  void undo(byte[] bytes, int length) {
    ByteBuffer values =
        ByteBuffer.wrap(bytes).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int row = 0; kind > 1 && row < length; row += rowValues * size) {
      if (kind == 2 && size == Short.BYTES) {
        sumShorts(values, row, row + rowValues * size, pixelValues * size);
      } else if (kind == 2) {
        sum(values, row, size, pixelValues * size);
      } else {
        sum(values, row, 1, pixelValues);
        // The row holds the highest bytes of all its values first.
        Shuffle.undo(
            Arrays.copyOfRange(bytes, row, row + rowValues * size), size, !bigEndian, bytes, row);
      }
    }
  }

  /** The commonest case, in a loop that the compiler can unroll. */
  private static void sumShorts(ByteBuffer values, int from, int to, int back) {
    if (back == Short.BYTES) {
      // A sum in a register need not wait for the value that was just stored.
      short sum = 0;
      for (int at = from; at < to; at += Short.BYTES) {
        sum = (short) (sum + values.getShort(at));
        values.putShort(at, sum);
      }
      return;
    }
    for (int at = from + back; at < to; at += Short.BYTES) {
      values.putShort(at, (short) (values.getShort(at) + values.getShort(at - back)));
    }
  }

  private void sum(ByteBuffer values, int row, int unit, int back) {
    for (int at = row + back; at < row + rowValues * size; at += unit) {
      switch (unit) {
        case 1 -> values.put(at, (byte) (values.get(at) + values.get(at - back)));

        case 4 -> values.putInt(at, values.getInt(at) + values.getInt(at - back));
        default -> values.putLong(at, values.getLong(at) + values.getLong(at - back));
      }
    }
  }
}
