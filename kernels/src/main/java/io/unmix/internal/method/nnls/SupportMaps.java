package io.unmix.internal.method.nnls;

import io.unmix.internal.math.vectorization.Lanes;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * For each support, the linear map from a pixel's products to its coefficients and to the other
 * atoms' slopes. Each is made when it is first needed. A step waits mostly for its map to arrive in
 * the processor's cache, so the maps are kept small, and the threads of a JVM share them.
 */
final class SupportMaps {
  /** Up to this rank the maps are too few to be worth sharing. */
  private static final int MOST_UNSHARED = 7;

  /** Those of the latest dictionaries. */
  private static final Deque<SoftReference<SupportMaps>> RECENT = new ArrayDeque<>();

  private static final int MOST_RECENT = 4;

  private final double[][] gram;
  private final AtomicReferenceArray<double[]> maps;

  private SupportMaps(double[][] gram) {
    this.gram = Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new);
    maps = new AtomicReferenceArray<>(1 << gram.length);
  }

  static SupportMaps of(double[][] gram) {
    if (gram.length <= MOST_UNSHARED) {
      return new SupportMaps(gram);
    }
    synchronized (RECENT) {
      for (SoftReference<SupportMaps> kept : RECENT) {
        SupportMaps known = kept.get();
        if (known != null && Arrays.deepEquals(known.gram, gram)) {
          return known;
        }
      }
      SupportMaps made = new SupportMaps(gram);
      RECENT.addFirst(new SoftReference<>(made));
      if (RECENT.size() > MOST_RECENT) {
        RECENT.removeLast();
      }
      return made;
    }
  }

  /**
   * A matrix as {@link Lanes#exceeding} takes it. Row i holds what is added to atom i's own product
   * to give its coefficient, or outside the support its slope. The scales are the diagonal of the
   * support's inverse Gram matrix, and 1 outside the support.
   */
  double[] get(int support) {
    double[] map = maps.getAcquire(support);
    return map == null ? make(support) : map;
  }

  private double[] make(int support) {
    int rank = gram.length;
    double[][] columns = Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new);
    for (int rest = support; rest != 0; rest &= rest - 1) {
      sweep(columns, Integer.numberOfTrailingZeros(rest));
    }
    double[] map = new double[Integer.bitCount(support) * rank + 2 * Lanes.PARTS];
    Arrays.fill(map, 0, rank, 1);
    for (int rest = support, at = rank; rest != 0; rest &= rest - 1, at += rank) {
      int atom = Integer.numberOfTrailingZeros(rest);
      System.arraycopy(columns[atom], 0, map, at, rank);
      map[atom] = columns[atom][atom];
      map[at + atom] -= 1;
    }
    maps.setRelease(support, map);
    return map;
  }

  private static void sweep(double[][] columns, int atom) {
    double[] pivots = columns[atom].clone();
    double inverse = 1 / pivots[atom];
    Arrays.fill(columns[atom], 0);
    columns[atom][atom] = 1;
    for (double[] column : columns) {
      double factor = column[atom] * inverse;
      for (int i = 0; i < column.length; i++) {
        column[i] -= factor * pivots[i];
      }
      column[atom] = factor;
    }
  }
}
