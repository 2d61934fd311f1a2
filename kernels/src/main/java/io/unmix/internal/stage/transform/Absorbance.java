package io.unmix.internal.stage.transform;

/** The negative decimal logarithm, in which the absorbers of Beer and Lambert's law add up. */
record Absorbance() implements Transform {
  /** Darker values count as this one, whose absorbance is 4. */
  static final double FLOOR = 1e-4;

  private static final double LOG_TEN = StrictMath.log(10);

  @Override
  public double[][] planes(double[][] measured, int pixels) {
    double[][] absorbances = new double[measured.length][pixels];
    for (int band = 0; band < measured.length; band++) {
      convert(measured[band], absorbances[band]);
    }
    return absorbances;
  }

  private static void convert(double[] values, double[] absorbances) {
    for (int p = 0; p < absorbances.length; p++) {
      absorbances[p] = Math.log(values[p] > FLOOR ? values[p] : FLOOR) * (-1 / LOG_TEN);
    }
  }

  @Override
  public double restore(double value) {
    return StrictMath.pow(10, -value);
  }

  @Override
  public double ceiling() {
    return -Math.log10(FLOOR);
  }
}
