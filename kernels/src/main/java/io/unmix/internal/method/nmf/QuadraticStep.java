package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;

/**
 * {@link SplitStep}'s line search for all pixels of a block at once, under the plain squared error.
 * Along a line that cost is a parabola, so no trial has to be evaluated.
 */
final class QuadraticStep {
  private final double[][] abundances;
  private final double[][] directions;

  // By pixel.
  private final double[] costs;
  private final double[] slopes;
  private final double[] curvatures;
  private final double[] totals;

  /** The largest share of itself that any abundance loses in a step of length one. */
  private final double[] losses;

  private QuadraticStep(double[][] abundances, double[] energies) {
    this.abundances = abundances;
    int pixels = energies.length;
    directions = new double[abundances.length][pixels];
    costs = Spectra.scaled(energies, 0.5);
    slopes = new double[pixels];
    curvatures = new double[pixels];
    totals = new double[pixels];
    losses = new double[pixels];
  }

  /**
   * Moves the abundances, by material and then pixel; returns the sum of the pixels' costs.
   *
   * @param products those of the pixels with the spectra
   */
  static double take(
      double[][] gram, double[][] products, double[] energies, double[][] abundances) {
    QuadraticStep step = new QuadraticStep(abundances, energies);
    double[][] pushes = Planes.project(gram, abundances, energies.length);
    for (int j = 0; j < gram.length; j++) {
      step.aim(abundances[j], products[j], pushes[j], step.directions[j]);
      step.measure(abundances[j], products[j], pushes[j], step.directions[j]);
    }
    double[][] turns = Planes.project(gram, step.directions, energies.length);
    for (int j = 0; j < gram.length; j++) {
      step.bend(step.directions[j], turns[j]);
    }
    return step.move();
  }

  private void aim(double[] x, double[] pull, double[] push, double[] direction) {
    for (int p = 0; p < x.length; p++) {
      double loss = (push[p] - pull[p]) / (push[p] + Double.MIN_NORMAL);
      direction[p] = -x[p] * loss;
      losses[p] = Math.max(losses[p], loss);
    }
  }

  private void measure(double[] x, double[] pull, double[] push, double[] direction) {
    for (int p = 0; p < x.length; p++) {
      costs[p] += x[p] * (push[p] * 0.5 - pull[p]);
    }
    for (int p = 0; p < x.length; p++) {
      slopes[p] += (push[p] - pull[p]) * direction[p];
    }
    Spectra.addScaled(totals, 1, x);
  }

  private void bend(double[] direction, double[] turn) {
    for (int p = 0; p < turn.length; p++) {
      curvatures[p] += direction[p] * turn[p];
    }
  }

  private double move() {
    double cost = 0;
    for (int p = 0; p < costs.length; p++) {
      double length = length(p);
      cost += costs[p];
      if (length > 0) {
        cost += length * (slopes[p] + length * curvatures[p] / 2);
        double floor = SplitStep.floor(totals[p]);
        for (int j = 0; j < abundances.length; j++) {
          double value = abundances[j][p] + length * directions[j][p];
          abundances[j][p] = value > floor ? value : floor;
        }
      }
    }
    return cost;
  }

  /** Zero if no step lowers the pixel's cost by more than rounding. */
  private double length(int p) {
    double best = -slopes[p] / curvatures[p];
    double length =
        losses[p] * SplitStep.LONGEST > SplitStep.INSIDE
            ? SplitStep.INSIDE / losses[p]
            : SplitStep.LONGEST;
    while (costs[p] + length * slopes[p] < costs[p] && best > 0) {
      if (length <= 2 * (1 - SplitStep.SUFFICIENT) * best) {
        return length;
      }
      length = best > SplitStep.SHORTEST_SHARE * length ? best : SplitStep.SHORTEST_SHARE * length;
    }
    return 0;
  }
}
