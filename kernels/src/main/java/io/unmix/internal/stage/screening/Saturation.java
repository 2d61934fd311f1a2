package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds pixels that are clipped: their highest value is among the highest of the image, and they
 * hold exactly that value in more bands than rounding or a flat spectrum gives to darker pixels.
 *
 * @param ceiling the highest value of all but the brightest thousandth of the sound pixels
 * @param plateau the bands at one value that show clipping
 * @param piles what shows it in few bands
 */
record Saturation(double ceiling, int plateau, Ceilings piles) implements Serializable {
  private static final int LEAST_BANDS = 6;
  private static final int LEAST_PLATEAU = 3;
  private static final double BULK = 0.999;
  static final int MEASURED_PIXELS = 4096;

  /** Pixels with fewer peak values than this are a few exact spectra, which may well be flat. */
  private static final int LEAST_LEVELS = 16;

  static Saturation of(double[][] sample, boolean clips) {
    double[][] some = Spectra.scattered(sample, MEASURED_PIXELS);
    double[] peaks = Arrays.stream(some).mapToDouble(Saturation::peak).toArray();
    double[] widths =
        IntStream.range(0, some.length).mapToDouble(i -> width(some[i], peaks[i])).toArray();
    double top = peaks[Spectra.argmax(peaks)];
    double median = Ranks.quantile(peaks.clone(), 0.5);
    double natural = Ranks.quantile(where(widths, i -> peaks[i] <= median && peaks[i] < top), BULK);
    boolean telling =
        clips
            && some[0].length >= LEAST_BANDS
            && Arrays.stream(peaks).distinct().limit(LEAST_LEVELS).count() == LEAST_LEVELS;
    int plateau = telling ? (int) Math.max(LEAST_PLATEAU, 2 * natural) : Integer.MAX_VALUE;
    return new Saturation(
        Ranks.quantile(where(peaks, i -> widths[i] < plateau), BULK),
        plateau,
        clips ? Ceilings.of(some) : Ceilings.NONE);
  }

  boolean clips(double[] pixel) {
    double peak = peak(pixel);
    return (peak > 0 && peak >= ceiling && width(pixel, peak) >= plateau) || piles.reachedBy(pixel);
  }

  /** The size from which a value may be clipped. */
  double suspicious() {
    return Math.min(ceiling, piles.lowest());
  }

  /** Whether a pixel holds its highest value in far more bands than it holds any other. */
  static boolean isPlain(double[] pixel) {
    double peak = peak(pixel);
    int width = width(pixel, peak);
    if (peak <= 0 || width <= LEAST_PLATEAU) {
      return false;
    }
    double[] lower = Arrays.stream(pixel).filter(value -> value < peak).sorted().toArray();
    int reach = (width - 1) / 2;
    return IntStream.range(reach, lower.length).noneMatch(i -> lower[i] == lower[i - reach]);
  }

  private static double[] where(double[] values, IntPredicate kept) {
    return IntStream.range(0, values.length).filter(kept).mapToDouble(i -> values[i]).toArray();
  }

  static double peak(double[] pixel) {
    return pixel[Spectra.argmax(pixel)];
  }

  private static int width(double[] pixel, double peak) {
    int width = 0;
    for (double value : pixel) {
      width += value == peak ? 1 : 0;
    }
    return width;
  }
}
