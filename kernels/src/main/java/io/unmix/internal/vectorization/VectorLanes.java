package io.unmix.internal.vectorization;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** The loops on the Vector API. Load this class through {@link Vectorization} only. */
final class VectorLanes implements Lanes {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Pixels per sweep over the atoms: few enough for all their bands to stay in the L2 cache. */
  private static final int STRIP = 128;

  @Override
  public int vectorBits() {
    return SPECIES.vectorBitSize();
  }

  private static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  @Override
  public void project(double[][] atoms, double[][] planes, int pixels, double[][] out) {
    int whole = pixels - pixels % (4 * LANES);
    for (int strip = 0; strip < whole; strip += STRIP) {
      for (int j = 0; j < atoms.length; j += 3) {
        for (int p = strip; p < Math.min(whole, strip + STRIP); p += 4 * LANES) {
          projectThreeAtoms(atoms, j, planes, p, out);
        }
      }
    }
    PlainLanes.project(atoms, planes, whole, pixels, out);
  }

  /** Three atoms by four vectors, held in registers. Past the last atom it repeats that one. */
  private static void projectThreeAtoms(
      double[][] atoms, int first, double[][] planes, int p, double[][] out) {
    int second = Math.min(first + 1, atoms.length - 1);
    int third = Math.min(first + 2, atoms.length - 1);
    double[] atomA = atoms[first];
    double[] atomB = atoms[second];
    double[] atomC = atoms[third];
    DoubleVector a0 = DoubleVector.zero(SPECIES);
    DoubleVector a1 = a0;
    DoubleVector a2 = a0;
    DoubleVector a3 = a0;
    DoubleVector b0 = a0;
    DoubleVector b1 = a0;
    DoubleVector b2 = a0;
    DoubleVector b3 = a0;
    DoubleVector c0 = a0;
    DoubleVector c1 = a0;
    DoubleVector c2 = a0;
    DoubleVector c3 = a0;
    for (int band = 0; band < planes.length; band++) {
      double[] plane = planes[band];
      DoubleVector a = DoubleVector.broadcast(SPECIES, atomA[band]);
      DoubleVector b = DoubleVector.broadcast(SPECIES, atomB[band]);
      DoubleVector c = DoubleVector.broadcast(SPECIES, atomC[band]);
      DoubleVector x = load(plane, p);
      a0 = a0.add(x.mul(a));
      b0 = b0.add(x.mul(b));
      c0 = c0.add(x.mul(c));
      x = load(plane, p + LANES);
      a1 = a1.add(x.mul(a));
      b1 = b1.add(x.mul(b));
      c1 = c1.add(x.mul(c));
      x = load(plane, p + 2 * LANES);
      a2 = a2.add(x.mul(a));
      b2 = b2.add(x.mul(b));
      c2 = c2.add(x.mul(c));
      x = load(plane, p + 3 * LANES);
      a3 = a3.add(x.mul(a));
      b3 = b3.add(x.mul(b));
      c3 = c3.add(x.mul(c));
    }
    a0.intoArray(out[first], p);
    a1.intoArray(out[first], p + LANES);
    a2.intoArray(out[first], p + 2 * LANES);
    a3.intoArray(out[first], p + 3 * LANES);
    b0.intoArray(out[second], p);
    b1.intoArray(out[second], p + LANES);
    b2.intoArray(out[second], p + 2 * LANES);
    b3.intoArray(out[second], p + 3 * LANES);
    c0.intoArray(out[third], p);
    c1.intoArray(out[third], p + LANES);
    c2.intoArray(out[third], p + 2 * LANES);
    c3.intoArray(out[third], p + 3 * LANES);
  }

  @Override
  public void sumSquares(double[][] planes, int pixels, double[] out) {
    int whole = SPECIES.loopBound(pixels);
    Arrays.fill(out, 0, whole, 0);
    for (double[] plane : planes) {
      addSquares(plane, whole, out);
    }
    PlainLanes.sumSquares(planes, whole, pixels, out);
  }

  private static void addSquares(double[] plane, int pixels, double[] out) {
    for (int p = 0; p < pixels; p += LANES) {
      DoubleVector x = load(plane, p);
      load(out, p).add(x.mul(x)).intoArray(out, p);
    }
  }

  @Override
  public boolean extend(
      SupportTile tile, int size, int atom, double[] weights, double inversePivot, double id) {
    int width = tile.width;
    double[] products = tile.products[size];
    double[] before = tile.coefficients[size];
    double[] after = tile.coefficients[size + 1];
    boolean recorded = false;
    for (int p = 0; p < width; p += LANES) {
      DoubleVector product = load(products, atom * width + p);
      DoubleVector added = product.mul(inversePivot);
      DoubleVector gain = load(tile.gains, size * width + p).add(added.mul(product));
      int at = (size + 1) * width + p;
      gain.intoArray(tile.gains, at);
      added.intoArray(after, size * width + p);
      DoubleVector best = load(tile.bestGains, at);
      // The gain's margin joins the coefficients, so that one comparison decides.
      DoubleVector least = gain.sub(best);
      least = least.blend(added, added.lt(least));
      for (int i = 0; i < size; i++) {
        DoubleVector coefficient = load(before, i * width + p).sub(added.mul(weights[i]));
        coefficient.intoArray(after, i * width + p);
        least = least.blend(coefficient, coefficient.lt(least));
      }
      VectorMask<Double> better = DoubleVector.zero(SPECIES).lt(least);
      best.blend(gain, better).intoArray(tile.bestGains, at);
      load(tile.bestIds, at).blend(id, better).intoArray(tile.bestIds, at);
      recorded |= better.anyTrue();
    }
    return recorded;
  }

  @Override
  public void eliminate(SupportTile tile, int size, int atom, double[] multipliers) {
    int width = tile.width;
    double[] before = tile.products[size];
    double[] after = tile.products[size + 1];
    for (int later = atom + 1; later < tile.rank; later++) {
      double multiplier = multipliers[later];
      for (int p = 0; p < width; p += LANES) {
        load(before, later * width + p)
            .sub(load(before, atom * width + p).mul(multiplier))
            .intoArray(after, later * width + p);
      }
    }
  }

  @Override
  public boolean boundReached(SupportTile tile, int size, int boundSize) {
    for (int p = 0; p < tile.width; p += LANES) {
      DoubleVector best = load(tile.bestGains, p);
      for (int k = 1; k <= size; k++) {
        DoubleVector next = load(tile.bestGains, k * tile.width + p);
        best = best.blend(next, best.lt(next));
      }
      if (best.lt(load(tile.gains, boundSize * tile.width + p)).anyTrue()) {
        return false;
      }
    }
    return true;
  }
}
