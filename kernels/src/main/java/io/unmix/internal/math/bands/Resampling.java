package io.unmix.internal.math.bands;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves spectra from a library's wavelengths to an image's. The spectrum is taken to be linear
 * between the library's bands, and is averaged under each image band's response if its width is
 * known. Both sides are in one unit and may be in any order.
 */
public final class Resampling {
  /** Wavelengths this close are the same band, written with fewer digits. */
  public static final double SAME_NANOMETRES = 0.011;

  /** A step this many times as long as the steps around it is a gap in the library. */
  private static final double GAP = 2.5;

  private static final int NEIGHBOURS = 3;
  private static final double FWHM_PER_SIGMA = 2 * Math.sqrt(2 * Math.log(2));
  private static final int LEAST_POINTS = 200;

  private final int[] order;
  private final double[] centres;
  private final boolean[] gapAfter;

  public Resampling(double[] wavelengths) {
    order = Spectra.largest(Spectra.scaled(wavelengths, -1), wavelengths.length);
    centres = Arrays.stream(order).mapToDouble(i -> wavelengths[i]).toArray();
    gapAfter = new boolean[centres.length];
    for (int i = 0; i + 1 < centres.length; i++) {
      int step = i;
      double[] around =
          IntStream.rangeClosed(
                  Math.max(0, i - NEIGHBOURS), Math.min(centres.length - 2, i + NEIGHBOURS))
              .filter(j -> j != step)
              .mapToDouble(j -> centres[j + 1] - centres[j])
              .sorted()
              .toArray();
      // The second longest, so that neither a second gap nor overlapping detectors mislead.
      double usual =
          around.length < NEIGHBOURS ? Double.POSITIVE_INFINITY : around[around.length - 2];
      gapAfter[i] = centres[i + 1] - centres[i] > GAP * usual;
    }
  }

  /** The first of some wavelengths that is the wanted one, or -1. */
  public static int indexOf(double[] wavelengths, double wanted) {
    return IntStream.range(0, wavelengths.length)
        .filter(i -> Math.abs(wavelengths[i] - wanted) <= SAME_NANOMETRES)
        .findFirst()
        .orElse(-1);
  }

  /** Spectra on other bands, whose widths may be unknown. */
  public double[][] apply(double[][] spectra, double[] bands, double[] widths) {
    return apply(spectra, new Wavelengths(bands, widths, ""));
  }

  /** Spectra on bands whose responses may be flat. */
  public double[][] apply(double[][] spectra, Wavelengths target) {
    double[] bands = target.centres();
    double[] widths = target.widths();
    double[][] moved = new double[spectra.length][bands.length];
    for (int i = 0; i < moved.length; i++) {
      double[] spectrum =
          Arrays.stream(spectra[i]).map(v -> Math.abs(v) < 1e30 ? v : Double.NaN).toArray();
      Arrays.setAll(
          moved[i],
          b ->
              target.flat()
                  ? mean(spectrum, bands[b], widths[b])
                  : value(spectrum, bands[b], widths.length > 0 ? widths[b] : 0));
    }
    return moved;
  }

  /** One band's value; NaN if the spectrum does not cover its centre. A width of 0 is unknown. */
  double value(double[] spectrum, double centre, double width) {
    double atCentre = interpolate(spectrum, centre);
    if (Double.isNaN(atCentre) || !(width > 0)) {
      return atCentre;
    }
    double sigma = width / FWHM_PER_SIGMA;
    int within = below(centre + 4 * sigma) - below(centre - 4 * sigma);
    int points = Math.max(LEAST_POINTS, 4 * within);
    double sum = 0;
    double weights = 0;
    for (int i = -points / 2; i <= points / 2; i++) {
      double z = 8.0 * i / points;
      double value = interpolate(spectrum, centre + z * sigma);
      if (!Double.isNaN(value)) {
        double weight = Math.exp(-z * z / 2);
        sum += weight * value;
        weights += weight;
      }
    }
    return sum / weights;
  }

  /** The mean over a band's width; NaN if the spectrum does not cover its centre. */
  private double mean(double[] spectrum, double centre, double width) {
    int points =
        Math.max(LEAST_POINTS, 4 * (below(centre + width / 2) - below(centre - width / 2)));
    return Double.isNaN(interpolate(spectrum, centre))
        ? Double.NaN
        : IntStream.range(0, points)
            .mapToDouble(i -> interpolate(spectrum, centre + width * ((i + 0.5) / points - 0.5)))
            .filter(value -> !Double.isNaN(value))
            .average()
            .orElse(Double.NaN);
  }

  /** The last band at or below a wavelength, or -1. */
  private int below(double wavelength) {
    int found = Arrays.binarySearch(centres, wavelength);
    return found >= 0 ? found : -found - 2;
  }

  private double interpolate(double[] spectrum, double wavelength) {
    int left = below(wavelength);
    if (left >= 0 && left + 1 < centres.length && !gapAfter[left] && wavelength > centres[left]) {
      double share = (wavelength - centres[left]) / (centres[left + 1] - centres[left]);
      return (1 - share) * spectrum[order[left]] + share * spectrum[order[left + 1]];
    }
    for (int end = Math.max(0, left); end <= Math.min(left + 1, centres.length - 1); end++) {
      if (Math.abs(centres[end] - wavelength) <= SAME_NANOMETRES) {
        return spectrum[order[end]];
      }
    }
    return Double.NaN;
  }
}
