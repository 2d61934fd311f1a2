package io.unmix.internal.evaluation;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * An even sample of places. Each place draws a number from its run's id, and those with the least
 * numbers stay, so threads may offer their runs in any order.
 */
final class PlaceSample implements Overlay.Sums<PlaceSample> {
  private final int most;
  private final TreeMap<Long, double[]> rows = new TreeMap<>();
  private volatile long bound = Long.MAX_VALUE;

  PlaceSample(int most) {
    this.most = most;
  }

  /** Offers the places of a run, with their values in some planes. */
  void offer(Pairs run, double[][] planes) {
    SplittableRandom random = new SplittableRandom(run.id());
    for (int p = 0; p < run.count(); p++) {
      long number = random.nextLong();
      if (number < bound) {
        add(number, Spectra.column(planes, p));
      }
    }
  }

  /** Offers them with their truth, and then their values. */
  @Override
  public void accept(Pairs run) {
    offer(
        run, Stream.of(run.truth(), run.values()).flatMap(Arrays::stream).toArray(double[][]::new));
  }

  /** All windows share one sample. */
  @Override
  public PlaceSample merge(PlaceSample later) {
    return this;
  }

  private synchronized void add(long number, double[] row) {
    rows.put(number, row);
    if (rows.size() > most) {
      bound = rows.pollLastEntry().getKey();
    }
  }

  /** By place, its value in each plane. */
  synchronized List<double[]> rows() {
    return List.copyOf(rows.values());
  }
}
