package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the few values of a pixel that all its other bands contradict, such as those of a cosmic
 * ray or a stuck detector element.
 *
 * <p>The pixel is fitted with the directions that sound pixels span, and the bands that cost the
 * fit most are left out one by one. They are spikes if they form narrow runs that stand far above
 * the residual which remains. A material's narrow peaks lie in the span, and leave no residual.
 *
 * @param basis orthonormal directions
 * @param limits by band, a residual that is far more than usual
 * @param usual the squared residual up to which a pixel needs no look
 * @param mostRuns more spikes than this, unless they are dead values, are the peaks of a material
 */
record LoneValues(double[][] basis, double[] limits, double usual, int mostRuns)
    implements Serializable {
  /** In fewer bands, the others cannot outvote one. */
  static final int LEAST_BANDS = 12;

  private static final int MOST_VALUES = 12;
  private static final int BANDS_PER_VALUE = 6;
  private static final int WIDEST = 4;

  /** A spike is this many times the noise: in its band, beside it, and of rounding. */
  private static final double TIMES_NOISE = 10;

  /** And this many times the largest residual that remains. */
  private static final double TIMES_REST = 3;

  /** Without it the spectrum is smoother by this share of it. A shifted edge is no spike. */
  private static final double SMOOTHING = 0.25;

  /** A peak is noisier than the bands beside it, and varies by up to this share of its height. */
  private static final double OF_PEAK = 0.5;

  private static final int BESIDE = 6;

  /** Below this share of the pixel's typical value, or of its run's peak, a value does no harm. */
  private static final double SLIGHT = 0.05;

  /** A band is left alone if the fit can give it all but this share of any value. */
  private static final double LEAST_FREEDOM = 0.1;

  /** Learns what is usual from some pixels, of which a quarter may be defective. */
  static LoneValues of(double[][] basis, double[][] pixels, int mostRuns) {
    double[][] residuals = Spectra.map(pixels, pixel -> Subspace.remainder(basis, pixel));
    double[] limits = new double[pixels[0].length];
    Arrays.setAll(
        limits,
        band ->
            TIMES_NOISE
                * Ranks.quantile(
                    Arrays.stream(residuals).mapToDouble(row -> Math.abs(row[band])).toArray(),
                    0.75));
    double[] energies = Spectra.energies(residuals);
    return new LoneValues(
        basis,
        limits,
        Math.min(2 * Ranks.quantile(energies, 0.85), 16 * Ranks.quantile(energies, 0.5)),
        mostRuns);
  }

  /** Whether a pixel needs a look, from its squared norm and that of its part in the span. */
  boolean suspects(double energy, double spanned) {
    double rest = energy - spanned;
    return rest > usual && rest * limits.length > SLIGHT * SLIGHT * energy;
  }

  /** Replaces a pixel's spikes by what its other bands give; returns their bands. */
  int[] mend(double[] pixel) {
    double[] residual = Subspace.remainder(basis, pixel);
    int most = Math.min(MOST_VALUES, pixel.length / BANDS_PER_VALUE);
    if (!standsOut(residual, most)) {
      return new int[0];
    }
    Omission fit = new Omission(basis, residual, most);
    double[] spikes = new double[pixel.length];
    while (fit.leaveOutWorst(LEAST_FREEDOM)) {
      double[] excess = fit.excess();
      spikes = areSpikes(pixel, excess, residual) ? excess : spikes;
    }
    Spectra.addScaled(pixel, -1, spikes);
    return nonzero(spikes);
  }

  private static int[] nonzero(double[] values) {
    return IntStream.range(0, values.length).filter(band -> values[band] != 0).toArray();
  }

  /** A quick test that most pixels fail: the largest residual is unusual, large and narrow. */
  private boolean standsOut(double[] residual, int most) {
    int worst = 0;
    for (int band = 1; band < residual.length; band++) {
      worst = Math.abs(residual[band]) > Math.abs(residual[worst]) ? band : worst;
    }
    double size = Math.abs(residual[worst]);
    double before = worst < WIDEST ? size : Math.abs(residual[worst - WIDEST]);
    double after = worst + WIDEST >= residual.length ? size : Math.abs(residual[worst + WIDEST]);
    return 2 * size > limits[worst]
        && 2 * Math.min(before, after) < size
        && 2 * most * size * size > Spectra.dot(residual, residual);
  }

  private boolean areSpikes(double[] pixel, double[] excess, double[] rest) {
    double typical = Spectra.norm(pixel) / Math.sqrt(pixel.length);
    double least =
        Math.max(
            SLIGHT * typical, TIMES_REST * Arrays.stream(rest).map(Math::abs).max().orElseThrow());
    int runs = 0;
    for (int first = 0; first < pixel.length; first++) {
      int end = first;
      while (end < pixel.length && excess[end] != 0) {
        end++;
      }
      double height =
          IntStream.range(first, end)
              .mapToDouble(band -> pixel[band] - excess[band] - typical)
              .max()
              .orElse(0);
      if (end > first
          && !isSpike(pixel, excess, rest, first, end, Math.max(least, OF_PEAK * height))) {
        return false;
      }
      runs += end > first && pixel[first] != 0 ? 1 : 0;
      first = end;
    }
    return runs <= mostRuns;
  }

  /** The share of a band's error that shows in its residual. */
  private double freedom(int band) {
    return 1 - Arrays.stream(basis).mapToDouble(row -> row[band] * row[band]).sum();
  }

  private boolean isSpike(
      double[] pixel, double[] excess, double[] rest, int first, int end, double least) {
    double peak =
        Arrays.stream(excess, first, end).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    double size = Math.abs(peak);
    if (end - first > WIDEST * Math.max(1, mostRuns / 2)
        || size < least
        || IntStream.range(first, end)
            .anyMatch(
                band -> excess[band] / peak < SLIGHT || size * freedom(band) < limits[band])) {
      return false;
    }
    double[] beside =
        Arrays.copyOfRange(rest, Math.max(0, first - BESIDE), Math.min(rest.length, end + BESIDE));
    double noise = Spectra.norm(beside) / Math.sqrt(beside.length - (end - first));
    double smoothing = 0;
    for (int band = Math.max(1, first); band <= Math.min(end, pixel.length - 1); band++) {
      double step = pixel[band] - pixel[band - 1];
      smoothing += Math.abs(step) - Math.abs(step - excess[band] + excess[band - 1]);
    }
    return size > TIMES_NOISE * noise
        && smoothing > SMOOTHING * size
        && size > TIMES_NOISE * Ranks.step(pixel.clone());
  }
}
