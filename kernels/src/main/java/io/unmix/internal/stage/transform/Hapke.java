package io.unmix.internal.stage.transform;

/**
 * The single-scattering albedo of a powder of isotropic scatterers (Hapke, Theory of Reflectance
 * and Emittance Spectroscopy). An albedo w has the reflectance {@code w / ((1 + 2 a g) (1 + 2 b
 * g))}, where {@code g = sqrt(1 - w)}. Values outside 0 to 1 are clipped.
 *
 * @param a the cosine of the angle of incidence
 * @param b the cosine of the angle of emergence
 */
record Hapke(double a, double b) implements Transform {
  static Hapke at(double incidence, double emergence) {
    return new Hapke(
        StrictMath.cos(Math.toRadians(incidence)), StrictMath.cos(Math.toRadians(emergence)));
  }

  @Override
  public double[][] planes(double[][] measured, int pixels) {
    double[][] albedos = new double[measured.length][pixels];
    for (int band = 0; band < measured.length; band++) {
      clip(measured[band], albedos[band]);
      invert(albedos[band], a + b, 4 * a * b);
    }
    return albedos;
  }

  // Two loops, each short enough for the compiler to vectorize.
  private static void clip(double[] values, double[] clipped) {
    for (int p = 0; p < clipped.length; p++) {
      clipped[p] = Math.min(1, Math.max(0, values[p]));
    }
  }

  private static void invert(double[] values, double sum, double product) {
    for (int p = 0; p < values.length; p++) {
      double linear = sum * values[p];
      double q = 1 + product * values[p];
      double g = (Math.sqrt(linear * linear + q * (1 - values[p])) - linear) / q;
      values[p] = 1 - g * g;
    }
  }

  @Override
  public double restore(double value) {
    double albedo = Math.min(1, Math.max(0, value));
    double g = Math.sqrt(1 - albedo);
    return albedo / ((1 + 2 * a * g) * (1 + 2 * b * g));
  }

  @Override
  public double ceiling() {
    return 1;
  }
}
