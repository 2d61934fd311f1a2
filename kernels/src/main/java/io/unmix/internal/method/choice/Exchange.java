package io.unmix.internal.method.choice;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A local search for a set of spectra, which exchanges one at a time while an error falls. */
public abstract class Exchange {
  private static final double LEAST_IMPROVEMENT = 1e-7;
  private static final int MOST_SWEEPS = 30;

  /**
   * By spectrum of the library, the squared error with it and some others. It is infinite for those
   * others, and for any that is not worth trying.
   *
   * @param holder one that must be tried, or -1
   */
  abstract double[] errorsWith(int[] others, int holder);

  static int[] without(int[] set, int place) {
    return IntStream.range(0, set.length).filter(i -> i != place).map(i -> set[i]).toArray();
  }

  /** The errors with each spectrum at one place of a set. */
  public final double[] errorsAt(int[] set, int place) {
    return errorsWith(without(set, place), set[place]);
  }

  final double error(int[] set) {
    return errorsAt(set, 0)[set[0]];
  }

  /** The set with the best further spectrum; unchanged if none can be added. */
  final int[] extended(int[] set) {
    double[] errors = errorsWith(set, -1);
    int best = Spectra.argmin(errors);
    return Double.isFinite(errors[best])
        ? IntStream.concat(Arrays.stream(set), IntStream.of(best)).toArray()
        : set;
  }

  /** The set after greedy additions up to a size. */
  public final int[] grown(int[] set, int size) {
    int[] larger = set;
    for (int step = set.length; step < size; step++) {
      larger = extended(larger);
    }
    return larger;
  }

  final int[] improved(int[] start) {
    int[] set = start.clone();
    for (int turn = 0, settled = 0;
        settled < set.length && turn < MOST_SWEEPS * set.length;
        turn++) {
      int place = turn % set.length;
      double[] errors = errorsAt(set, place);
      int best = Spectra.argmin(errors);
      boolean better = errors[best] < errors[set[place]] * (1 - LEAST_IMPROVEMENT);
      set[place] = better ? best : set[place];
      settled = better ? 1 : settled + 1;
    }
    return set;
  }

  /** The best end of the searches from several starts. */
  public final int[] bestFrom(List<int[]> starts, int size) {
    return starts.stream()
        .map(start -> improved(grown(start, size)))
        .min(Comparator.comparingDouble(this::error))
        .orElseThrow();
  }
}
