package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Tells a material's narrow peaks from a detector's faults. A fault strikes its column whatever
 * lies there, so pixels that look the same in the other bands lack it. A peak is in all of them, or
 * grows with the share of its material that the other bands show.
 */
final class Peaks {
  private static final int TESTED = 8;
  private static final int NEIGHBOURS = 3;
  private static final int MEASURED_PIXELS = 4096;
  private static final int DIRECTIONS = 16;

  private final double[][] sample;
  private final Map<Integer, List<double[]>> spiked;
  private final ToDoubleBiFunction<double[], Integer> deviation;

  /** Takes, by band, the pixels of a sample that have a spike there, and the measure of a spike. */
  Peaks(
      double[][] sample,
      Map<Integer, List<double[]>> spiked,
      ToDoubleBiFunction<double[], Integer> deviation) {
    this.sample = sample;
    this.spiked = spiked;
    this.deviation = deviation;
  }

  /** The bands whose spikes are peaks. */
  int[] bands() {
    List<Integer> stuck =
        spiked.entrySet().stream()
            .filter(band -> isStuck(band.getKey(), band.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (stuck.size() == spiked.size()) {
      return new int[0];
    }
    double[] energies = Spectra.energies(sample);
    double[][] some = Spectra.scattered(sample, MEASURED_PIXELS);
    double[][] others = Spectra.map(some, this::withoutSpikes);
    Subspace signal = Subspace.ofSample(others, Math.min(DIRECTIONS, some.length / 10));
    return spiked.entrySet().stream()
        .filter(
            band ->
                !stuck.contains(band.getKey())
                    && (isPredicted(band.getKey(), band.getValue(), some, signal)
                        || isShared(band.getKey(), band.getValue(), stuck, energies)))
        .mapToInt(Map.Entry::getKey)
        .toArray();
  }

  /** Different pixels hold the very same value. */
  private static boolean isStuck(int band, List<double[]> pixels) {
    double usual = Ranks.quantile(pixels.stream().mapToDouble(pixel -> pixel[band]).toArray(), 0.5);
    return 2
            * pixels.stream()
                .filter(pixel -> pixel[band] == usual)
                .map(Arrays::hashCode)
                .distinct()
                .count()
        > pixels.size();
  }

  private double[] withoutSpikes(double[] pixel) {
    double[] others = pixel.clone();
    spiked.keySet().forEach(band -> others[band] = 0);
    return others;
  }

  /**
   * Whether a regression on the leading directions of the other bands gives a good part of the
   * spikes. Of a fault it gives none.
   */
  private boolean isPredicted(int band, List<double[]> pixels, double[][] some, Subspace signal) {
    double[] weights =
        signal.coordinates(
            withoutSpikes(
                Spectra.combine(
                    some,
                    Arrays.stream(some)
                        .mapToDouble(pixel -> deviation.applyAsDouble(pixel, band))
                        .toArray())));
    Arrays.setAll(weights, i -> weights[i] / signal.energies()[i]);
    return 2
            * pixels.stream()
                .filter(
                    pixel ->
                        Spectra.dot(weights, signal.coordinates(withoutSpikes(pixel)))
                                / deviation.applyAsDouble(pixel, band)
                            > 0.3)
                .count()
        > pixels.size();
  }

  private boolean isShared(
      int band, List<double[]> pixels, List<Integer> stuck, double[] energies) {
    int[] ignored =
        IntStream.concat(IntStream.of(band), stuck.stream().mapToInt(Integer::intValue)).toArray();
    double[][] tested = Spectra.scattered(pixels.toArray(double[][]::new), TESTED);
    int sharing = 0;
    for (double[] pixel : tested) {
      double[] others = Screen.silenced(pixel, ignored);
      double[] norms = new double[sample.length];
      double[] likeness = Spectra.products(sample, others);
      for (int i = 0; i < norms.length; i++) {
        double energy = energies[i];
        for (int at : ignored) {
          energy -= sample[i][at] * sample[i][at];
        }
        norms[i] = Math.sqrt(energy);
        likeness[i] =
            energy > 0 && !Arrays.equals(sample[i], pixel)
                ? likeness[i] / norms[i]
                : Double.NEGATIVE_INFINITY;
      }
      double own = deviation.applyAsDouble(pixel, band) / Spectra.norm(others);
      long alike =
          Arrays.stream(Spectra.largest(likeness, NEIGHBOURS))
              .filter(i -> deviation.applyAsDouble(sample[i], band) / norms[i] / own > 0.5)
              .count();
      boolean repeated =
          pixels.stream().filter(other -> Arrays.equals(other, pixel)).count() > NEIGHBOURS;
      sharing += repeated || 2 * alike > NEIGHBOURS ? 1 : 0;
    }
    return 2 * sharing > tested.length;
  }
}
