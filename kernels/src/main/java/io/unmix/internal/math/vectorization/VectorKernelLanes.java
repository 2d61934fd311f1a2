package io.unmix.internal.math.vectorization;

import static io.unmix.internal.math.vectorization.BandLanes.TILE;
import static io.unmix.internal.math.vectorization.PlainKernelLanes.FAR;
import static io.unmix.internal.math.vectorization.PlainKernelLanes.LN2;
import static io.unmix.internal.math.vectorization.PlainKernelLanes.WHOLE;
import static io.unmix.internal.math.vectorization.VectorBandLanes.LANES;
import static io.unmix.internal.math.vectorization.VectorBandLanes.SPECIES;
import static io.unmix.internal.math.vectorization.VectorBandLanes.load;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The steps of a kernel regression on the Vector API. Each loop is short, since the compiler gives
 * up inlining a long one and then keeps its vectors on the heap.
 */
final class VectorKernelLanes implements KernelLanes {
  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  @Override
  public void roots(double[] tile, int count, double floor) {
    for (int i = 0; i < count; i += LANES) {
      DoubleVector values = load(tile, i);
      all(0).blend(values, all(0).lt(values)).add(all(floor)).sqrt().intoArray(tile, i);
    }
  }

  @Override
  public void matern(double[][] squares, double[] tile, double[] least) {
    for (int p = 0; p < TILE; p += LANES) {
      bound(squares, p, tile, least);
    }
    matern(tile, squares.length * TILE);
  }

  /** Copies the squares to the tile, within their bounds. */
  private static void bound(double[][] squares, int p, double[] tile, double[] least) {
    // Doubles that are not negative are ordered as their bits are, and those compare quicker.
    LongVector far = all(FAR * FAR).reinterpretAsLongs();
    LongVector lowest = all(Double.POSITIVE_INFINITY).reinterpretAsLongs();
    for (int j = 0; j < squares.length; j++) {
      LongVector square = load(squares[j], p).abs().reinterpretAsLongs();
      lowest = lowest.min(square);
      square.min(far).reinterpretAsDoubles().intoArray(tile, j * TILE + p);
    }
    lowest.reinterpretAsDoubles().sqrt().intoArray(least, p);
  }

  /** The root and the polynomial use different units of the processor, and so overlap. */
  private static void matern(double[] tile, int count) {
    for (int i = 0; i < count; i += LANES) {
      DoubleVector distance = load(tile, i).sqrt();
      DoubleVector rounded = distance.fma(all(-1 / LN2), all(WHOLE));
      DoubleVector rest = rounded.sub(all(WHOLE)).fma(all(LN2), distance);
      DoubleVector sum = rest.fma(all(-1.0 / 362880), all(1.0 / 40320));
      sum = rest.fma(sum, all(-1.0 / 5040));
      sum = rest.fma(sum, all(1.0 / 720));
      sum = rest.fma(sum, all(-1.0 / 120));
      sum = rest.fma(sum, all(1.0 / 24));
      sum = rest.fma(sum, all(-1.0 / 6));
      sum = rest.fma(sum, all(0.5));
      sum = rest.fma(sum, all(-1));
      sum = rest.fma(sum, all(1));
      distance
          .fma(sum, sum)
          .reinterpretAsLongs()
          .add(rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52))
          .reinterpretAsDoubles()
          .intoArray(tile, i);
    }
  }

  @Override
  public void toSimplex(double[][] scores) {
    double[] levels = new double[TILE];
    Arrays.fill(levels, Double.NEGATIVE_INFINITY);
    for (int p = 0; p < TILE; p += LANES) {
      boolean rising = true;
      while (rising) {
        rising = raise(scores, levels, p);
      }
      for (double[] row : scores) {
        DoubleVector above = load(row, p).sub(load(levels, p));
        all(0).blend(above, all(0).lt(above)).intoArray(row, p);
      }
    }
  }

  private static boolean raise(double[][] scores, double[] levels, int p) {
    DoubleVector level = load(levels, p);
    DoubleVector sum = all(-1);
    DoubleVector count = all(0);
    for (double[] row : scores) {
      DoubleVector score = load(row, p);
      VectorMask<Double> above = level.lt(score);
      sum = sum.add(all(0).blend(score, above));
      count = count.add(all(0).blend(all(1), above));
    }
    DoubleVector next = sum.div(count);
    VectorMask<Double> risen = level.lt(next);
    level.blend(next, risen).intoArray(levels, p);
    return risen.anyTrue();
  }
}
