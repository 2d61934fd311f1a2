package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Spectra;

/**
 * Projected steepest descent with an exact line search over the free variables (Nguyen and Ho,
 * Algorithm 1). The projected step need not descend, so a second exact search shortens it. Each
 * step also stops a little short of the minimum, which breaks the zigzag on correlated spectra.
 */
public final class AntiLopsided extends GradientSolver {
  private static final double RELAXATION = 0.9;

  private final double[] direction;
  private final double[] curved;

  /** Creates a solver for one thread. */
  public AntiLopsided(Dictionary dictionary, Convergence convergence) {
    super(dictionary, convergence);
    direction = new double[dictionary.rank()];
    curved = new double[dictionary.rank()];
  }

  @Override
  void restart() {}

  @Override
  void step() {
    for (int j = 0; j < solution.length; j++) {
      direction[j] = solution[j] > 0 || gradient[j] < 0 ? -gradient[j] : 0;
    }
    double length = RELAXATION * minimumAlongDirection();
    boolean projected = false;
    for (int j = 0; j < solution.length; j++) {
      projected |= solution[j] + length * direction[j] < 0;
    }
    if (projected) {
      for (int j = 0; j < solution.length; j++) {
        direction[j] = Math.max(-solution[j], length * direction[j]);
      }
      length = Math.min(1, minimumAlongDirection());
    }
    Spectra.addScaled(solution, length, direction);
    Spectra.addScaled(gradient, length, curved);
  }

  private double minimumAlongDirection() {
    multiply(direction, curved);
    double curvature =
        Math.max(Spectra.dot(direction, curved), 1e-16 * Spectra.dot(direction, direction));
    return curvature > 0 ? -Spectra.dot(gradient, direction) / curvature : 0;
  }
}
