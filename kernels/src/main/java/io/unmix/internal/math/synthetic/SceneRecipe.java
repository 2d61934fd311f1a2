package io.unmix.internal.math.synthetic;

import io.unmix.error.BadInputException;

/**
 * What a synthetic scene is like.
 *
 * @param perPixel the most materials in one pixel
 * @param maxAbundance the largest share of one material in a pixel; 1 allows pure pixels
 * @param snr the signal-to-noise ratio in decibels; infinity for no noise
 */
public record SceneRecipe(
    int lines, int samples, int perPixel, double maxAbundance, double snr, long seed) {
  /** Refuses impossible values. */
  public SceneRecipe {
    if (lines < 1 || samples < 1) {
      throw new BadInputException(
          "--lines and --samples must be at least 1, got " + lines + " and " + samples);
    }
    if (perPixel < 1) {
      throw new BadInputException("--per-pixel must be at least 1, got " + perPixel);
    }
    if (!(maxAbundance <= 1 && maxAbundance * perPixel >= 1)) {
      throw new BadInputException(
          "--max-abundance must be between 1/"
              + perPixel
              + " and 1 with "
              + perPixel
              + " materials in a pixel, got "
              + maxAbundance);
    }
    if (!(snr >= -100)) {
      throw new BadInputException("--snr must be at least -100 decibels, got " + snr);
    }
  }
}
