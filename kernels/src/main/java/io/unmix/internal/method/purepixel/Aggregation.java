package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.text.Words;
import java.util.Arrays;

/** How a smoothed extractor makes one endmember of several pixels. */
public enum Aggregation {
  /** Band by band; robust to outliers. */
  MEDIAN,
  /** Less noisy when all the pixels are nearly pure. */
  MEAN;

  double[] apply(double[][] pixels) {
    return Arrays.stream(Spectra.transpose(pixels))
        .mapToDouble(band -> this == MEAN ? Arrays.stream(band).sum() / band.length : median(band))
        .toArray();
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
