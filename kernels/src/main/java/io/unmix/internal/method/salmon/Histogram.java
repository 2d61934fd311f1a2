package io.unmix.internal.method.salmon;

import java.io.Serializable;
import java.util.Iterator;
import java.util.TreeMap;

/** The moves of a window, summed by bucket, and the two ends of the whole selection. */
final class Histogram implements Serializable {
  private static final long serialVersionUID = 1;

  /** Over all slopes this makes a bucket 2 to 3% wide, and leaves a few hundred of them in use. */
  private static final int ALL_BITS = 16;

  /** A narrowed window fills its buckets, and each costs driver traffic from every partition. */
  private static final int NARROWED_BITS = 10;

  /** The moves whose keys lie between two values. */
  static final class Bucket implements Serializable {
    private static final long serialVersionUID = 1;

    long moves;
    long nonzeros;
    double gain;
    long low = Long.MAX_VALUE;
    long high;

    void add(long moreMoves, long moreNonzeros, double moreGain, long lowKey, long highKey) {
      moves += moreMoves;
      nonzeros += moreNonzeros;
      gain += moreGain;
      low = lowKey < low ? lowKey : low;
      high = highKey > high ? highKey : high;
    }
  }

  /** The buckets in use, in the greedy order. */
  final TreeMap<Integer, Bucket> buckets = new TreeMap<>();

  /** The nonzeros before any move. */
  long leastNonzeros;

  /** The squared error after all moves. */
  double leastError;

  /** The squared error after all moves, with each pixel's part limited to the cap. */
  double cappedError;

  /** The pass that fills a histogram. */
  record Scan(Window window) implements FrontSource.Scan<Histogram> {
    @Override
    public Histogram fold(Iterator<FrontBlock> blocks) {
      int bits = window.equals(Window.ALL) ? ALL_BITS : NARROWED_BITS;
      int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(window.high() - window.low()) - bits);
      Bucket[] table = new Bucket[1 << bits];
      Histogram histogram = new Histogram();
      blocks.forEachRemaining(block -> count(block, shift, table, histogram));
      return histogram;
    }

    private void count(FrontBlock block, int shift, Bucket[] table, Histogram histogram) {
      Hull hull = new Hull();
      double blockError = 0;
      for (int p = 0; p < block.pixels(); p++) {
        hull.start(block, p);
        histogram.leastNonzeros += hull.size;
        while (hull.advance()) {
          long key = window.key(hull, block.firstPixel() + p);
          if (key >= 0) {
            int index = (int) ((key - window.low()) >> shift);
            if (table[index] == null) {
              table[index] = new Bucket();
              histogram.buckets.put(index, table[index]);
            }
            table[index].add(1, hull.size - hull.from, hull.gain(), key, key);
          }
        }
        blockError += hull.error();
        histogram.cappedError += block.cappedError(p);
      }
      histogram.leastError += blockError;
    }

    @Override
    public Histogram merge(Histogram earlier, Histogram later) {
      later.buckets.forEach(
          (index, bucket) ->
              earlier
                  .buckets
                  .computeIfAbsent(index, unused -> new Bucket())
                  .add(bucket.moves, bucket.nonzeros, bucket.gain, bucket.low, bucket.high));
      earlier.leastNonzeros += later.leastNonzeros;
      earlier.leastError += later.leastError;
      earlier.cappedError += later.cappedError;
      return earlier;
    }
  }
}
