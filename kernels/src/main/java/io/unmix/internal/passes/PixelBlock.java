package io.unmix.internal.passes;

import io.unmix.internal.linalg.Planes;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Correlations;
import io.unmix.internal.nnls.Dictionary;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Consecutive pixels in the image's units.
 *
 * @param planes by used band, then pixel; zero where the pixel is invalid. A reader overwrites them
 *     with its next block, and they may be longer than this one
 * @param valid one flag for each pixel of the block
 */
public record PixelBlock(long firstPixel, double[][] planes, boolean[] valid)
    implements Serializable {
  /** No measurement is this large. Such numbers are fill values that nobody declared. */
  public static final double HUGE = 1e30;

  /** Copies one spectrum per row. A pixel with a value that is not finite is invalid. */
  public static PixelBlock of(long firstPixel, double[][] rows) {
    double[][] planes = new double[rows[0].length][rows.length];
    boolean[] valid = new boolean[rows.length];
    for (int p = 0; p < rows.length; p++) {
      valid[p] = isValid(rows[p]);
      for (int band = 0; valid[p] && band < planes.length; band++) {
        planes[band][p] = rows[p][band];
      }
    }
    return new PixelBlock(firstPixel, planes, valid);
  }

  /** Whether every value of a spectrum is a measurement. */
  public static boolean isValid(double[] spectrum) {
    return Arrays.stream(spectrum).allMatch(value -> Math.abs(value) < HUGE);
  }

  /** The same with planes of its own. */
  public PixelBlock copy() {
    return new PixelBlock(
        firstPixel,
        Arrays.stream(planes).map(plane -> Arrays.copyOf(plane, pixels())).toArray(double[][]::new),
        valid);
  }

  /** The number of pixels, valid or not. */
  public int pixels() {
    return valid.length;
  }

  /** A copy of one pixel's spectrum. */
  public double[] spectrum(int pixel) {
    return Spectra.column(planes, pixel);
  }

  /** Whether a pixel is valid and not zero. */
  public boolean isLit(int pixel) {
    for (double[] plane : planes) {
      if (plane[pixel] != 0) {
        return valid[pixel];
      }
    }
    return false;
  }

  /** By direction, then pixel: their inner product. */
  public double[][] project(double[][] directions) {
    return Planes.project(directions, planes, pixels());
  }

  /** The squared norm of each pixel. */
  public double[] energies() {
    return Planes.energies(planes, pixels());
  }

  /** What the solvers need. */
  public Correlations correlate(Dictionary dictionary) {
    return dictionary.correlate(planes, valid);
  }
}
