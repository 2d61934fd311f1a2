package io.unmix.internal.scene;

import io.unmix.internal.linalg.Spectra;

/**
 * Consecutive pixels in the image's units.
 *
 * @param planes by used band, then pixel; zero where the pixel is invalid. The reader overwrites
 *     them with its next block, and they may be longer than this one
 * @param valid one flag for each pixel of the block
 */
public record PixelBlock(long firstPixel, double[][] planes, boolean[] valid) {
  /** The number of pixels, valid or not. */
  public int pixels() {
    return valid.length;
  }

  /** A copy of one pixel's spectrum. */
  public double[] spectrum(int pixel) {
    return Spectra.column(planes, pixel);
  }
}
