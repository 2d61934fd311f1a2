package io.unmix.internal.math.linalg;

import java.util.Arrays;

/**
 * Found endmembers paired with reference ones so that the sum of their spectral angles is least.
 *
 * @param partners by reference spectrum, the index of its found one; -1 if too few were found
 * @param angles by reference spectrum, the angle to its partner in degrees; NaN without one
 */
public record Matching(int[] partners, double[] angles) {
  /** Pairs as many spectra as the smaller side has. */
  public static Matching of(double[][] reference, double[][] found) {
    int size = Math.max(reference.length, found.length);
    double[][] costs = new double[size][size];
    for (int i = 0; i < reference.length; i++) {
      for (int j = 0; j < found.length; j++) {
        costs[i][j] = Spectra.angle(reference[i], found[j]);
      }
    }
    int[] rowOfColumn = assign(costs);
    int[] partners = new int[reference.length];
    double[] angles = new double[reference.length];
    for (int column = 0; column < size; column++) {
      int row = rowOfColumn[column];
      if (row < reference.length) {
        partners[row] = column < found.length ? column : -1;
        angles[row] = column < found.length ? costs[row][column] : Double.NaN;
      }
    }
    return new Matching(partners, angles);
  }

  /** The mean angle of the pairs, in degrees. */
  public double meanAngle() {
    return Arrays.stream(angles).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  /** The mean-removed spectral angle, on a scale of 0 to 100. */
  public static double mrsa(double[] a, double[] b) {
    return Spectra.angle(Spectra.centred(a), Spectra.centred(b)) * 100 / 180;
  }

  /** Solves the assignment problem by one shortest augmenting path per row. */
  private static int[] assign(double[][] costs) {
    int size = costs.length;
    int[] rowOfColumn = new int[size];
    Arrays.fill(rowOfColumn, -1);
    double[] prices = new double[size];
    for (int row = 0; row < size; row++) {
      double[] distances = costs[row].clone();
      Spectra.addScaled(distances, -1, prices);
      int[] previous = new int[size];
      Arrays.fill(previous, -1);
      boolean[] settled = new boolean[size];
      int column = nearest(distances, settled);
      while (rowOfColumn[column] >= 0) {
        settled[column] = true;
        double[] owner = costs[rowOfColumn[column]];
        for (int next = 0; next < size; next++) {
          double through =
              distances[column] + (owner[next] - prices[next]) - (owner[column] - prices[column]);
          if (!settled[next] && through < distances[next]) {
            distances[next] = through;
            previous[next] = column;
          }
        }
        column = nearest(distances, settled);
      }
      for (int j = 0; j < size; j++) {
        prices[j] += settled[j] ? distances[j] - distances[column] : 0;
      }
      for (; column >= 0; column = previous[column]) {
        rowOfColumn[column] = previous[column] < 0 ? row : rowOfColumn[previous[column]];
      }
    }
    return rowOfColumn;
  }

  private static int nearest(double[] distances, boolean[] settled) {
    int best = -1;
    for (int j = 0; j < distances.length; j++) {
      if (!settled[j] && (best < 0 || distances[j] < distances[best])) {
        best = j;
      }
    }
    return best;
  }
}
