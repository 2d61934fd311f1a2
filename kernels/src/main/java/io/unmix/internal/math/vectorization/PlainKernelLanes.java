package io.unmix.internal.math.vectorization;

import static io.unmix.internal.math.vectorization.BandLanes.TILE;

/**
 * The steps of a kernel regression without the Vector API: the fallback, and the definition of the
 * results. The JDK's exponential differs between its scalar and vector forms, so this one is {@code
 * 2^n} times a polynomial of the rest.
 */
final class PlainKernelLanes implements KernelLanes {
  /** A sum with this is rounded to a whole number, which its last bits then hold. */
  static final double WHOLE = 0x1.8p52;

  static final double LN2 = 0.6931471805599453;

  /** The kernel is as good as zero from here on, and {@code 2^n} still a normal number. */
  static final double FAR = 500;

  @Override
  public void roots(double[] tile, int count, double floor) {
    for (int i = 0; i < count; i++) {
      tile[i] = Math.sqrt((tile[i] > 0 ? tile[i] : 0) + floor);
    }
  }

  @Override
  public void matern(double[][] squares, double[] tile, double[] least) {
    for (int p = 0; p < TILE; p++) {
      least[p] = Double.POSITIVE_INFINITY;
      for (int j = 0; j < squares.length; j++) {
        double distance = Math.sqrt(Math.abs(squares[j][p]));
        least[p] = distance < least[p] ? distance : least[p];
        tile[j * TILE + p] = matern(distance < FAR ? distance : FAR);
      }
    }
  }

  private static double matern(double distance) {
    double rounded = Fused.add(WHOLE, distance, -1 / LN2);
    double rest = Fused.add(distance, rounded - WHOLE, LN2);
    double sum = Fused.add(1.0 / 40320, rest, -1.0 / 362880);
    sum = Fused.add(-1.0 / 5040, rest, sum);
    sum = Fused.add(1.0 / 720, rest, sum);
    sum = Fused.add(-1.0 / 120, rest, sum);
    sum = Fused.add(1.0 / 24, rest, sum);
    sum = Fused.add(-1.0 / 6, rest, sum);
    sum = Fused.add(0.5, rest, sum);
    sum = Fused.add(-1, rest, sum);
    sum = Fused.add(1, rest, sum);
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(Fused.add(sum, distance, sum))
            + (Double.doubleToRawLongBits(rounded) << 52));
  }

  /**
   * Michelot's method: the level to subtract is the one at which the scores above it add up to one.
   * It only rises, and each round but the last drops a score.
   */
  @Override
  public void toSimplex(double[][] scores) {
    for (int p = 0; p < TILE; p++) {
      double level = Double.NEGATIVE_INFINITY;
      while (true) {
        double sum = -1;
        double count = 0;
        for (double[] row : scores) {
          sum += row[p] > level ? row[p] : 0;
          count += row[p] > level ? 1 : 0;
        }
        if (!(sum / count > level)) {
          break;
        }
        level = sum / count;
      }
      for (double[] row : scores) {
        row[p] = row[p] > level ? row[p] - level : 0;
      }
    }
  }
}
