package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Spectra;

/**
 * Nesterov's method on the rescaled problem (Nguyen and Ho's Anti+Acc). The step follows the
 * largest curvature met, and the momentum is dropped when it points uphill. Prefer it to {@link
 * AntiLopsided} unless one direction of the Gram matrix dwarfs all others.
 */
public final class AcceleratedAntiLopsided extends GradientSolver {
  private final double[] point;
  private final double[] pointGradient;
  private final double[] move;
  private final double[] curved;
  private double curvature;
  private int age;

  /** Creates a solver for one thread. */
  public AcceleratedAntiLopsided(Dictionary dictionary, Convergence convergence) {
    super(dictionary, convergence);
    point = new double[dictionary.rank()];
    pointGradient = new double[point.length];
    move = new double[point.length];
    curved = new double[point.length];
  }

  @Override
  void restart() {
    System.arraycopy(solution, 0, point, 0, point.length);
    System.arraycopy(gradient, 0, pointGradient, 0, point.length);
    curvature = 1;
    age = 0;
  }

  @Override
  void step() {
    descendFromPoint();
    double uphill = 0;
    for (int j = 0; j < point.length; j++) {
      uphill -= move[j] * (point[j] + move[j] - solution[j]);
    }
    age = uphill > 0 ? 0 : age + 1;
    double momentum = age / (age + 3.0);
    for (int j = 0; j < point.length; j++) {
      double next = point[j] + move[j];
      double nextGradient = pointGradient[j] + curved[j];
      point[j] = next + momentum * (next - solution[j]);
      pointGradient[j] = nextGradient + momentum * (nextGradient - gradient[j]);
      solution[j] = next;
      gradient[j] = nextGradient;
    }
  }

  private void descendFromPoint() {
    while (true) {
      for (int j = 0; j < point.length; j++) {
        move[j] = Math.max(-point[j], -pointGradient[j] / curvature);
      }
      multiply(move, curved);
      double met = Spectra.dot(move, curved) / Spectra.dot(move, move);
      if (!(met > curvature)) {
        return;
      }
      curvature = 1.05 * met;
    }
  }
}
