package io.unmix.internal.scene;

/** A rectangle of an image with all its bands: either whole lines, or a part of one line. */
public record Region(int line, int lines, int sample, int samples) {
  /** The number of pixels. */
  public int pixels() {
    return lines * samples;
  }
}
