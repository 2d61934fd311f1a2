package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.BandValues;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Finds the values of dead and hot detector elements. Such a value leaves the median of the five
 * bands around it by much of the pixel's brightness, and by far more than is usual in its band. The
 * median follows edges and steps, and {@link Peaks} tells a material's peaks that are as narrow.
 * The tests need no geometry, so they also hold for an image that has been rotated onto a map.
 *
 * @param limits by band, the deviation that is far more than usual
 * @param faulty the bands in which the sample has such values again and again
 */
record Spikes(double[] limits, int[] faulty) implements Serializable {
  private static final int WINDOW = 5;

  /** In fewer bands, a real feature can be one band wide. */
  private static final int LEAST_BANDS = 20;

  private static final int MEASURED_VALUES = 1 << 17;
  private static final int LEAST_MEASURED_PIXELS = 100;
  private static final double USUAL_SHARE = 0.85;
  private static final double TIMES_USUAL = 12;
  private static final double SHARE_OF_BRIGHTNESS = 0.2;

  /** The part of either limit that is enough for a value of exactly zero. */
  private static final double IF_ZERO = 0.4;

  private static final double SHARE_OF_MEDIAN = 0.5;

  /** A pixel with more than one spike in so many bands is a material with a jagged spectrum. */
  private static final int BANDS_PER_SPIKE = 25;

  private static final int LEAST_REPEATS = 5;
  private static final int PIXELS_PER_REPEAT = 4000;

  static Spikes of(double[][] sample) {
    int bands = sample[0].length;
    if (bands < LEAST_BANDS) {
      return new Spikes(Spectra.filled(bands, Double.POSITIVE_INFINITY), new int[0]);
    }
    double[][] some =
        Spectra.scattered(sample, Math.max(LEAST_MEASURED_PIXELS, MEASURED_VALUES / bands));
    double[] limits = new double[bands];

    // Sparse counts usually deviate by nothing, and then by one count.
    double step = Double.POSITIVE_INFINITY;
    for (int band = 0; band < bands; band++) {
      double[] deviations = deviations(some, band);
      step = Math.min(step, leastPositive(deviations));
      limits[band] = Ranks.quantile(deviations, USUAL_SHARE);
    }
    double typical = Spectra.medianNorm(some);
    for (int band = 0; band < bands; band++) {
      limits[band] = TIMES_USUAL * Math.max(limits[band], step < typical ? step : 0);
    }
    Spikes unsorted = new Spikes(limits, new int[0]);
    Map<Integer, List<double[]>> spiked = new TreeMap<>();
    for (double[] pixel : sample) {
      for (int band : unsorted.in(pixel)) {
        spiked.computeIfAbsent(band, key -> new ArrayList<>()).add(pixel);
      }
    }
    spiked.values().removeIf(pixels -> pixels.size() < leastRepeats(sample));
    Set<Integer> faulty = faultsAmong(sample, spiked);
    spiked.keySet().stream()
        .filter(band -> !faulty.contains(band))
        .forEach(band -> limits[band] = Double.POSITIVE_INFINITY);
    return new Spikes(limits, faulty.stream().mapToInt(Integer::intValue).toArray());
  }

  private static int leastRepeats(double[][] sample) {
    return Math.max(LEAST_REPEATS, sample.length / PIXELS_PER_REPEAT);
  }

  /** The bands of faulty elements, given by band the pixels of a sample that have a spike there. */
  static Set<Integer> faultsAmong(double[][] sample, Map<Integer, List<double[]>> spiked) {
    Map<Integer, List<double[]>> often = new TreeMap<>(spiked);
    often.values().removeIf(pixels -> pixels.size() < leastRepeats(sample));
    Set<Integer> faulty = new TreeSet<>(often.keySet());
    Arrays.stream(new Peaks(sample, often, (pixel, at) -> pixel[at] - median(pixel, at)).bands())
        .forEach(faulty::remove);
    return faulty;
  }

  private static double[] deviations(double[][] pixels, int band) {
    double[] deviations = new double[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      deviations[i] = Math.abs(pixels[i][band] - median(pixels[i], band));
    }
    return deviations;
  }

  private static double leastPositive(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values) {
      least = value > 0 && value < least ? value : least;
    }
    return least;
  }

  /**
   * Replaces a pixel's spikes by their medians; returns their bands.
   *
   * @param extreme the size from which a spike counts in any band, not only in a faulty one
   */
  int[] repair(double[] pixel, double extreme) {
    int[] bands =
        Arrays.stream(in(pixel))
            .filter(
                band -> Math.abs(pixel[band]) > extreme || Arrays.binarySearch(faulty, band) >= 0)
            .toArray();
    double[] medians = Arrays.stream(bands).mapToDouble(band -> median(pixel, band)).toArray();
    for (int i = 0; i < bands.length; i++) {
      pixel[bands[i]] = medians[i];
    }
    return bands;
  }

  /** Marks the pixels of a block that may have a spike in a faulty band. */
  void suspect(BandValues values, boolean[] suspects) {
    for (int band : faulty) {
      int first = first(band, values.bands());
      for (int p = 0; p < suspects.length; p++) {
        double median =
            median(
                values.at(first, p),
                values.at(first + 1, p),
                values.at(first + 2, p),
                values.at(first + 3, p),
                values.at(first + 4, p));
        double value = values.at(band, p);
        suspects[p] |= deviates(value, median, limits[band] * leniency(value));
      }
    }
  }

  private int[] in(double[] pixel) {
    int[] found = {};
    double least = SHARE_OF_BRIGHTNESS * Spectra.norm(pixel) / Math.sqrt(pixel.length);
    for (int band = 0; band < pixel.length && pixel.length >= LEAST_BANDS; band++) {
      double limit = (limits[band] > least ? limits[band] : least) * leniency(pixel[band]);
      // Three of the four others lie beyond the median, so one of any two tells.
      int near = band < 2 ? band + 1 : band - 1;
      int far = band < 2 ? band + 2 : band - 2;
      boolean apart =
          Math.abs(pixel[band] - pixel[near]) > limit || Math.abs(pixel[band] - pixel[far]) > limit;
      if (apart && deviates(pixel[band], median(pixel, band), limit)) {
        found = Arrays.copyOf(found, found.length + 1);
        found[found.length - 1] = band;
      }
    }
    return found.length > 1 + pixel.length / BANDS_PER_SPIKE ? new int[0] : found;
  }

  private static double leniency(double value) {
    return value == 0 ? IF_ZERO : 1;
  }

  private static boolean deviates(double value, double median, double limit) {
    double deviation = Math.abs(value - median);
    return deviation > limit && deviation > SHARE_OF_MEDIAN * Math.abs(median);
  }

  private static int first(int band, int bands) {
    return Math.max(0, Math.min(bands - WINDOW, band - WINDOW / 2));
  }

  private static double median(double[] pixel, int band) {
    int first = first(band, pixel.length);
    return median(
        pixel[first], pixel[first + 1], pixel[first + 2], pixel[first + 3], pixel[first + 4]);
  }

  private static double median(double a, double b, double c, double d, double e) {
    double one = Math.max(Math.min(a, b), Math.min(c, d));
    double other = Math.min(Math.max(a, b), Math.max(c, d));
    return Math.max(Math.min(one, other), Math.min(Math.max(one, other), e));
  }
}
