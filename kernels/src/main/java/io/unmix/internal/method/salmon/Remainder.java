package io.unmix.internal.method.salmon;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Spends the few nonzeros that are left when the next greedy move does not fit (lines 24 to 26 of
 * Algorithm 4.2). At most {@code spare} more pixels can move, so for each length of move the best
 * {@code spare} pixels are all that the driver needs.
 */
record Remainder(Move stop, int spare) implements FrontSource.Scan<Remainder.Candidate[]> {
  /** A pixel, its size so far, and its errors from that size on. */
  record Candidate(long pixel, int size, double[] errors) implements Serializable {
    double slope(int from, int to) {
      return (errors[from] - errors[to]) / (to - from);
    }
  }

  @Override
  public Candidate[] fold(Iterator<FrontBlock> blocks) {
    Candidate[] best = {};
    while (blocks.hasNext()) {
      FrontBlock block = blocks.next();
      Hull hull = new Hull();
      double[] bar = bar(best);
      List<Candidate> found = new ArrayList<>();
      int depth = block.errors().length - 1;
      for (int p = 0; p < block.pixels(); p++) {
        int size = stop.sizeBefore(hull, block, p);
        double[] errors = new double[spare + 1];
        boolean passes = false;
        for (int k = 0; k <= spare; k++) {
          errors[k] = block.errors()[Math.min(depth, size + k)][p];
          passes |= k > 0 && (errors[0] - errors[k]) / k > bar[k];
        }
        if (passes) {
          found.add(new Candidate(block.firstPixel() + p, size, errors));
        }
      }
      best = merge(best, found.toArray(Candidate[]::new));
    }
    return best;
  }

  /** By length of move, the slope that a later pixel must beat. */
  private double[] bar(Candidate[] best) {
    double[] bar = new double[spare + 1];
    for (int length = 1; length <= spare && best.length >= spare; length++) {
      bar[length] = leaders(Arrays.asList(best), length).get(spare - 1).slope(0, length);
    }
    return bar;
  }

  private List<Candidate> leaders(List<Candidate> candidates, int length) {
    return candidates.stream()
        .sorted(
            Comparator.<Candidate>comparingDouble(candidate -> -candidate.slope(0, length))
                .thenComparingLong(Candidate::pixel))
        .limit(spare)
        .toList();
  }

  @Override
  public Candidate[] merge(Candidate[] earlier, Candidate[] later) {
    List<Candidate> all = Stream.concat(Arrays.stream(earlier), Arrays.stream(later)).toList();
    Map<Long, Candidate> kept = new TreeMap<>();
    for (int length = 1; length <= spare; length++) {
      leaders(all, length).forEach(candidate -> kept.put(candidate.pixel(), candidate));
    }
    return kept.values().toArray(Candidate[]::new);
  }

  /** Finishes greedily; returns the new size of each pixel that moved. */
  Map<Long, Integer> spend(FrontSource source) {
    Candidate[] candidates = source.scan(this);
    Arrays.sort(candidates, Comparator.comparingLong(Candidate::pixel));
    int[] grown = new int[candidates.length];
    Map<Long, Integer> sizes = new HashMap<>();
    int left = spare;
    while (true) {
      int mover = -1;
      int length = 0;
      double steepest = 0;
      for (int i = 0; i < candidates.length; i++) {
        for (int k = 1; k <= left; k++) {
          double slope = candidates[i].slope(grown[i], grown[i] + k);
          if (slope > steepest) {
            steepest = slope;
            mover = i;
            length = k;
          }
        }
      }
      if (mover < 0) {
        return Map.copyOf(sizes);
      }
      grown[mover] += length;
      left -= length;
      sizes.put(candidates[mover].pixel(), candidates[mover].size() + grown[mover]);
    }
  }
}
