package io.unmix.internal.method.fgnsr;

import java.util.Arrays;

/**
 * The Euclidean projection of one row on FGNSR's feasible set (Gillis and Luce, appendix A): {@code
 * 0 <= z}, {@code z_i <= 1} and {@code w_i z_j <= w_j z_i}, where {@code i} is the row's own index.
 *
 * <p>Given {@code t = z_i}, every other entry is clipped to {@code [0, t w_j / w_i]}, and the cost
 * is convex and piecewise quadratic in {@code t}. Its derivative is concave, so Newton's method
 * from the left passes break points in one direction and ends exactly, without the paper's sort.
 */
final class OmegaProjection {
  private final double[] weights;
  private final int[] capped;

  /** The weights {@code w} are nonnegative. */
  OmegaProjection(double[] weights) {
    this.weights = weights;
    capped = new int[weights.length];
  }

  /** Projects, in place, row {@code own}; returns {@code z_i}. */
  double project(double[] values, int own) {
    double t = Math.min(1, Math.max(0, values[own]));
    if (weights[own] == 0) {
      for (int j = 0; j < weights.length; j++) {
        values[j] = j == own ? t : Math.max(0, values[j]);
      }
      return t;
    }
    double inverse = 1 / weights[own];
    t = optimalDiagonal(values, own, t);
    if (t == 0) {
      Arrays.fill(values, 0);
      return 0;
    }
    clip(values, t * inverse);
    values[own] = t;
    return t;
  }

  private void clip(double[] values, double slope) {
    for (int j = 0; j < weights.length; j++) {
      values[j] = Math.max(0, Math.min(values[j], slope * weights[j]));
    }
  }

  private double optimalDiagonal(double[] values, int own, double start) {
    double inverse = 1 / weights[own];
    int count = 0;
    for (int j = 0; j < weights.length; j++) {
      capped[count] = j;
      count += j != own && values[j] > start * inverse * weights[j] ? 1 : 0;
    }
    double t = start;
    while (true) {
      double pull = 0;
      double stiffness = 0;
      for (int k = 0; k < count; k++) {
        pull += weights[capped[k]] * values[capped[k]];
        stiffness += weights[capped[k]] * weights[capped[k]];
      }
      double next = (values[own] + pull * inverse) / (1 + stiffness * inverse * inverse);
      if (next <= t || next >= 1) {
        return next >= 1 ? 1 : t;
      }
      t = next;
      int still = 0;
      for (int k = 0; k < count; k++) {
        int j = capped[k];
        capped[still] = j;
        still += values[j] > t * inverse * weights[j] ? 1 : 0;
      }
      if (still == count) {
        return t;
      }
      count = still;
    }
  }
}
