package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds clipped and stuck values where the bands are too few for one pixel to show them. Across
 * pixels they do show: unlike ones pile up at exactly the highest value of a band.
 *
 * @param values by band, that value; empty if no band has one
 */
record Ceilings(double[] values) implements Serializable {
  static final Ceilings NONE = new Ceilings(new double[0]);

  /** For a band without one. It is finite so that a saved model can hold it. */
  private static final double UNREACHED = Double.MAX_VALUE;

  private static final int LEAST_BANDS = 4;

  /** A pile has this many times the pixels of the next lower value. */
  private static final int TIMES_NEXT = 4;

  private static final int PIXELS_PER_PILED = 2000;

  /** Pixels that differ by less than this share of their norm are one material. */
  private static final double ALIKE = 0.03;

  /** The squared share of a pixel that rounding to single precision can leave. */
  private static final double EXACT = 1e-12;

  static Ceilings of(double[][] sample) {
    int bands = sample[0].length;
    if (bands < LEAST_BANDS || bands >= LoneValues.LEAST_BANDS) {
      return NONE;
    }
    double[] values = IntStream.range(0, bands).mapToDouble(band -> pile(sample, band)).toArray();
    double top = Arrays.stream(sample).mapToDouble(Saturation::peak).max().orElseThrow();
    if (Arrays.stream(values).anyMatch(value -> value == top)) {
      Arrays.setAll(values, band -> Math.min(values[band], top));
    }
    Ceilings found = new Ceilings(values);
    double[][] piled = Spectra.filter(sample, found::reachedBy);
    if (piled.length == 0 || 2 * piled.length > sample.length) {
      return NONE;
    }
    // Exact mixtures of spectra that share a value pile up too.
    Subspace span = Subspace.of(Spectra.filter(sample, row -> !found.reachedBy(row)), bands - 1);
    double rest = Spectra.energy(Spectra.map(piled, span::remainder));
    return rest > EXACT * Spectra.energy(piled) ? found : NONE;
  }

  private static double pile(double[][] sample, int band) {
    double[] column = Spectra.column(sample, band);
    double top = Saturation.peak(column);
    double next = Arrays.stream(column).filter(value -> value < top).max().orElse(top);
    long least =
        Math.max(
            TIMES_NEXT * Arrays.stream(column).filter(value -> value == next).count(),
            sample.length / PIXELS_PER_PILED);
    double[][] piled = Spectra.filter(sample, row -> row[band] == top);
    double[] sum = Spectra.combine(piled, Spectra.filled(piled.length, 1));
    boolean unlike =
        Spectra.dot(sum, sum) < (1 - ALIKE * ALIKE) * piled.length * Spectra.energy(piled);
    return top > 0 && piled.length >= least && unlike ? top : UNREACHED;
  }

  boolean isEmpty() {
    return values.length == 0;
  }

  boolean reachedBy(double[] pixel) {
    return IntStream.range(0, values.length).anyMatch(band -> pixel[band] == values[band]);
  }

  /** No pixel whose values are all below this reaches one. */
  double lowest() {
    return Arrays.stream(values).min().orElse(UNREACHED);
  }
}
