package io.unmix.internal.composite;

import io.unmix.internal.result.MapLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
  private final int[] least = new int[RUN];
  private final int[] chosen = new int[RUN];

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

  /** Whether a pixel with this value is valid. */
  static boolean isValid(float value) {
    return value != MapLayout.NO_DATA;
  }

  /**
   * Composites a run of pixels of some layers, which hold their values pixel after pixel.
   *
   * @param to the first pixel's place in the values and in the counts, which start at 0
   */
  void choose(List<float[]> layers, int from, int pixels, float[] values, float[] counts, int to) {
    int live = 0;
    for (float[] layer : layers) {
      if (live == candidates.size()) {
        candidates.add(new Candidate(new float[bands][RUN], new float[RUN], new float[RUN]));
      }
      live += load(layer, from, pixels, candidates.get(live), counts, to) ? 1 : 0;
    }

    Arrays.fill(least, Integer.MAX_VALUE);
    for (int i = 0; i < live; i++) {
      Candidate one = candidates.get(i);
      for (int j = i + 1; j < live && live > 2; j++) {
        Candidate other = candidates.get(j);
        for (int band = 0; band < bands; band++) {
          addSquares(one.planes[band], other.planes[band], squares, pixels);
        }
        addRoots(squares, one.sums, one.valid, other.sums, other.valid, pixels);
      }
      rank(one, i, pixels);
    }
    store(live, pixels, values, counts, to);
  }

  /** Returns whether any of the pixels is valid. */
  private boolean load(
      float[] layer, int from, int pixels, Candidate into, float[] counts, int to) {
    boolean any = false;
    for (int p = 0; p < pixels; p++) {
      boolean valid = isValid(layer[(from + p) * bands]);
      into.valid[p] = valid ? 1 : 0;
      counts[to + p] += valid ? 1 : 0;
      any |= valid;
    }
    for (int band = 0; any && band < bands; band++) {
      float[] plane = into.planes[band];
      for (int p = 0, at = from * bands + band; p < pixels; p++, at += bands) {
        plane[p] = layer[at];
      }
    }
    Arrays.fill(into.sums, 0);
    return any;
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

  /** Positive values are ordered as their bits are, and integers are chosen without a branch. */
  private void rank(Candidate candidate, int number, int pixels) {
    for (int p = 0; p < pixels; p++) {
      int bits =
          Float.floatToRawIntBits(candidate.sums[p] + (1 - candidate.valid[p]) * Float.MAX_VALUE);
      int less = (bits - least[p]) >> 31;
      least[p] ^= (least[p] ^ bits) & less;
      chosen[p] ^= (chosen[p] ^ number) & less;
    }
  }

  private void store(int live, int pixels, float[] values, float[] counts, int to) {
    for (int p = 0; p < pixels; p++) {
      int other = counts[to + p] == 2 ? live - 1 : chosen[p];
      while (counts[to + p] == 2 && candidates.get(other).valid[p] == 0) {
        other--;
      }
      for (int band = 0; band < bands && counts[to + p] > 0; band++) {
        values[(to + p) * bands + band] =
            (candidates.get(chosen[p]).planes[band][p] + candidates.get(other).planes[band][p]) / 2;
      }
    }
  }
}
