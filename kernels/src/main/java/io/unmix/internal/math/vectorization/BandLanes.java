package io.unmix.internal.math.vectorization;

/** The loops of {@link Lanes} that see a pixel's bands. */
public interface BandLanes {
  /** The sums that an inner product is split into, at any vector width. */
  int PARTS = 8;

  /**
   * The pixels of a tile, which holds their values band after band and fits the first-level cache.
   */
  int TILE = 16;

  /** {@link #projectTile} takes so many directions at a time. */
  int DIRECTIONS = 6;

  /**
   * Adds the inner product of the first values of {@code left[i]} and {@code right[j]} to {@code
   * sums[i][j]}. Each is made of {@link #PARTS} interleaved sums.
   */
  void addDots(double[][] left, double[][] right, int count, double[][] sums);

  /** Converts {@code count} values to {@code out} from {@code to} on, after an and with a mask. */
  void widen(short[] values, int count, int mask, double[] out, int to);

  /** Converts {@code count} values to {@code out} from {@code to} on. */
  void widen(float[] values, int count, double[] out, int to);

  /** Whether the first values all lie strictly between two bounds, and differ from a third. */
  boolean allWithin(double[] values, int count, double low, double high, double except);

  /**
   * Lowers and raises two bounds to hold some 16-bit numbers, after an exclusive or with {@code
   * flip}.
   */
  void enclose(short[] values, int count, short flip, short[] low, short[] high);

  /**
   * Fills a tile with {@code (stored & mask) * gain + offset} of the pixels from {@code first} on,
   * and writes their squared norms.
   */
  void fillTile(
      short[][] planes,
      int mask,
      int first,
      double[] gains,
      double[] offsets,
      double[] tile,
      double[] energies);

  /** Fills a tile with {@code stored * gain + offset}, and writes the pixels' squared norms. */
  void fillTile(
      float[][] planes,
      int first,
      double[] gains,
      double[] offsets,
      double[] tile,
      double[] energies);

  /**
   * Writes a tile's inner product with each direction to that one's row, from {@code first} on. A
   * direction may lack its last bands, but those of one group of {@link #DIRECTIONS} must have one
   * length.
   */
  void projectTile(double[] tile, double[][] directions, double[][] products, int first);
}
