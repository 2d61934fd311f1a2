package io.unmix.internal.method.detection;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.BandLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.io.Serializable;
import java.util.Arrays;

/** The sums over some pixels that give their mean and covariance. */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * The rows that are multiplied at a time. They suit the kernel, and waste little above the
   * diagonal.
   */
  private static final int STRIP = 6;

  private long count;
  private final double[] sums;

  /** The lower triangle of the sum of the outer products, with arbitrary values above it. */
  private final double[][] products;

  public Moments(int bands) {
    sums = new double[bands];
    products = new double[bands][];
    Arrays.setAll(products, band -> new double[Math.min(bands, (band / STRIP + 1) * STRIP)]);
  }

  /** Adds the first pixels of some planes, of which so many count and the others are zero. */
  public void add(double[][] planes, int pixels, int counted) {
    BandLanes lanes = Vectorization.chosen().lanes();
    count += counted;
    lanes.addDots(
        new double[][] {Spectra.filled(pixels, 1)}, planes, pixels, new double[][] {sums});
    for (int from = 0; from < sums.length; from += STRIP) {
      int to = Math.min(sums.length, from + STRIP);
      lanes.addDots(
          Arrays.copyOfRange(planes, from, to),
          Arrays.copyOf(planes, to),
          pixels,
          Arrays.copyOfRange(products, from, to));
    }
  }

  /** Adds a multiple of others; returns this. */
  public Moments add(int times, Moments others) {
    count += times * others.count;
    Spectra.addScaled(sums, times, others.sums);
    for (int band = 0; band < sums.length; band++) {
      Spectra.addScaled(products[band], times, others.products[band]);
    }
    return this;
  }

  public Moments without(Moments some) {
    return new Moments(sums.length).add(1, this).add(-1, some);
  }

  public long count() {
    return count;
  }

  double[] mean() {
    return Spectra.scaled(sums, 1.0 / (double) count);
  }

  double[][] covariance() {
    double[] mean = mean();
    double[][] covariance = new double[mean.length][mean.length];
    for (int i = 0; i < mean.length; i++) {
      for (int j = 0; j <= i; j++) {
        covariance[i][j] = (products[i][j] - sums[i] * mean[j]) / (double) (count - 1);
        covariance[j][i] = covariance[i][j];
      }
    }
    return covariance;
  }
}
