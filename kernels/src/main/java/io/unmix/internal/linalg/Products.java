package io.unmix.internal.linalg;

import io.unmix.internal.vectorization.BandLanes;
import io.unmix.internal.vectorization.Vectorization;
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
    double[][] part = new double[size][TILE];
    for (int from = 0; from < rows.length; from += CHUNK_ROWS) {
      double[][] chunk = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + CHUNK_ROWS));
      double[][] columns = Spectra.transpose(chunk);
      double[] tile = new double[chunk.length * TILE];
      for (int first = 0; first < size; first += TILE) {
        int width = Math.min(TILE, size - first);
        for (int k = 0; k < chunk.length; k++) {
          System.arraycopy(chunk[k], first, tile, k * TILE, width);
        }
        lanes().projectTile(tile, Arrays.copyOf(columns, first + width), part, 0);
        for (int i = 0; i < first + width; i++) {
          add(part[i], sum[i], first, width);
        }
      }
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

  private static void add(double[] values, double[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] += values[i];
    }
  }

  /**
   * Adds {@code left * right} to {@code target}. Those two hold rows of {@code width} values, end
   * to end.
   */
  public static void addProduct(double[][] left, double[] right, int width, double[] target) {
    int depth = left.length == 0 ? 0 : left[0].length;
    double[] tile = new double[depth * TILE];
    double[][] part = new double[left.length][TILE];
    for (int first = 0; first < width && depth > 0; first += TILE) {
      int count = Math.min(TILE, width - first);
      for (int k = 0; k < depth; k++) {
        System.arraycopy(right, k * width + first, tile, k * TILE, count);
      }
      lanes().projectTile(tile, left, part, 0);
      for (int i = 0; i < left.length; i++) {
        add(part[i], target, i * width + first, count);
      }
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

  /** Cuts an array into {@code count} rows of {@code length} values. */
  public static double[][] unflatten(double[] flat, int count, int length) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * length, (i + 1) * length));
    return rows;
  }
}
