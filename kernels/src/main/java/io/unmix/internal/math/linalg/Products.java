package io.unmix.internal.math.linalg;

import io.unmix.internal.math.vectorization.BandLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.util.Arrays;

/**
 * Matrix products. They share the kernel that projects the pixels, which a job has had to compile
 * anyway.
 */
public final class Products {

  private static final int TILE = BandLanes.TILE;

  /** A tile of so many rows fits the first-level cache. */
  private static final int CHUNK_ROWS = 192;

  private Products() {}

  /** The sum of the rows' outer products. */
  public static double[][] scatter(double[][] rows) {
    int size = rows[0].length;
    double[][] sum = new double[size][size];
    double[][] part = new double[size][padded(size)];
    for (int from = 0; from < rows.length; from += CHUNK_ROWS) {
      addScatter(
          Arrays.copyOfRange(rows, from, Math.min(rows.length, from + CHUNK_ROWS)), part, sum);
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        sum[i][j] = sum[j][i];
      }
    }
    return sum;
  }

  private static BandLanes lanes() {
    return Vectorization.chosen().lanes();
  }

  /** Only the upper triangle comes out right. */
  private static void addScatter(double[][] chunk, double[][] part, double[][] sum) {
    double[][] columns = Spectra.transpose(chunk);
    double[] tile = new double[chunk.length * TILE];
    for (int first = 0; first < sum.length; first += TILE) {
      int width = Math.min(TILE, sum.length - first);
      cut(chunk, first, width, tile);
      lanes().projectTile(tile, Arrays.copyOf(columns, first + width), part, first);
    }
    for (int i = 0; i < sum.length; i++) {
      Spectra.addScaled(sum[i], 1, part[i]);
    }
  }

  /** The length of a row that holds so many values in whole tiles. */
  public static int padded(int length) {
    return (length + TILE - 1) / TILE * TILE;
  }

  /**
   * Writes {@code left right} to {@code target}. The rows of those two have one {@link #padded}
   * length.
   */
  public static void multiply(double[][] left, double[][] right, double[][] target) {
    double[] tile = new double[right.length * TILE];
    for (int first = 0; target.length > 0 && first < target[0].length; first += TILE) {
      cut(right, first, TILE, tile);
      lanes().projectTile(tile, left, target, first);
    }
  }

  private static void cut(double[][] rows, int first, int width, double[] tile) {
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(rows[k], first, tile, k * TILE, width);
    }
  }

  /** The inner product of each row of {@code left} with each row of {@code right}. */
  public static double[][] pairwise(double[][] left, double[][] right) {
    double[][] result = new double[left.length][right.length];
    double[] tile = new double[right.length == 0 ? 0 : right[0].length * TILE];
    double[][] part = new double[right.length][TILE];
    for (int first = 0; first < left.length && right.length > 0; first += TILE) {
      int count = Math.min(TILE, left.length - first);
      for (int p = 0; p < count; p++) {
        place(left[first + p], tile, p);
      }
      lanes().projectTile(tile, right, part, 0);
      for (int p = 0; p < count; p++) {
        result[first + p] = Spectra.column(part, p);
      }
    }
    return result;
  }

  private static void place(double[] row, double[] tile, int lane) {
    for (int k = 0; k < tile.length / TILE; k++) {
      tile[k * TILE + lane] = row[k];
    }
  }

  /** Lays {@code count} rows end to end. */
  public static double[] flatten(double[][] rows, int from, int count) {
    int length = rows[0].length;
    double[] flat = new double[count * length];
    for (int i = 0; i < count; i++) {
      System.arraycopy(rows[from + i], 0, flat, i * length, length);
    }
    return flat;
  }

  /** Lays rows end to end, each padded with zeros to a width. */
  public static double[] flattenPadded(double[][] rows, int width) {
    double[] flat = new double[rows.length * width];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rows[i], 0, flat, i * width, rows[i].length);
    }
    return flat;
  }

  /** Cuts an array into {@code count} rows of {@code length} values. */
  public static double[][] unflatten(double[] flat, int count, int length) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * length, (i + 1) * length));
    return rows;
  }
}
