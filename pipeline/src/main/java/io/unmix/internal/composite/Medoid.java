package io.unmix.internal.composite;

import io.unmix.internal.result.MapLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Chooses for each pixel the observation with the least sum of distances to its others (Flood
 * 2013). Unlike medians by band, its fractions add up as they did. Of two it takes the mean, and of
 * equally central ones the earliest.
 *
 * <p>Each loop runs over one short array of pixels without a branch, so the compiler vectorizes it.
 */
final class Medoid {
  /** The most pixels at a time, whose observations then stay in the processor's cache. */
  static final int RUN = 1024;

  private final int bands;

  /** The observations that hold any pixel of the run, and after them spare ones. */
  private final List<Candidate> candidates = new ArrayList<>();

  private final float[] squares = new float[RUN];
  private final float[] counts = new float[RUN];
  private final float[] least = new float[RUN];

  /** The number of the best candidate so far, and that of the last valid one. */
  private final float[] chosen = new float[RUN];

  private final float[] last = new float[RUN];

  /**
   * One observation of a run of pixels.
   *
   * @param valid 1 or 0
   * @param sums of the distances to the valid others
   */
  private record Candidate(float[][] planes, float[] valid, float[] sums) {}

  Medoid(int bands) {
    this.bands = bands;
  }

  /**
   * Composites a run of pixels of some layers, which hold their values pixel after pixel.
   *
   * @param to the first pixel's place in the values and in the numbers of observations
   */
  void choose(List<float[]> layers, int from, int pixels, float[] values, float[] numbers, int to) {
    int live = 0;
    for (float[] layer : layers) {
      if (live == candidates.size()) {
        candidates.add(new Candidate(new float[bands][RUN], new float[RUN], new float[RUN]));
      }
      live += load(layer, from * bands, pixels, candidates.get(live)) ? 1 : 0;
    }

    Arrays.fill(least, Float.MAX_VALUE);
    Stream.of(counts, chosen, last).forEach(plane -> Arrays.fill(plane, 0));
    for (int i = 0; i < live; i++) {
      Candidate one = candidates.get(i);
      for (int j = i + 1; j < live && live > 2; j++) {
        Candidate other = candidates.get(j);
        for (int band = 0; band < bands; band++) {
          addSquares(one.planes[band], other.planes[band], squares, pixels);
        }
        addRoots(squares, one.sums, one.valid, other.sums, other.valid, pixels);
      }
      rank(one.sums, one.valid, i, pixels);
      count(one.valid, i, pixels);
    }
    System.arraycopy(counts, 0, numbers, to, pixels);
    store(pixels, values, to * bands);
  }

  /** Returns whether any of the pixels is valid. */
  private boolean load(float[] layer, int from, int pixels, Candidate into) {
    takeBand(layer, from, into.planes[0], pixels);
    markValid(into.planes[0], into.valid, pixels);
    Arrays.fill(into.sums, 0);
    boolean any = Arrays.mismatch(into.valid, 0, pixels, into.sums, 0, pixels) >= 0;
    for (int band = 1; any && band < bands; band++) {
      takeBand(layer, from + band, into.planes[band], pixels);
    }
    return any;
  }

  private void takeBand(float[] layer, int from, float[] plane, int pixels) {
    for (int p = 0, step = bands; p < pixels; p++) {
      plane[p] = layer[from + p * step];
    }
  }

  /** No abundance comes within 1 of the no-data value. */
  private static void markValid(float[] plane, float[] valid, int pixels) {
    for (int p = 0; p < pixels; p++) {
      valid[p] = Math.min(1, Math.abs(plane[p] - MapLayout.NO_DATA));
    }
  }

  private static void addSquares(float[] one, float[] other, float[] squares, int pixels) {
    for (int p = 0; p < pixels; p++) {
      squares[p] += (one[p] - other[p]) * (one[p] - other[p]);
    }
  }

  /** Leaves the squares at 0 for the next pair. */
  private static void addRoots(
      float[] squares,
      float[] sums,
      float[] valid,
      float[] otherSums,
      float[] otherValid,
      int pixels) {
    for (int p = 0; p < pixels; p++) {
      float distance = (float) Math.sqrt(squares[p]);
      sums[p] += distance * otherValid[p];
      otherSums[p] += distance * valid[p];
      squares[p] = 0;
    }
  }

  /** Twice the largest factor takes any gain to 1 or more, and leaves none at 0. */
  private void rank(float[] sums, float[] valid, float number, int pixels) {
    for (int p = 0; p < pixels; p++) {
      sums[p] = Math.min(least[p], sums[p] + (1 - valid[p]) * Float.MAX_VALUE);
    }
    for (int p = 0; p < pixels; p++) {
      chosen[p] =
          Math.max(
              chosen[p],
              Math.min(number, (least[p] - sums[p]) * Float.MAX_VALUE * Float.MAX_VALUE));
    }
    System.arraycopy(sums, 0, least, 0, pixels);
  }

  private void count(float[] valid, float number, int pixels) {
    for (int p = 0; p < pixels; p++) {
      counts[p] += valid[p];
      last[p] = Math.max(last[p], number * valid[p]);
    }
  }

  private void store(int pixels, float[] values, int to) {
    for (int p = 0; p < pixels; p++, to += bands) {
      if (counts[p] > 0) {
        float[][] one = candidates.get((int) chosen[p]).planes;
        float[][] other = counts[p] == 2 ? candidates.get((int) last[p]).planes : one;
        for (int band = 0; band < bands; band++) {
          values[to + band] = (one[band][p] + other[band][p]) / 2;
        }
      }
    }
  }
}
