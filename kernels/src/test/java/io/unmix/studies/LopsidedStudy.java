package io.unmix.studies;

import io.unmix.arrays.Nnls;
import io.unmix.internal.math.linalg.Spectra;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Cases T1 to T6 of Nguyen and Ho: positive or signed, with equal, random or very varied lengths.
 */
class LopsidedStudy {
  private static final double[][] PUBLISHED = {
    {1384, 147, 1600},
    {161, 12, 167},
    {1472, 72, 1600},
    {256, 13, 139},
    {1455, 155, 1600},
    {266, 12, 276}
  };

  record Case(double[][] matrix, double[] b) {
    static Case of(int number, int rows, int columns) {
      SplittableRandom random = new SplittableRandom(number);
      double low = number % 2 == 1 ? 0 : -1;
      double[][] atoms = new double[columns][];
      for (int j = 0; j < columns; j++) {
        double length =
            number % 3 == 1
                ? 1
                : number % 3 == 2
                    ? random.nextDouble(0.01, 1)
                    : Math.pow(10, random.nextDouble(-2, 2));
        atoms[j] = Spectra.scaled(Spectra.unit(random.doubles(rows, low, 1).toArray()), length);
      }
      double[] x =
          random
              .doubles(columns, low, 1)
              .map(value -> random.nextDouble() < 0.2 ? 0 : value)
              .toArray();
      return new Case(Spectra.transpose(atoms), Spectra.combine(atoms, x));
    }

    /** As a share of the objective at zero. */
    double objective(Nnls.Solution solution) {
      return Math.pow(solution.residualNorm() / Spectra.norm(b), 2);
    }
  }

  private static long processorNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  static void print() {
    Studies.table(
        "6000 x 4000 on one thread: seconds (published), and objectives as shares of that at zero",
        "Case",
        "Gram matrix",
        "active-set",
        "anti-lopsided",
        "accelerated",
        "Objective",
        "Largest difference");
    for (int number = 1; number <= 6; number++) {
      Case problem = Case.of(number, 6000, 4000);
      long start = processorNanos();
      Nnls nnls = new Nnls(problem.matrix);
      List<Object> cells = new ArrayList<>(List.of("T" + number, (processorNanos() - start) / 1e9));
      List<Nnls.Solution> solutions = new ArrayList<>();
      for (String solver : List.of("active-set", "anti-lopsided", "accelerated-anti-lopsided")) {
        start = processorNanos();
        solutions.add(nnls.solver(solver).iterations(20_000).solve(problem.b));
        double seconds = (processorNanos() - start) / 1e9;
        int last = solutions.size() - 1;
        cells.add(
            String.format(
                Locale.ROOT,
                "%.1f%s (%.0f)",
                seconds,
                solutions.get(last).converged() ? "" : ", not converged",
                PUBLISHED[number - 1][last]));
      }
      double exact = problem.objective(solutions.get(0));
      cells.add(exact);
      cells.add(
          solutions.stream()
              .mapToDouble(solution -> Math.abs(problem.objective(solution) - exact))
              .max()
              .orElseThrow());
      Studies.row(cells.toArray());
    }
  }
}
