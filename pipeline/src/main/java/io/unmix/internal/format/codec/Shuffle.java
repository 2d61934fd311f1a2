package io.unmix.internal.format.codec;

/**
 * Undoes the shuffling that helps compression: the first bytes of all values come first, then the
 * second ones, and so on.
 */
public final class Shuffle {
  private Shuffle() {}

  /** The values of {@code size} bytes each. Any rest stays as it is. */
  public static byte[] undo(byte[] shuffled, int size) {
    byte[] out = shuffled.clone();
    undo(shuffled, size, false, out, 0);
    return out;
  }

  /** Writes the whole values to {@code out}, with the bytes of each {@code reversed} or not. */
  public static void undo(byte[] shuffled, int size, boolean reversed, byte[] out, int to) {
    int values = shuffled.length / size;
    for (int plane = 0; plane < size; plane++) {
      spread(
          shuffled, plane * values, values, out, to + (reversed ? size - 1 - plane : plane), size);
    }
  }

  private static void spread(byte[] in, int from, int count, byte[] out, int to, int step) {
    for (int i = 0; i < count; i++) {
      out[to + i * step] = in[from + i];
    }
  }
}
