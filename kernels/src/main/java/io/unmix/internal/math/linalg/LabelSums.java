package io.unmix.internal.math.linalg;

import io.unmix.internal.math.vectorization.ClusterLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.util.Arrays;

/**
 * Adds pixels to the sums of their labels. Those of 16 bits are summed as integers, and calibrated
 * now and then.
 */
public final class LabelSums {
  /** So many 16-bit numbers fit a 32-bit sum. */
  private static final int MOST_PENDING = 1 << 16;

  private final double[][] sums;
  private final int[] counts;
  private long[] rows = {};
  private int pending;
  private short flip;
  private double[] gains = {};
  private double[] offsets = {};

  /** Takes the sums by band, then label. They are complete only after {@link #flush}. */
  public LabelSums(double[][] sums) {
    this.sums = sums;
    counts = new int[sums[0].length];
  }

  /** Adds one band of values. */
  public void add(int band, double[] plane, int[] labels) {
    double[] own = sums[band];
    for (int p = 0; p < labels.length; p++) {
      own[labels[p]] += plane[p];
    }
  }

  /** Adds stored numbers, which have a gain and an offset for each band. */
  public void add(NarrowPlanes numbers, double[] ownGains, double[] ownOffsets, int[] labels) {
    if (numbers instanceof NarrowPlanes.Shorts shorts && labels.length <= MOST_PENDING) {
      addIntegers(shorts, ownGains, ownOffsets, labels);
      return;
    }
    double[] plane = new double[labels.length];
    for (int band = 0; band < sums.length; band++) {
      numbers.widen(band, labels.length, plane);
      Planes.calibrate(plane, labels.length, ownGains[band], ownOffsets[band]);
      add(band, plane, labels);
    }
  }

  private void addIntegers(
      NarrowPlanes.Shorts shorts, double[] ownGains, double[] ownOffsets, int[] labels) {
    if (pending + labels.length > MOST_PENDING
        || shorts.flip() != flip
        || !Arrays.equals(gains, ownGains)
        || !Arrays.equals(offsets, ownOffsets)) {
      flush();
      flip = shorts.flip();
      gains = ownGains;
      offsets = ownOffsets;
    }
    if (rows.length == 0) {
      rows = new long[counts.length * ClusterLanes.rowLength(sums.length)];
    }
    Vectorization.chosen().lanes().clusters().addByLabel(shorts.planes(), flip, labels, rows);
    for (int label : labels) {
      counts[label]++;
    }
    pending += labels.length;
  }

  /** Brings the sums up to date. */
  public void flush() {
    for (int label = 0; label < counts.length; label++) {
      if (counts[label] > 0) {
        flush(label);
      }
    }
    pending = 0;
  }

  private void flush(int label) {
    int length = ClusterLanes.rowLength(sums.length);
    long count = counts[label];
    for (int band = 0; band < sums.length; band++) {
      long both = rows[label * length + ClusterLanes.place(band, length)];
      long sum = ((both >>> ClusterLanes.shift(band)) & 0xffffffffL) + count * flip;
      sums[band][label] += (double) sum * gains[band] + (double) count * offsets[band];
    }
    Arrays.fill(rows, label * length, (label + 1) * length, 0);
    counts[label] = 0;
  }
}
