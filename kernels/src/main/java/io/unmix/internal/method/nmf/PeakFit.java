package io.unmix.internal.method.nmf;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The nearest vector that adds up to one, rises up to a given split and falls after it, by
 * accelerated projected gradient (Ang, Gillis, Vandaele and De Sterck). The variables are its steps
 * {@code y >= 0} from either end, so it is two running sums of them, and the sum is {@code b'y}.
 */
final class PeakFit {
  private static final int ITERATIONS_PER_BAND = 10;
  private static final int LEAST_ITERATIONS = 500;
  private static final double TOLERANCE = 1e-9;

  private final double[] target;
  private final int split;
  private final double[] weights;

  /** That of the last projection, which is close to the next one's. */
  private double multiplier;

  private PeakFit(double[] target, int split) {
    this.target = target;
    this.split = split;
    weights =
        IntStream.range(0, target.length)
            .mapToDouble(i -> i < split ? split - i : i - split + 1)
            .toArray();
  }

  /** The fit whose first {@code split} values rise. */
  static double[] of(double[] target, int split) {
    return new PeakFit(target, split).solve();
  }

  private double[] solve() {
    int length = target.length;
    // One over the squared norm of a running sum over the longer side.
    double rate = Math.pow(2 * Math.sin(Math.PI / (4 * Math.max(split, length - split) + 2)), 2);
    double[] steps = new double[length];
    Arrays.setAll(
        steps,
        i ->
            target[i]
                - (i == 0 && split > 0 || i == length - 1 && split < length
                    ? 0
                    : target[i < split ? i - 1 : i + 1]));
    project(steps);
    double[] point = steps.clone();
    double[] next = new double[length];
    int age = 0;
    for (int left = Math.max(LEAST_ITERATIONS, ITERATIONS_PER_BAND * length); left > 0; left--) {
      gradient(point, next);
      for (int i = 0; i < length; i++) {
        next[i] = point[i] - rate * next[i];
      }
      project(next);
      double uphill = 0;
      double moved = 0;
      for (int i = 0; i < length; i++) {
        uphill += (point[i] - next[i]) * (next[i] - steps[i]);
        moved += Math.abs(next[i] - point[i]);
      }
      age = uphill > 0 ? 0 : age + 1;
      for (int i = 0; i < length; i++) {
        point[i] = next[i] + age / (age + 3.0) * (next[i] - steps[i]);
        steps[i] = next[i];
      }
      if (moved < TOLERANCE * rate) {
        break;
      }
    }
    accumulate(steps, next);
    return next;
  }

  private void accumulate(double[] steps, double[] out) {
    double sum = 0;
    for (int i = 0; i < split; i++) {
      out[i] = sum += steps[i];
    }
    sum = 0;
    for (int i = steps.length - 1; i >= split; i--) {
      out[i] = sum += steps[i];
    }
  }

  private void gradient(double[] steps, double[] out) {
    accumulate(steps, out);
    double sum = 0;
    for (int i = split - 1; i >= 0; i--) {
      out[i] = sum += out[i] - target[i];
    }
    sum = 0;
    for (int i = split; i < out.length; i++) {
      out[i] = sum += out[i] - target[i];
    }
  }

  /** On {@code y >= 0, b'y = 1}. Newton's method passes the multiplier's break points in order. */
  private void project(double[] values) {
    // The sum is convex in the multiplier, so one step from anywhere lands at or below the root.
    for (boolean first = true; ; first = false) {
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < values.length; i++) {
        double weight = values[i] > multiplier * weights[i] ? weights[i] : 0;
        sum += weight * values[i];
        squares += weight * weight;
      }
      double next = squares > 0 ? (sum - 1) / squares : -Double.MAX_VALUE / weights.length;
      if (!first && next <= multiplier) {
        break;
      }
      multiplier = next;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(0, values[i] - multiplier * weights[i]);
    }
  }
}
