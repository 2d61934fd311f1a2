package io.unmix.internal.result;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The statistics that a GIS stretches a map by. */
final class BandStatistics implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] least;
  private final double[] most;
  private final double[] sums;
  private final double[] squares;
  private long valid;

  /** Starts without pixels. */
  BandStatistics(int bands) {
    least = Spectra.filled(bands, Double.POSITIVE_INFINITY);
    most = Spectra.filled(bands, Double.NEGATIVE_INFINITY);
    sums = new double[bands];
    squares = new double[bands];
  }

  /** Adds some pixels. */
  void add(float[] values, float noData) {
    for (int band = 0; band < sums.length; band++) {
      float low = (float) least[band];
      float high = (float) most[band];
      double sum = 0;
      double square = 0;
      int count = 0;
      for (int at = band; at < values.length; at += sums.length) {
        float value = values[at];
        if (value != noData) {
          low = value < low ? value : low;
          high = value > high ? value : high;
          sum += value;
          square += (double) value * value;
          count++;
        }
      }
      least[band] = low;
      most[band] = high;
      sums[band] += sum;
      squares[band] += square;
      valid += band == 0 ? count : 0;
    }
  }

  /** Adds other pixels; returns this. */
  BandStatistics merge(BandStatistics other) {
    Arrays.setAll(least, band -> Math.min(least[band], other.least[band]));
    Arrays.setAll(most, band -> Math.max(most[band], other.most[band]));
    Spectra.addScaled(sums, 1, other.sums);
    Spectra.addScaled(squares, 1, other.squares);
    valid += other.valid;
    return this;
  }

  /** By band, as GDAL names them; none without a valid pixel. */
  List<Map<String, Double>> items(long pixels) {
    return IntStream.range(0, valid == 0 ? 0 : sums.length)
        .<Map<String, Double>>mapToObj(
            band -> {
              double mean = sums[band] / (double) valid;
              return new TreeMap<>(
                  Map.of(
                      "STATISTICS_MINIMUM",
                      least[band],
                      "STATISTICS_MAXIMUM",
                      most[band],
                      "STATISTICS_MEAN",
                      mean,
                      "STATISTICS_STDDEV",
                      Math.sqrt(Math.max(0, squares[band] / (double) valid - mean * mean)),
                      "STATISTICS_VALID_PERCENT",
                      100.0 * (double) valid / (double) pixels));
            })
        .toList();
  }
}
