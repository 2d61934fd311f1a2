package io.unmix.internal.stage.transform;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;

/**
 * Divides each spectrum by its upper convex hull (Clark and Roush, Reflectance Spectroscopy:
 * Quantitative Analysis Techniques for Remote Sensing Applications). Negative values count as zero,
 * and where the hull is zero the quotient is 1.
 *
 * @param order the bands by rising position
 * @param positions in that order
 */
record Continuum(int[] order, double[] positions) implements Transform {
  private static final int LEAST_BANDS = 3;

  /** The pixels that are turned from planes into rows at a time: a cache line of each plane. */
  private static final int TILE = 8;

  static Continuum over(BandSet bands) {
    if (bands.used().length < LEAST_BANDS) {
      throw new BadInputException(
          bands.owner()
              + " has "
              + bands.used().length
              + " band(s) in use, and removing the continuum needs at least "
              + LEAST_BANDS);
    }
    double[] places = positionsOf(bands);
    int[] order = Spectra.largest(Spectra.scaled(places, -1), places.length);
    return new Continuum(order, Spectra.select(places, order));
  }

  static double[] positionsOf(BandSet bands) {
    return bands.wavelengths().known()
        ? bands.usedWavelengths().inNanometres().centres()
        : Arrays.stream(bands.used()).asDoubleStream().toArray();
  }

  @Override
  public double[][] planes(double[][] measured, int pixels) {
    double[][] quotients = new double[order.length][pixels];
    double[][] rows = new double[TILE][order.length];
    int[] corners = new int[order.length + 1];
    for (int first = 0; first < pixels; first += TILE) {
      int count = Math.min(TILE, pixels - first);
      for (int band = 0; band < order.length; band++) {
        double[] plane = measured[order[band]];
        for (int p = 0; p < count; p++) {
          rows[p][band] = Math.max(0, plane[first + p]);
        }
      }
      for (int p = 0; p < count; p++) {
        divide(rows[p], corners, hull(rows[p], corners, records(rows[p], corners)));
      }
      for (int band = 0; band < order.length; band++) {
        double[] plane = quotients[order[band]];
        for (int p = 0; p < count; p++) {
          plane[first + p] = rows[p][band];
        }
      }
    }
    return quotients;
  }

  /**
   * Lists the bands that exceed all before them or all after them, which alone can be corners;
   * returns their number. Values that are not negative are ordered as their bits are, and integers
   * are compared without a branch.
   */
  private static int records(double[] values, int[] bands) {
    int rising = 0;
    long most = -1;
    for (int band = 0; band < values.length; band++) {
      long bits = Double.doubleToRawLongBits(values[band]);
      long higher = (most - bits) >> 63;
      bands[rising] = band;
      rising -= (int) higher;
      most ^= (most ^ bits) & higher;
    }
    int falling = values.length;
    most = -1;
    for (int band = values.length - 1, peak = bands[rising - 1]; band > peak; band--) {
      long bits = Double.doubleToRawLongBits(values[band]);
      long higher = (most - bits) >> 63;
      bands[falling] = band;
      falling += (int) higher;
      most ^= (most ^ bits) & higher;
    }
    System.arraycopy(bands, falling + 1, bands, rising, values.length - falling);
    return rising + values.length - falling;
  }

  /**
   * Keeps those of the listed bands that are corners, by Andrew's monotone chain; returns their
   * number.
   */
  private int hull(double[] values, int[] bands, int listed) {
    int kept = 0;
    for (int i = 0; i < listed; i++) {
      int next = bands[i];
      while (kept > 1 && !isAbove(values, bands[kept - 2], bands[kept - 1], next)) {
        kept--;
      }
      bands[kept++] = next;
    }
    return kept;
  }

  private boolean isAbove(double[] values, int left, int middle, int right) {
    return (values[middle] - values[left]) * (positions[right] - positions[left])
        > (values[right] - values[left]) * (positions[middle] - positions[left]);
  }

  private void divide(double[] values, int[] corners, int count) {
    for (int i = 0; i + 1 < count; i++) {
      int left = corners[i];
      int right = corners[i + 1];
      double start = values[left];
      double origin = positions[left];
      double width = positions[right] - origin;
      double slope = width > 0 ? (values[right] - start) / width : 0;
      values[left] = 1;
      for (int band = left + 1; band < right; band++) {
        double hull = start + slope * (positions[band] - origin);
        values[band] = hull > 0 ? Math.min(1, values[band] / hull) : 1;
      }
    }
    values[values.length - 1] = 1;
  }

  @Override
  public double restore(double value) {
    return value;
  }

  /** The depths of the absorptions, since all quotients lie near 1. */
  @Override
  public double[][] shapes(double[][] spectra) {
    return Spectra.map(apply(spectra), row -> Arrays.stream(row).map(value -> 1 - value).toArray());
  }
}
