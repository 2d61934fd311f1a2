package io.unmix.internal.math.vectorization;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The loops over bands on the Vector API. Load this class through {@link Vectorization} only. */
class VectorBandLanes extends PlainBandLanes {
  /**
   * The species that Spark's BLAS uses, should it share the JVM. A second one of the same width
   * would be another class, and with two classes at the API's call sites the compiler keeps running
   * sums on the heap.
   */
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_MAX;

  static final int LANES = SPECIES.length();

  /** Only on x86 is the compiler known to turn conversions between shapes into instructions. */
  private static final boolean CONVERTS =
      LANES >= 4 && System.getProperty("os.arch", "").matches("amd64|x86_64");

  private static final VectorSpecies<Short> SHORTS =
      LANES == 8 ? ShortVector.SPECIES_128 : ShortVector.SPECIES_64;
  private static final VectorSpecies<Integer> INTS =
      LANES == 8 ? IntVector.SPECIES_256 : IntVector.SPECIES_128;
  private static final VectorSpecies<Float> FLOATS =
      LANES == 8 ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;

  static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  private static DoubleVector convert(short[] values, int at, int mask) {
    IntVector whole =
        (IntVector)
            ShortVector.fromArray(SHORTS, values, at).convertShape(VectorOperators.S2I, INTS, 0);
    return (DoubleVector) whole.and(mask).convertShape(VectorOperators.I2D, SPECIES, 0);
  }

  private static DoubleVector convert(float[] values, int at) {
    return (DoubleVector)
        FloatVector.fromArray(FLOATS, values, at).convertShape(VectorOperators.F2D, SPECIES, 0);
  }

  @Override
  public void addDots(double[][] left, double[][] right, int count, double[][] sums) {
    if (LANES > PARTS) {
      super.addDots(left, right, count, sums);
      return;
    }
    double[] parts = new double[6 * PARTS];
    for (int j = 0; j < right.length; j += 2) {
      for (int i = 0; i < left.length; i += 3) {
        for (int lane = 0; lane < PARTS; lane += LANES) {
          sixDots(left, i, right, j, count, lane, parts);
        }
        for (int k = 0; k < 6; k++) {
          if (i + k / 2 < left.length && j + k % 2 < right.length) {
            sums[i + k / 2][j + k % 2] +=
                finishDot(parts, PARTS * k, left[i + k / 2], right[j + k % 2], count);
          }
        }
      }
    }
  }

  @Override
  public void widen(short[] values, int count, int mask, double[] out, int to) {
    int i = 0;
    for (int end = CONVERTS ? SPECIES.loopBound(count) : 0; i < end; i += LANES) {
      convert(values, i, mask).intoArray(out, to + i);
    }
    for (; i < count; i++) {
      out[to + i] = values[i] & mask;
    }
  }

  @Override
  public void widen(float[] values, int count, double[] out, int to) {
    int i = 0;
    for (int end = CONVERTS ? SPECIES.loopBound(count) : 0; i < end; i += LANES) {
      convert(values, i).intoArray(out, to + i);
    }
    for (; i < count; i++) {
      out[to + i] = values[i];
    }
  }

  @Override
  public boolean allWithin(double[] values, int count, double low, double high, double except) {
    int i = 0;
    for (int end = SPECIES.loopBound(count); i < end; i += LANES) {
      DoubleVector some = load(values, i);
      if (!some.compare(VectorOperators.GT, low)
          .and(some.lt(high))
          .and(some.compare(VectorOperators.NE, except))
          .allTrue()) {
        return false;
      }
    }
    for (; i < count; i++) {
      if (!(values[i] > low && values[i] < high && values[i] != except)) {
        return false;
      }
    }
    return true;
  }

  /** Three rows with two, which share their loads. A last row stands in for those beyond it. */
  private static void sixDots(
      double[][] left, int i, double[][] right, int j, int count, int lane, double[] parts) {
    double[] a = left[i];
    double[] b = left[Math.min(i + 1, left.length - 1)];
    double[] c = left[Math.min(i + 2, left.length - 1)];
    double[] x = right[j];
    double[] y = right[Math.min(j + 1, right.length - 1)];
    DoubleVector ax = DoubleVector.zero(SPECIES);
    DoubleVector ay = DoubleVector.zero(SPECIES);
    DoubleVector bx = DoubleVector.zero(SPECIES);
    DoubleVector by = DoubleVector.zero(SPECIES);
    DoubleVector cx = DoubleVector.zero(SPECIES);
    DoubleVector cy = DoubleVector.zero(SPECIES);
    for (int p = lane; p < count - count % PARTS; p += PARTS) {
      DoubleVector xs = load(x, p);
      DoubleVector ys = load(y, p);
      DoubleVector row = load(a, p);
      ax = ax.add(row.mul(xs));
      ay = ay.add(row.mul(ys));
      row = load(b, p);
      bx = bx.add(row.mul(xs));
      by = by.add(row.mul(ys));
      row = load(c, p);
      cx = cx.add(row.mul(xs));
      cy = cy.add(row.mul(ys));
    }
    ax.intoArray(parts, lane);
    ay.intoArray(parts, PARTS + lane);
    bx.intoArray(parts, 2 * PARTS + lane);
    by.intoArray(parts, 3 * PARTS + lane);
    cx.intoArray(parts, 4 * PARTS + lane);
    cy.intoArray(parts, 5 * PARTS + lane);
  }

  @Override
  public void enclose(short[] values, int count, short flip, short[] low, short[] high) {
    if (LANES > PARTS) {
      super.enclose(values, count, flip, low, high);
      return;
    }
    for (int p = 0; p < count; p += 4 * LANES) {
      ShortVector some =
          ShortVector.fromArray(ShortVector.SPECIES_MAX, values, p)
              .lanewise(VectorOperators.XOR, flip);
      ShortVector.fromArray(ShortVector.SPECIES_MAX, low, p).min(some).intoArray(low, p);
      ShortVector.fromArray(ShortVector.SPECIES_MAX, high, p).max(some).intoArray(high, p);
    }
  }

  @Override
  public void fillTile(
      short[][] planes,
      int mask,
      int first,
      double[] gains,
      double[] offsets,
      double[] tile,
      double[] energies) {
    if (!CONVERTS) {
      super.fillTile(planes, mask, first, gains, offsets, tile, energies);
      return;
    }
    for (int lane = 0; lane < TILE; lane += 2 * LANES) {
      DoubleVector one = DoubleVector.zero(SPECIES);
      DoubleVector other = DoubleVector.zero(SPECIES);
      for (int band = 0; band < planes.length; band++) {
        DoubleVector x =
            convert(planes[band], first + lane, mask).mul(gains[band]).add(offsets[band]);
        DoubleVector y =
            convert(planes[band], first + lane + LANES, mask).mul(gains[band]).add(offsets[band]);
        x.intoArray(tile, band * TILE + lane);
        y.intoArray(tile, band * TILE + lane + LANES);
        one = x.fma(x, one);
        other = y.fma(y, other);
      }
      one.intoArray(energies, first + lane);
      other.intoArray(energies, first + lane + LANES);
    }
  }

  @Override
  public void fillTile(
      float[][] planes,
      int first,
      double[] gains,
      double[] offsets,
      double[] tile,
      double[] energies) {
    if (!CONVERTS) {
      super.fillTile(planes, first, gains, offsets, tile, energies);
      return;
    }
    for (int lane = 0; lane < TILE; lane += 2 * LANES) {
      DoubleVector one = DoubleVector.zero(SPECIES);
      DoubleVector other = DoubleVector.zero(SPECIES);
      for (int band = 0; band < planes.length; band++) {
        DoubleVector x = convert(planes[band], first + lane).mul(gains[band]).add(offsets[band]);
        DoubleVector y =
            convert(planes[band], first + lane + LANES).mul(gains[band]).add(offsets[band]);
        x.intoArray(tile, band * TILE + lane);
        y.intoArray(tile, band * TILE + lane + LANES);
        one = x.fma(x, one);
        other = y.fma(y, other);
      }
      one.intoArray(energies, first + lane);
      other.intoArray(energies, first + lane + LANES);
    }
  }

  @Override
  public void projectTile(double[] tile, double[][] directions, double[][] products, int first) {
    if (2 * LANES > TILE) {
      super.projectTile(tile, directions, products, first);
      return;
    }
    int j = 0;
    for (; j + 3 < directions.length; j += DIRECTIONS) {
      for (int lane = 0; lane < TILE; lane += 2 * LANES) {
        projectOnSix(tile, lane, directions, j, products, first + lane);
      }
    }
    for (int lane = 0; j < directions.length && lane < TILE; lane += 2 * LANES) {
      projectOnThree(tile, lane, directions, j, products, first + lane);
    }
  }

  /**
   * Two vectors of pixels on three directions. The last direction stands in for those beyond it.
   */
  private static void projectOnThree(
      double[] tile, int lane, double[][] directions, int j, double[][] products, int to) {
    int k = Math.min(j + 1, directions.length - 1);
    int l = Math.min(j + 2, directions.length - 1);
    double[] a = directions[j];
    double[] b = directions[k];
    double[] c = directions[l];
    DoubleVector ax = DoubleVector.zero(SPECIES);
    DoubleVector ay = DoubleVector.zero(SPECIES);
    DoubleVector bx = DoubleVector.zero(SPECIES);
    DoubleVector by = DoubleVector.zero(SPECIES);
    DoubleVector cx = DoubleVector.zero(SPECIES);
    DoubleVector cy = DoubleVector.zero(SPECIES);
    for (int band = 0; band < a.length; band++) {
      DoubleVector x = load(tile, band * TILE + lane);
      DoubleVector y = load(tile, band * TILE + lane + LANES);
      DoubleVector weight = DoubleVector.broadcast(SPECIES, a[band]);
      ax = x.fma(weight, ax);
      ay = y.fma(weight, ay);
      weight = DoubleVector.broadcast(SPECIES, b[band]);
      bx = x.fma(weight, bx);
      by = y.fma(weight, by);
      weight = DoubleVector.broadcast(SPECIES, c[band]);
      cx = x.fma(weight, cx);
      cy = y.fma(weight, cy);
    }
    ax.intoArray(products[j], to);
    ay.intoArray(products[j], to + LANES);
    bx.intoArray(products[k], to);
    by.intoArray(products[k], to + LANES);
    cx.intoArray(products[l], to);
    cy.intoArray(products[l], to + LANES);
  }

  /** Twelve sums keep the multipliers busy, and still fit the registers of AVX2. */
  private static void projectOnSix(
      double[] tile, int lane, double[][] directions, int j, double[][] products, int to) {
    int k = Math.min(j + 4, directions.length - 1);
    int l = Math.min(j + 5, directions.length - 1);
    double[] a = directions[j];
    double[] b = directions[j + 1];
    double[] c = directions[j + 2];
    double[] d = directions[j + 3];
    double[] e = directions[k];
    double[] f = directions[l];
    DoubleVector ax = DoubleVector.zero(SPECIES);
    DoubleVector ay = DoubleVector.zero(SPECIES);
    DoubleVector bx = DoubleVector.zero(SPECIES);
    DoubleVector by = DoubleVector.zero(SPECIES);
    DoubleVector cx = DoubleVector.zero(SPECIES);
    DoubleVector cy = DoubleVector.zero(SPECIES);
    DoubleVector dx = DoubleVector.zero(SPECIES);
    DoubleVector dy = DoubleVector.zero(SPECIES);
    DoubleVector ex = DoubleVector.zero(SPECIES);
    DoubleVector ey = DoubleVector.zero(SPECIES);
    DoubleVector fx = DoubleVector.zero(SPECIES);
    DoubleVector fy = DoubleVector.zero(SPECIES);
    for (int band = 0; band < a.length; band++) {
      DoubleVector x = load(tile, band * TILE + lane);
      DoubleVector y = load(tile, band * TILE + lane + LANES);
      DoubleVector weight = DoubleVector.broadcast(SPECIES, a[band]);
      ax = x.fma(weight, ax);
      ay = y.fma(weight, ay);
      weight = DoubleVector.broadcast(SPECIES, b[band]);
      bx = x.fma(weight, bx);
      by = y.fma(weight, by);
      weight = DoubleVector.broadcast(SPECIES, c[band]);
      cx = x.fma(weight, cx);
      cy = y.fma(weight, cy);
      weight = DoubleVector.broadcast(SPECIES, d[band]);
      dx = x.fma(weight, dx);
      dy = y.fma(weight, dy);
      weight = DoubleVector.broadcast(SPECIES, e[band]);
      ex = x.fma(weight, ex);
      ey = y.fma(weight, ey);
      weight = DoubleVector.broadcast(SPECIES, f[band]);
      fx = x.fma(weight, fx);
      fy = y.fma(weight, fy);
    }
    ax.intoArray(products[j], to);
    ay.intoArray(products[j], to + LANES);
    bx.intoArray(products[j + 1], to);
    by.intoArray(products[j + 1], to + LANES);
    cx.intoArray(products[j + 2], to);
    cy.intoArray(products[j + 2], to + LANES);
    dx.intoArray(products[j + 3], to);
    dy.intoArray(products[j + 3], to + LANES);
    ex.intoArray(products[k], to);
    ey.intoArray(products[k], to + LANES);
    fx.intoArray(products[l], to);
    fy.intoArray(products[l], to + LANES);
  }
}
