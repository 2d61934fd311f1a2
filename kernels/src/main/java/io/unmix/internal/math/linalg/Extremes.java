package io.unmix.internal.math.linalg;

/** The least and the greatest of each pixel's numbers; NaN if one of them is. */
public record Extremes(double[] low, double[] high) {
  /** Those of some pixels, given as one plane per band. */
  public static Extremes of(double[][] planes, int pixels) {
    double[] low = Spectra.filled(pixels, Double.POSITIVE_INFINITY);
    double[] high = Spectra.filled(pixels, Double.NEGATIVE_INFINITY);
    for (double[] plane : planes) {
      enclose(plane, low, high);
    }
    return new Extremes(low, high);
  }

  private static void enclose(double[] plane, double[] low, double[] high) {
    for (int p = 0; p < low.length; p++) {
      low[p] = Math.min(low[p], plane[p]);
      high[p] = Math.max(high[p], plane[p]);
    }
  }
}
