package io.unmix.internal.math.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Elementary operations on spectra and on sets of them. */
public final class Spectra {
  private static final double GOLDEN = 0.6180339887498949;

  private Spectra() {}

  /** The inner product. */
  public static double dot(double[] a, double[] b) {
    // Four sums, because one would wait for each addition in turn.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The Euclidean norm. */
  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The Euclidean distance. */
  public static double distance(double[] a, double[] b) {
    return norm(difference(a, b));
  }

  /** Adds {@code scale * a} to {@code target}. */
  public static void addScaled(double[] target, double scale, double[] a) {
    for (int i = 0; i < target.length; i++) {
      target[i] += scale * a[i];
    }
  }

  /** A new array holding {@code scale * a}. */
  public static double[] scaled(double[] a, double scale) {
    double[] result = new double[a.length];
    addScaled(result, scale, a);
    return result;
  }

  /** A new array holding {@code a + b}. */
  public static double[] sum(double[] a, double[] b) {
    double[] result = a.clone();
    addScaled(result, 1, b);
    return result;
  }

  /** A new array holding {@code a - b}. */
  public static double[] difference(double[] a, double[] b) {
    double[] result = a.clone();
    addScaled(result, -1, b);
    return result;
  }

  /** The sum of the values. */
  public static double total(double[] a) {
    double total = 0;
    for (double value : a) {
      total += value;
    }
    return total;
  }

  /** A new array with one value throughout. */
  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** A copy of unit norm; zero stays zero. */
  public static double[] unit(double[] a) {
    double norm = norm(a);
    return scaled(a, norm > 0 ? 1 / norm : 0);
  }

  /** A copy with its negative values set to zero. */
  public static double[] clipped(double[] a) {
    double[] result = new double[a.length];
    Arrays.setAll(result, i -> Math.max(0, a[i]));
    return result;
  }

  /** A copy with its mean subtracted. */
  public static double[] centred(double[] a) {
    double mean = 0;
    for (double value : a) {
      mean += value / a.length;
    }
    double[] result = a.clone();
    for (int i = 0; i < a.length; i++) {
      result[i] -= mean;
    }
    return result;
  }

  /** The angle in degrees; 90 if either spectrum is zero. */
  public static double angle(double[] a, double[] b) {
    double[] unitA = unit(a);
    double[] unitB = unit(b);
    double cosine = dot(unitA, unitB);
    if (cosine == 0) {
      return 90;
    }
    addScaled(unitA, -cosine, unitB);
    return Math.toDegrees(Math.atan2(norm(unitA), cosine));
  }

  /** The index of the first largest value. */
  public static int argmax(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] > values[best]) {
        best = i;
      }
    }
    return best;
  }

  /** The index of the first least value. */
  public static int argmin(double[] values) {
    return argmax(scaled(values, -1));
  }

  /** The indices of the {@code count} largest values, largest first and ties by index. */
  public static int[] largest(double[] values, int count) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]))
        .limit(count)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The values at the given indices. */
  public static double[] select(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }

  /** The rows at the given indices, not copied. */
  public static double[][] select(double[][] rows, int[] indices) {
    return Arrays.stream(indices).mapToObj(i -> rows[i]).toArray(double[][]::new);
  }

  /** The rows that pass a test, not copied. */
  public static double[][] filter(double[][] rows, Predicate<double[]> kept) {
    return Arrays.stream(rows).filter(kept).toArray(double[][]::new);
  }

  /** What a function makes of each row. */
  public static double[][] map(double[][] rows, UnaryOperator<double[]> function) {
    return Arrays.stream(rows).map(function).toArray(double[][]::new);
  }

  /** The rows and one more, not copied. */
  public static double[][] with(double[][] rows, double[] last) {
    double[][] more = Arrays.copyOf(rows, rows.length + 1);
    more[rows.length] = last;
    return more;
  }

  /** The rows but one, not copied. */
  public static double[][] without(double[][] rows, int index) {
    return select(rows, IntStream.range(0, rows.length).filter(i -> i != index).toArray());
  }

  /** The norm of each row. */
  public static double[] norms(double[][] rows) {
    return Arrays.stream(rows).mapToDouble(Spectra::norm).toArray();
  }

  /** The squared norm of each row. */
  public static double[] energies(double[][] rows) {
    return Arrays.stream(rows).mapToDouble(row -> dot(row, row)).toArray();
  }

  /** The diagonal of a square matrix. */
  public static double[] diagonal(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i][i]).toArray();
  }

  /** The mean row. */
  public static double[] mean(double[][] rows) {
    return combine(rows, filled(rows.length, 1.0 / rows.length));
  }

  /** Copies of the rows, each less one spectrum. */
  public static double[][] less(double[][] rows, double[] spectrum) {
    return map(rows, row -> difference(row, spectrum));
  }

  /** Copies of the rows with only some of their places. */
  public static double[][] columns(double[][] rows, int[] places) {
    return map(rows, row -> select(row, places));
  }

  /** At most {@code count} of the rows, evenly spread and not copied. */
  public static double[][] spread(double[][] rows, int count) {
    return rows.length <= count
        ? rows
        : select(
            rows,
            IntStream.range(0, count).map(i -> (int) ((long) i * rows.length / count)).toArray());
  }

  /** At most so many rows, at steps that do not fall in with the columns of an image. */
  public static double[][] scattered(double[][] rows, int count) {
    return rows.length <= count
        ? rows
        : IntStream.range(0, count)
            .mapToObj(i -> rows[(int) ((i + i * GOLDEN % 1) * rows.length / count)])
            .toArray(double[][]::new);
  }

  /** A copy of column {@code index}: one pixel of a block of planes. */
  public static double[] column(double[][] rows, int index) {
    double[] result = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      result[i] = rows[i][index];
    }
    return result;
  }

  /** Turns spectra into planes, or planes into spectra. */
  public static double[][] transpose(double[][] rows) {
    double[][] result = new double[rows[0].length][];
    Arrays.setAll(result, i -> column(rows, i));
    return result;
  }

  /** The sum of the rows times their weights. */
  public static double[] combine(double[][] rows, double[] weights) {
    double[] result = new double[rows[0].length];
    Planes.addCombination(weights, rows, rows.length, result);
    return result;
  }

  /** The inner product of each row with {@code a}. */
  public static double[] products(double[][] rows, double[] a) {
    double[] result = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      result[i] = dot(rows[i], a);
    }
    return result;
  }

  /** The inner products of all pairs of rows. */
  public static double[][] gram(double[][] rows) {
    double[][] gram = new double[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] = dot(rows[i], rows[j]);
        gram[j][i] = gram[i][j];
      }
    }
    return gram;
  }

  /** The median norm of those that are not zero; 0 without any. */
  public static double medianNorm(double[][] spectra) {
    double[] norms = Arrays.stream(spectra).mapToDouble(Spectra::norm).filter(n -> n > 0).toArray();
    return norms.length == 0 ? 0 : Ranks.select(norms, norms.length / 2);
  }

  /**
   * As {@link Products#scatter}, for a job so small that compiling its kernel would take longer.
   */
  public static double[][] scatter(double[][] rows) {
    return gram(transpose(rows));
  }

  /** The sum of the rows' squared norms. */
  public static double energy(double[][] rows) {
    return Arrays.stream(rows).mapToDouble(row -> dot(row, row)).sum();
  }
}
