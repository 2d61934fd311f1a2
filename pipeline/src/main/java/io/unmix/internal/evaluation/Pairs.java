package io.unmix.internal.evaluation;

import java.util.stream.IntStream;

/**
 * A run of places, each with a reference's fractions and an image's values. The planes may be
 * longer than the run, and are filled again for the next.
 *
 * @param id tells the run from the others of its reference
 * @param truth by class, and then by place
 * @param values by band, and then by place
 */
public record Pairs(long id, int count, double[][] truth, double[][] values) {
  /** Drops the places that have NaN in the first plane of either side, and closes up the others. */
  Pairs withoutMissing() {
    int[] kept = new int[count];
    int length = 0;
    for (int p = 0; p < count; p++) {
      kept[length] = p;
      length += Double.isNaN(truth[0][p] + values[0][p]) ? 0 : 1;
    }
    if (length < count) {
      closeUp(truth, kept, length);
      closeUp(values, kept, length);
    }
    return new Pairs(id, length, truth, values);
  }

  private static void closeUp(double[][] planes, int[] kept, int length) {
    for (double[] plane : planes) {
      for (int p = 0; p < length; p++) {
        plane[p] = plane[kept[p]];
      }
    }
  }

  /** By place, the sum of all planes of one side. */
  double[] sum(double[][] side) {
    return sum(IntStream.range(0, side.length).toArray(), side);
  }

  /** By place, the sum of some planes of one side. */
  double[] sum(int[] some, double[][] side) {
    double[] sums = new double[count];
    for (int index : some) {
      double[] plane = side[index];
      for (int p = 0; p < count; p++) {
        sums[p] += plane[p];
      }
    }
    return sums;
  }
}
