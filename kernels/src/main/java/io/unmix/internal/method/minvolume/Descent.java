package io.unmix.internal.method.minvolume;

import java.util.ArrayList;
import java.util.List;
import org.ddogleg.optimization.FactoryOptimization;
import org.ddogleg.optimization.UnconstrainedMinimization;
import org.ddogleg.optimization.functions.FunctionNtoN;
import org.ddogleg.optimization.functions.FunctionNtoS;

/**
 * Where BFGS ends on a {@link Likelihood}.
 *
 * @param costs at the start and after each step
 */
record Descent(double[][] change, double[] costs, boolean converged) {
  private static final double FLAT_GRADIENT = 1e-6;

  /** A line search takes about this many evaluations at most. */
  private static final int CALLS_PER_STEP = 20;

  static Descent on(Likelihood likelihood, int rank, int steps, double tolerance) {
    int size = rank * rank;
    double[] best = new double[size];
    double start = likelihood.value(best);
    // The optimizer's tolerance is relative, and its first step aims at the least value given.
    double offset = rank - start;
    UnconstrainedMinimization optimizer = FactoryOptimization.quasiNewtonBfgs(null);
    optimizer.setFunction(
        new FunctionNtoS() {
          @Override
          public int getNumOfInputsN() {
            return size;
          }

          @Override
          public double process(double[] variables) {
            return likelihood.value(variables) + offset;
          }
        },
        new FunctionNtoN() {
          @Override
          public int getN() {
            return size;
          }

          @Override
          public void process(double[] variables, double[] gradient) {
            System.arraycopy(likelihood.gradient(variables), 0, gradient, 0, size);
          }
        },
        rank - Math.abs(start) - 10.0 * rank);
    optimizer.initialize(best, tolerance * 1e-3, FLAT_GRADIENT);
    List<Double> costs = new ArrayList<>(List.of(start));
    boolean converged = false;
    for (long call = 0;
        !converged && costs.size() <= steps && call < (long) CALLS_PER_STEP * steps;
        call++) {
      converged = optimizer.iterate();
      double cost = optimizer.isUpdated() ? optimizer.getFunctionValue() - offset : Double.NaN;
      if (cost < costs.get(costs.size() - 1)) {
        costs.add(cost);
        best = optimizer.getParameters().clone();
      }
    }
    return new Descent(
        likelihood.change(best),
        costs.stream().mapToDouble(Double::doubleValue).toArray(),
        converged);
  }
}
