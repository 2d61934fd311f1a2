package io.unmix.internal.math.vectorization;

import static io.unmix.internal.math.vectorization.VectorBandLanes.LANES;
import static io.unmix.internal.math.vectorization.VectorBandLanes.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The loops of clustering on the Vector API, for at most 512 bits. Here the lanes hold one pixel's
 * bands or coordinates.
 */
final class VectorClusterLanes implements ClusterLanes {
  private static final long EVEN_SHORTS = 0x0000ffff0000ffffL;
  private static final long LOW_INT = 0xffffffffL;

  @Override
  public void cosines(
      int width, double[] rays, int[] picked, int count, double[] axes, int[] axisOf, long[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = -width * PlainClusterLanes.GRID_BITS;
    }
    for (int k = 0; k < width; k += 2 * LANES) {
      for (int i = 0; i < count; i++) {
        int ray = picked[i] * width + k;
        int axis = axisOf[picked[i]] * width + k;
        DoubleVector grid = DoubleVector.broadcast(VectorBandLanes.SPECIES, PlainClusterLanes.GRID);
        out[i] +=
            load(rays, ray)
                .fma(load(axes, axis), grid)
                .reinterpretAsLongs()
                .add(
                    load(rays, ray + LANES)
                        .fma(load(axes, axis + LANES), grid)
                        .reinterpretAsLongs())
                .reduceLanes(VectorOperators.ADD);
      }
    }
  }

  /**
   * The planes are turned into pixels with four bands in a long, which makes a quarter of the
   * moves.
   */
  @Override
  public void addByLabel(short[][] planes, short flip, int[] labels, long[] rows) {
    int half = ClusterLanes.rowLength(planes.length) / 2;
    int quads = (planes.length + 3) / 4;
    long[] pairs = new long[quads * SPAN];
    long[] packed = new long[quads * SPAN];
    long[] pixels = new long[SPAN * half];
    long flips = (flip & 0xffffL) * 0x0001000100010001L;
    for (int first = 0; first < labels.length; first += SPAN) {
      for (int lane = 0; lane < SPAN / 4; lane += LANES) {
        pair(planes, first + 4 * lane, pairs, lane);
        pack(pairs, lane, packed);
      }
      for (int p = 0; p < SPAN; p++) {
        gather(packed, p % 4 * (SPAN / 4) + p / 4, flips, pixels, p * half);
      }
      for (int at = 0; at < half; at += LANES) {
        add(pixels, half, at, labels, first, rows);
      }
    }
  }

  private static LongVector longs(long[] values, int at) {
    return LongVector.fromArray(LongVector.SPECIES_MAX, values, at);
  }

  /**
   * Of the four pixels in a lane, puts two bands of the even ones in one row, and of the odd ones
   * in the next.
   */
  private static void pair(short[][] planes, int first, long[] pairs, int lane) {
    for (int band = 0; band < planes.length; band += 2) {
      short[] next = planes[Math.min(band + 1, planes.length - 1)];
      LongVector a =
          ShortVector.fromArray(ShortVector.SPECIES_MAX, planes[band], first).reinterpretAsLongs();
      LongVector b =
          ShortVector.fromArray(ShortVector.SPECIES_MAX, next, first).reinterpretAsLongs();
      LongVector swapped =
          a.lanewise(VectorOperators.LSHR, 16).lanewise(VectorOperators.XOR, b).and(EVEN_SHORTS);
      int at = band * (SPAN / 4) + lane;
      a.lanewise(VectorOperators.XOR, swapped.lanewise(VectorOperators.LSHL, 16))
          .intoArray(pairs, at);
      b.lanewise(VectorOperators.XOR, swapped).intoArray(pairs, at + SPAN / 4);
    }
  }

  /** Makes four rows of each four bands, one for each pixel of a lane. */
  private static void pack(long[] pairs, int lane, long[] packed) {
    for (int i = 0; i < pairs.length / (SPAN / 2); i++) {
      int at = (i >> 1) * SPAN + (i & 1) * (SPAN / 4) + lane;
      LongVector a = longs(pairs, at);
      LongVector b = longs(pairs, at + SPAN / 2);
      LongVector swapped =
          a.lanewise(VectorOperators.LSHR, 32).lanewise(VectorOperators.XOR, b).and(LOW_INT);
      a.lanewise(VectorOperators.XOR, swapped.lanewise(VectorOperators.LSHL, 32))
          .intoArray(packed, at);
      b.lanewise(VectorOperators.XOR, swapped).intoArray(packed, at + SPAN / 2);
    }
  }

  private static void gather(long[] packed, int slot, long flips, long[] pixels, int to) {
    for (int quad = 0; quad < packed.length / SPAN; quad++) {
      pixels[to + quad] = packed[quad * SPAN + slot] ^ flips;
    }
  }

  private static void add(long[] pixels, int half, int at, int[] labels, int first, long[] rows) {
    for (int p = 0, count = Math.min(SPAN, labels.length - first); p < count; p++) {
      LongVector four = longs(pixels, p * half + at);
      int even = 2 * half * labels[first + p] + at;
      longs(rows, even).add(four.and(EVEN_SHORTS)).intoArray(rows, even);
      longs(rows, even + half)
          .add(four.lanewise(VectorOperators.LSHR, 16).and(EVEN_SHORTS))
          .intoArray(rows, even + half);
    }
  }
}
