package io.unmix.internal.math.vectorization;

import java.util.stream.LongStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** The loops on the Vector API. Load this class through {@link Vectorization} only. */
final class VectorLanes extends VectorBandLanes implements Lanes {
  private static final long[] ROWS = LongStream.range(0, 2 * PARTS).map(row -> 1L << row).toArray();

  private static final long SIGN = Long.MIN_VALUE;

  @Override
  public int vectorBits() {
    return SPECIES.vectorBitSize();
  }

  @Override
  public ClusterLanes clusters() {
    return LANES > PARTS ? new PlainClusterLanes() : new VectorClusterLanes();
  }

  @Override
  public KernelLanes kernels() {
    return LANES > TILE ? new PlainKernelLanes() : new VectorKernelLanes();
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
      LongVector signs = added.reinterpretAsLongs();
      for (int i = 0; i < size; i++) {
        DoubleVector coefficient = load(before, i * width + p).sub(added.mul(weights[i]));
        coefficient.intoArray(after, i * width + p);
        signs = signs.or(coefficient.reinterpretAsLongs());
      }
      // As in record(), but the hottest loop: a call would pass the vectors through memory.
      DoubleVector best = load(tile.bestGains, at);
      VectorMask<Double> better =
          gain.sub(best)
              .reinterpretAsLongs()
              .or(signs.and(SIGN))
              .reinterpretAsDoubles()
              .compare(VectorOperators.GT, 0);
      best.blend(gain, better).intoArray(tile.bestGains, at);
      load(tile.bestIds, at).blend(id, better).intoArray(tile.bestIds, at);
      recorded |= better.anyTrue();
    }
    return recorded;
  }

  @Override
  public boolean extendByLast(SupportTile tile, int size, LastAtoms last, double id) {
    // In three loops, since the compiler keeps the vectors of a longer one on the heap.
    gainsOfLast(tile, size, last);
    signsOfLast(tile, size, last);
    int width = tile.width;
    boolean first = record(tile, tile.lastGains, 0, 0, size + 1, id);
    boolean both = record(tile, tile.gains, (size + 2) * width, width, size + 2, id + 1);
    return record(tile, tile.lastGains, width, 2 * width, size + 1, id + 2) || first || both;
  }

  private static void gainsOfLast(SupportTile tile, int size, LastAtoms last) {
    int width = tile.width;
    double[] products = tile.products[size];
    for (int p = 0; p < width; p += LANES) {
      DoubleVector firstProduct = load(products, (tile.rank - 2) * width + p);
      DoubleVector secondProduct = load(products, (tile.rank - 1) * width + p);
      DoubleVector bothProduct = secondProduct.sub(firstProduct.mul(last.bothWeights()[size]));
      DoubleVector first = firstProduct.mul(last.firstInverse());
      DoubleVector second = secondProduct.mul(last.secondInverse());
      DoubleVector both = bothProduct.mul(last.bothInverse());
      first.intoArray(tile.last, p);
      both.intoArray(tile.last, width + p);
      second.intoArray(tile.last, 2 * width + p);
      DoubleVector gain = load(tile.gains, size * width + p);
      DoubleVector firstGain = gain.add(first.mul(firstProduct));
      firstGain.intoArray(tile.lastGains, p);
      firstGain.add(both.mul(bothProduct)).intoArray(tile.gains, (size + 2) * width + p);
      gain.add(second.mul(secondProduct)).intoArray(tile.lastGains, width + p);
    }
  }

  private static void signsOfLast(SupportTile tile, int size, LastAtoms last) {
    int width = tile.width;
    double[] before = tile.coefficients[size];
    double[] firstWeights = last.firstWeights();
    double[] secondWeights = last.secondWeights();
    double[] bothWeights = last.bothWeights();
    for (int p = 0; p < width; p += LANES) {
      DoubleVector first = load(tile.last, p);
      DoubleVector both = load(tile.last, width + p);
      DoubleVector second = load(tile.last, 2 * width + p);
      LongVector firstSigns = first.reinterpretAsLongs();
      LongVector secondSigns = second.reinterpretAsLongs();
      LongVector bothSigns =
          both.reinterpretAsLongs().or(first.sub(both.mul(bothWeights[size])).reinterpretAsLongs());
      for (int i = 0; i < size; i++) {
        DoubleVector old = load(before, i * width + p);
        DoubleVector next = old.sub(first.mul(firstWeights[i]));
        firstSigns = firstSigns.or(next.reinterpretAsLongs());
        bothSigns = bothSigns.or(next.sub(both.mul(bothWeights[i])).reinterpretAsLongs());
        secondSigns = secondSigns.or(old.sub(second.mul(secondWeights[i])).reinterpretAsLongs());
      }
      firstSigns.intoArray(tile.signs, p);
      bothSigns.intoArray(tile.signs, width + p);
      secondSigns.intoArray(tile.signs, 2 * width + p);
    }
  }

  /** Keeps gains that are the best yet. A sign joins the margin, so that one comparison decides. */
  private static boolean record(
      SupportTile tile, double[] gains, int from, int signsFrom, int size, double id) {
    boolean recorded = false;
    for (int p = 0; p < tile.width; p += LANES) {
      int at = size * tile.width + p;
      DoubleVector gain = load(gains, from + p);
      DoubleVector best = load(tile.bestGains, at);
      VectorMask<Double> better =
          gain.sub(best)
              .reinterpretAsLongs()
              .or(LongVector.fromArray(LongVector.SPECIES_MAX, tile.signs, signsFrom + p).and(SIGN))
              .reinterpretAsDoubles()
              .compare(VectorOperators.GT, 0);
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
  public boolean fitModel(ModelTile tile, int[] spectra, double[] inverse, double id) {
    if (spectra.length == 2) {
      return fitPair(tile, tile.products[spectra[0]], tile.products[spectra[1]], inverse, id);
    }
    double[][] products = tile.products;
    boolean recorded = false;
    for (int p = 0; p < ModelTile.WIDTH; p += LANES) {
      DoubleVector gain = DoubleVector.zero(SPECIES);
      DoubleVector sum = gain;
      // The least margin to any bound, so that one comparison decides.
      DoubleVector margin = gain;
      for (int i = 0; i < spectra.length; i++) {
        DoubleVector fraction = DoubleVector.zero(SPECIES);
        for (int j = 0; j < spectra.length; j++) {
          fraction =
              fraction.add(load(products[spectra[j]], p).mul(inverse[i * spectra.length + j]));
        }
        gain = gain.add(fraction.mul(load(products[spectra[i]], p)));
        sum = sum.add(fraction);
        margin =
            lesser(
                lesser(margin, fraction.sub(tile.leastFraction)),
                fraction.neg().add(tile.mostFraction));
      }
      margin = lesser(lesser(margin, sum.sub(tile.leastSum)), sum.neg().add(tile.mostSum));
      DoubleVector best = load(tile.bestGains, p);
      VectorMask<Double> better = best.lt(gain.blend(best, margin.lt(0)));
      best.blend(gain, better).intoArray(tile.bestGains, p);
      load(tile.bestIds, p).blend(id, better).intoArray(tile.bestIds, p);
      recorded |= better.anyTrue();
    }
    return recorded;
  }

  /**
   * Nearly all models have two spectra, and loops of that length cost ten times their arithmetic.
   */
  private static boolean fitPair(
      ModelTile tile, double[] first, double[] second, double[] inverse, double id) {
    boolean recorded = false;
    for (int p = 0; p < ModelTile.WIDTH; p += LANES) {
      DoubleVector one = load(first, p).mul(inverse[0]).add(load(second, p).mul(inverse[1]));
      DoubleVector other = load(first, p).mul(inverse[2]).add(load(second, p).mul(inverse[3]));
      DoubleVector gain = one.mul(load(first, p)).add(other.mul(load(second, p)));
      DoubleVector best = load(tile.bestGains, p);
      if (best.lt(gain).anyTrue()) {
        DoubleVector sum = one.add(other);
        VectorMask<Double> better =
            best.lt(gain)
                .and(one.compare(VectorOperators.GE, tile.leastFraction))
                .and(other.compare(VectorOperators.GE, tile.leastFraction))
                .and(one.compare(VectorOperators.LE, tile.mostFraction))
                .and(other.compare(VectorOperators.LE, tile.mostFraction))
                .and(sum.compare(VectorOperators.GE, tile.leastSum))
                .and(sum.compare(VectorOperators.LE, tile.mostSum));
        best.blend(gain, better).intoArray(tile.bestGains, p);
        load(tile.bestIds, p).blend(id, better).intoArray(tile.bestIds, p);
        recorded |= better.anyTrue();
      }
    }
    return recorded;
  }

  private static DoubleVector lesser(DoubleVector a, DoubleVector b) {
    return a.blend(b, b.lt(a));
  }

  @Override
  public int openSize(SupportTile tile, int least, int most, int boundSize) {
    int open = least - 1;
    for (int p = 0; p < tile.width && open < most; p += LANES) {
      DoubleVector bound = load(tile.gains, boundSize * tile.width + p);
      DoubleVector best = load(tile.bestGains, p);
      for (int size = 1; size <= most; size++) {
        DoubleVector next = load(tile.bestGains, size * tile.width + p);
        best = best.blend(next, best.lt(next));
        if (size > open) {
          if (!best.lt(bound).anyTrue()) {
            break;
          }
          open = size;
        }
      }
    }
    return open < least ? 0 : open;
  }

  @Override
  public void combine(double[] matrix, int columns, double[] weights, double[] out) {
    if (LANES > PARTS) {
      new PlainLanes().combine(matrix, columns, weights, out);
      return;
    }
    // The columns are gone through as seldom as possible, since that loop's end is mispredicted.
    for (int i = 0; i < out.length; i += 2 * LANES) {
      int next = Math.min(i + LANES, out.length - LANES);
      DoubleVector one = DoubleVector.zero(SPECIES);
      DoubleVector other = DoubleVector.zero(SPECIES);
      for (int rest = columns; rest != 0; rest &= rest - 1) {
        int column = Integer.numberOfTrailingZeros(rest);
        DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[column]);
        one = load(matrix, column * out.length + i).fma(weight, one);
        other = load(matrix, column * out.length + next).fma(weight, other);
      }
      one.intoArray(out, i);
      other.intoArray(out, next);
    }
  }

  @Override
  public int exceeding(
      double[] matrix, int rows, int columns, double[] weights, double bound, double[] out) {
    if (LANES > PARTS) {
      return new PlainLanes().exceeding(matrix, rows, columns, weights, bound, out);
    }
    if (out.length == LANES) {
      return exceedingInOne(matrix, rows, columns, weights, bound, out);
    }
    long exceeds = 0;
    int i = 0;
    do {
      int next = i + LANES;
      DoubleVector one = load(weights, i);
      DoubleVector other = load(weights, next);
      for (int rest = columns, at = rows; rest != 0; rest &= rest - 1, at += rows) {
        DoubleVector weight =
            DoubleVector.broadcast(SPECIES, weights[Integer.numberOfTrailingZeros(rest)]);
        one = load(matrix, at + i).fma(weight, one);
        other = load(matrix, at + next).fma(weight, other);
      }
      one.intoArray(out, i);
      other.intoArray(out, next);
      exceeds |=
          load(matrix, i)
              .mul(bound)
              .sub(one)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.ASHR, 63)
              .and(LongVector.fromArray(LongVector.SPECIES_MAX, ROWS, i))
              .or(
                  load(matrix, next)
                      .mul(bound)
                      .sub(other)
                      .reinterpretAsLongs()
                      .lanewise(VectorOperators.ASHR, 63)
                      .and(LongVector.fromArray(LongVector.SPECIES_MAX, ROWS, next)))
              .reduceLanes(VectorOperators.OR);
      i += 2 * LANES;
    } while (i < out.length);
    return (int) exceeds;
  }

  private static int exceedingInOne(
      double[] matrix, int rows, int columns, double[] weights, double bound, double[] out) {
    DoubleVector sum = load(weights, 0);
    for (int rest = columns, at = rows; rest != 0; rest &= rest - 1, at += rows) {
      sum =
          load(matrix, at)
              .fma(
                  DoubleVector.broadcast(SPECIES, weights[Integer.numberOfTrailingZeros(rest)]),
                  sum);
    }
    sum.intoArray(out, 0);
    return (int)
        load(matrix, 0)
            .mul(bound)
            .sub(sum)
            .reinterpretAsLongs()
            .lanewise(VectorOperators.ASHR, 63)
            .and(LongVector.fromArray(LongVector.SPECIES_MAX, ROWS, 0))
            .reduceLanes(VectorOperators.OR);
  }

  @Override
  public void markPositive(double[][] values, double[] marks, double[] changes) {
    if (LANES > TILE) {
      new PlainLanes().markPositive(values, marks, changes);
      return;
    }
    for (int p = 0; p < TILE; p += LANES) {
      DoubleVector count = DoubleVector.zero(SPECIES);
      for (int j = 0; j < values.length; j++) {
        DoubleVector mark =
            DoubleVector.zero(SPECIES)
                .blend(1.0, load(values[j], p).compare(VectorOperators.GT, 0.0));
        DoubleVector change = mark.sub(load(marks, j * TILE + p));
        count = count.add(change.mul(change));
        mark.intoArray(marks, j * TILE + p);
      }
      count.intoArray(changes, p);
    }
  }

  @Override
  public void solveDefinite(double[][] lower, double shift, double[] tile) {
    if (LANES > TILE) {
      new PlainLanes().solveDefinite(lower, shift, tile);
      return;
    }
    int size = tile.length / TILE;
    for (int k = size - 1; k >= 0; k--) {
      eliminateLast(lower, k, shift, tile);
    }
    for (int k = 0, row = 0; k < size; k++, row += k) {
      for (int p = 0; p < TILE; p += LANES) {
        DoubleVector rest = load(tile, k * TILE + p);
        for (int j = 0; j < k; j++) {
          rest = rest.sub(load(lower[row + j], p).mul(load(tile, j * TILE + p)));
        }
        rest.mul(load(lower[row + k], p)).intoArray(tile, k * TILE + p);
      }
    }
  }

  private static void eliminateLast(double[][] lower, int k, double shift, double[] tile) {
    int last = k * (k + 1) / 2;
    double[] inverse = lower[last + k];
    for (int p = 0; p < TILE; p += LANES) {
      DoubleVector.broadcast(SPECIES, 1.0).div(load(inverse, p).add(shift)).intoArray(inverse, p);
    }
    for (int i = 0, row = 0; i < k; i++, row += i) {
      for (int p = 0; p < TILE; p += LANES) {
        DoubleVector factor = load(lower[last + i], p).mul(load(inverse, p));
        load(tile, i * TILE + p)
            .sub(factor.mul(load(tile, k * TILE + p)))
            .intoArray(tile, i * TILE + p);
        for (int j = 0; j <= i; j++) {
          load(lower[row + j], p)
              .sub(factor.mul(load(lower[last + j], p)))
              .intoArray(lower[row + j], p);
        }
      }
    }
  }
}
