package io.unmix.internal.math.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The successive projection algorithm (Nadisic's thesis, Algorithm 2.2): take the longest row,
 * project all rows away from it, and repeat. This is QR with pivoting, which both the clustering
 * and the extractors use.
 */
public final class Spa {
  /** A residual below this share of the longest row, in squared norm, is rounding error. */
  private static final double EXHAUSTED = 1e-14;

  private Spa() {}

  /** The indices of {@code count} rows in the order chosen; fewer if the rows span less. */
  public static int[] select(double[][] rows, int count) {
    double[] residuals = Spectra.energies(rows);
    double floor = EXHAUSTED * residuals[Spectra.argmax(residuals)];
    List<double[]> basis = new ArrayList<>();
    int[] chosen = new int[count];
    while (basis.size() < count) {
      int next = Spectra.argmax(residuals);
      if (residuals[next] <= floor) {
        break;
      }
      chosen[basis.size()] = next;
      double[] direction = Spectra.unit(orthogonalPart(rows[next], basis));
      basis.add(direction);
      for (int i = 0; i < rows.length; i++) {
        double along = Spectra.dot(direction, rows[i]);
        residuals[i] -= along * along;
      }
      residuals[next] = 0;
    }
    return Arrays.copyOf(chosen, basis.size());
  }

  /** Orthonormal directions, of which the first few span the first few rows. */
  public static List<double[]> basis(double[][] rows) {
    List<double[]> basis = new ArrayList<>();
    for (double[] row : rows) {
      basis.add(Spectra.unit(orthogonalPart(row, basis)));
    }
    return basis;
  }

  /** What is left of a spectrum after projecting it away from orthonormal directions. */
  public static double[] orthogonalPart(double[] spectrum, List<double[]> basis) {
    double[] rest = spectrum.clone();
    // The second round removes what rounding left behind in the first.
    for (int round = 0; round < 2; round++) {
      for (double[] direction : basis) {
        Spectra.addScaled(rest, -Spectra.dot(rest, direction), direction);
      }
    }
    return rest;
  }
}
