package io.unmix.internal.screening;

/** The numbers that programs write where there is no measurement, whether or not they say so. */
public final class Fill {
  /** No value above this is a {@link #isMarker marker}. */
  public static final double HIGHEST_MARKER = -9999;

  private static final double[] MARKERS = {
    HIGHEST_MARKER, -32767, -32768, -99999, -999999, Integer.MIN_VALUE
  };
  private static final double[] WHOLE_PIXELS = {
    0, -99, -999, 9999, 32767, 65534, 65535, 99999, Integer.MAX_VALUE, 4294967295.0
  };

  /** From this many bands on, no measured spectrum is flat and negative. */
  private static final int MANY_BANDS = 8;

  private Fill() {}

  /** Whether a value means a gap even in a single band. */
  public static boolean isMarker(double value) {
    return value <= HIGHEST_MARKER && among(MARKERS, value);
  }

  /** Whether a value is one that programs fill whole pixels with, other than zero. */
  public static boolean isCustomary(double value) {
    return (value <= -99 || value >= 9999) && among(WHOLE_PIXELS, value);
  }

  /** Whether a pixel that holds this one value in all of its bands is no measurement. */
  public static boolean fills(double value, int bands) {
    return among(WHOLE_PIXELS, value) || isMarker(value) || (value < 0 && bands >= MANY_BANDS);
  }

  static boolean isIn(double[] spectrum) {
    boolean flat = true;
    for (double value : spectrum) {
      if (isMarker(value)) {
        return true;
      }
      flat &= value == spectrum[0];
    }
    return flat && fills(spectrum[0], spectrum.length);
  }

  private static boolean among(double[] values, double value) {
    for (double other : values) {
      if (other == value) {
        return true;
      }
    }
    return false;
  }
}
