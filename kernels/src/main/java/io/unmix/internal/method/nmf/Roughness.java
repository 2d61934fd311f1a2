package io.unmix.internal.method.nmf;

import java.util.Arrays;

/** The three Tikhonov penalties on a spectrum, each half a squared norm. */
public enum Roughness {
  /** Of its deviation from a constant of the same sum. */
  CONSTANT,
  /** Of each band less the one before it. */
  FIRST,
  /** Of each band less the mean of its neighbours. */
  SECOND;

  private static final double[] NEGATIVE_FIRST = {1, 0, 0};
  private static final double[] NEGATIVE_SECOND = {0.5, 0, 0.5};

  /**
   * The penalty on {@code x[from..to)}; adds its gradient's parts, times a weight, to the arrays.
   */
  double apply(double[] x, int from, int to, double weight, double[] pull, double[] push) {
    double value = 0;
    if (this == CONSTANT) {
      double mean = Arrays.stream(x, from, to).sum() / (to - from);
      for (int i = from; i < to; i++) {
        value += (x[i] - mean) * (x[i] - mean) / 2;
        push[i] += weight * x[i];
        pull[i] += weight * mean;
      }
      return value;
    }
    double[] mask = this == FIRST ? NEGATIVE_FIRST : NEGATIVE_SECOND;
    for (int i = from + 1; i < (this == FIRST ? to : to - 1); i++) {
      int after = Math.min(to - 1, i + 1);
      double expected = mask[0] * x[i - 1] + mask[2] * x[after];
      value += (x[i] - expected) * (x[i] - expected) / 2;
      push[i] += weight * x[i];
      pull[i] += weight * expected;
      push[i - 1] += weight * mask[0] * expected;
      pull[i - 1] += weight * mask[0] * x[i];
      push[after] += weight * mask[2] * expected;
      pull[after] += weight * mask[2] * x[i];
    }
    return value;
  }
}
