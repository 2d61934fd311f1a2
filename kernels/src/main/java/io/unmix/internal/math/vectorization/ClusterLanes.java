package io.unmix.internal.math.vectorization;

/**
 * The loops that take pixels through a tree and add them to their clusters. All sums are integers,
 * so their order does not matter.
 */
public interface ClusterLanes {
  /** The rows of {@link #cosines} have a multiple of this length. */
  int ROW = 16;

  /** What 1 stands for in a result of {@link #cosines}. */
  double STEP = 0x1p-50;

  /** {@link #addByLabel} reads its planes up to the next multiple of this many pixels. */
  int SPAN = 32;

  /**
   * The inner products of pairs of rows, none longer than 1. Each term is rounded to a {@link
   * #STEP}.
   *
   * @param rays rows of {@code width} values, end to end
   * @param picked those of the rays that are wanted, of which {@code count} are given
   * @param axes likewise, the rows to multiply them with
   * @param axisOf for each ray, its axis
   * @param out takes one product for each ray that is picked, in that order
   */
  void cosines(
      int width, double[] rays, int[] picked, int count, double[] axes, int[] axisOf, long[] out);

  /**
   * Adds each pixel's 16-bit numbers to the row of its label. They count as unsigned, after an
   * exclusive or with {@code flip}.
   *
   * @param rows of {@link #rowLength}, with a 32-bit sum for each band at its {@link #place}. The
   *     caller sees that none overflows
   */
  void addByLabel(short[][] planes, short flip, int[] labels, long[] rows);

  /** The longs that hold the sums of so many bands. */
  static int rowLength(int bands) {
    return (bands + 31) / 32 * 16;
  }

  /** The long of a row that holds a band's sum. */
  static int place(int band, int rowLength) {
    return band / 4 + band % 2 * (rowLength / 2);
  }

  /** The lowest bit of that sum. */
  static int shift(int band) {
    return (band & 2) << 4;
  }
}
