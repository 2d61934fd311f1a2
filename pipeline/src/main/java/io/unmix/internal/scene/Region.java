package io.unmix.internal.scene;

import java.io.Serializable;

/** A rectangle of an image with all its bands. */
public record Region(int line, int lines, int sample, int samples) implements Serializable {
  /** The number of pixels. */
  public int pixels() {
    return lines * samples;
  }
}
