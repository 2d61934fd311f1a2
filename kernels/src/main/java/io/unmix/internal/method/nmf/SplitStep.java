package io.unmix.internal.method.nmf;

import java.util.Arrays;

/**
 * One step of the split-gradient method (Theys, Lantéri and Richard): {@code x + a x (pull / push -
 * 1)}. At {@code a = 1} it is the multiplicative update; Armijo's rule looks for a longer step that
 * keeps {@code x} positive and lowers the cost.
 *
 * <p>Under flux conservation the negative gradient is shifted until it is nonnegative, and divided
 * by its mean weighted by {@code x}, so that no step changes a group's sum.
 */
final class SplitStep {
  /** No variable falls below this share of its group, since zero would hold it for ever. */
  private static final double FLOOR = 1e-12;

  static final double INSIDE = 0.9;
  static final double LONGEST = 1e6;
  static final double SUFFICIENT = 0.3;
  static final double SHORTEST_SHARE = 0.01;
  private static final int MOST_TRIALS = 25;

  private final SgmOptions options;
  private final int group;
  private final double[] pull;
  private final double[] push;
  private final double[] direction;
  private final double[] trial;

  /** Prepares for {@code length} variables, of which each {@code group} in a row share a flux. */
  SplitStep(SgmOptions options, int length, int group) {
    this.options = options;
    this.group = group;
    pull = new double[length];
    push = new double[length];
    direction = new double[length];
    trial = new double[length];
  }

  /**
   * Moves {@code x}, whose groups add up to {@code flux} if that is conserved; returns its cost.
   */
  double take(SplitObjective objective, double[] x, double flux) {
    Arrays.fill(pull, 0);
    Arrays.fill(push, 0);
    objective.split(x, pull, push);
    for (int first = 0; first < x.length; first += group) {
      aim(x, first);
    }
    if (!options.armijo()) {
      move(x, 1, flux);
      System.arraycopy(trial, 0, x, 0, x.length);
      return objective.value(x);
    }
    return search(objective, x, flux);
  }

  private void aim(double[] x, int first) {
    double shift = 0;
    double sum = 0;
    double weighted = 0;
    for (int i = first; options.flux() && i < first + group; i++) {
      shift = push[i] > shift ? push[i] : shift;
      sum += x[i];
      weighted += x[i] * (pull[i] - push[i]);
    }
    double mean = options.flux() ? weighted / sum + shift : 0;
    for (int i = first; i < first + group; i++) {
      double ratio = options.flux() ? (pull[i] - push[i] + shift) / mean : pull[i] / push[i];
      direction[i] = Double.isFinite(ratio) ? x[i] * (ratio - 1) : 0;
    }
  }

  private double search(SplitObjective objective, double[] x, double flux) {
    double before = objective.value(x);
    double slope = 0;
    double length = LONGEST;
    for (int i = 0; i < x.length; i++) {
      slope += (push[i] - pull[i]) * direction[i];
      length = length * direction[i] < -INSIDE * x[i] ? -INSIDE * x[i] / direction[i] : length;
    }
    for (int tried = 0; tried < MOST_TRIALS && before + length * slope < before; tried++) {
      move(x, length, flux);
      double after = objective.value(trial);
      if (after <= before + SUFFICIENT * length * slope) {
        System.arraycopy(trial, 0, x, 0, x.length);
        return after;
      }
      // To the minimum of the parabola through what is known.
      double share = -slope * length / (2 * (after - before - slope * length));
      length *= share > SHORTEST_SHARE ? share : SHORTEST_SHARE;
    }
    return before;
  }

  /** The least value of a variable whose group has this sum. */
  static double floor(double sum) {
    return FLOOR * sum + 1e-100;
  }

  private void move(double[] x, double length, double flux) {
    for (int first = 0; first < x.length; first += group) {
      double before = 0;
      for (int i = first; i < first + group; i++) {
        before += x[i];
      }
      double floor = floor(before);
      double sum = 0;
      for (int i = first; i < first + group; i++) {
        double value = x[i] + length * direction[i];
        trial[i] = value > floor ? value : floor;
        sum += trial[i];
      }
      for (int i = first; options.flux() && i < first + group; i++) {
        trial[i] *= flux / sum;
      }
    }
  }
}
