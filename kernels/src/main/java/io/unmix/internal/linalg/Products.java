package io.unmix.internal.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import java.util.Arrays;

/** Matrix products, on the Java BLAS: it needs no native library and starts no threads. */
public final class Products {
  private static final BLAS BACK_END = JavaBLAS.getInstance();
  private static final int CHUNK_ROWS = 1024;

  private Products() {}

  /** The BLAS, for callers that keep flat column-major arrays. */
  public static BLAS blas() {
    return BACK_END;
  }

  /** The sum of the rows' outer products. */
  public static double[][] scatter(double[][] rows) {
    int size = rows[0].length;
    double[] sum = new double[size * size];
    for (int from = 0; from < rows.length; from += CHUNK_ROWS) {
      int count = Math.min(CHUNK_ROWS, rows.length - from);
      double[] chunk = flatten(rows, from, count);
      BACK_END.dgemm("N", "T", size, size, count, 1, chunk, size, chunk, size, 1, sum, size);
    }
    return unflatten(sum, size, size);
  }

  /** The inner product of each row of {@code left} with each row of {@code right}. */
  public static double[][] pairwise(double[][] left, double[][] right) {
    if (right.length == 0) {
      return new double[left.length][0];
    }
    int length = right[0].length;
    int width = right.length;
    double[] flatRight = flatten(right, 0, width);
    double[][] result = new double[left.length][];
    for (int from = 0; from < left.length; from += CHUNK_ROWS) {
      int count = Math.min(CHUNK_ROWS, left.length - from);
      double[] chunk = flatten(left, from, count);
      double[] out = new double[count * width];
      BACK_END.dgemm(
          "T", "N", width, count, length, 1, flatRight, length, chunk, length, 0, out, width);
      System.arraycopy(unflatten(out, count, width), 0, result, from, count);
    }
    return result;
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
