package io.unmix.internal.nnls;

import io.unmix.internal.linalg.Products;
import java.util.stream.IntStream;

/**
 * NNLS by block principal pivoting (Júdice and Pires, A Block Principal Pivoting Algorithm for
 * Large-Scale Strictly Monotone Linear Complementarity Problems) on a few independent atoms.
 *
 * <p>On a given support, the coefficients and the other atoms' slopes are one linear map of the
 * pixel's products. Each map is made once, when a pixel first needs it, so a step costs one small
 * product and no factorization. A step exchanges all atoms with the wrong sign, or only the last if
 * their number has stopped falling. Prefer {@link ActiveSet} for many or dependent atoms.
 */
public final class TabulatedPivoting implements PixelSolver {
  private static final int MOST_ATOMS = 14;

  /**
   * Each atom's least squared distance from the span of all others. Below it, a map loses digits.
   */
  private static final double LEAST_DISTANCE = 1e-6;

  private static final int PATIENCE = 3;

  private final Dictionary dictionary;
  private final int rank;

  /** By support, as bits: the Gram matrix after a sweep on each of its atoms, row by row. */
  private final double[][] maps;

  private final double[] products;
  private final double[] values;
  private final int[] members;
  private final ActiveSet fallback;

  private TabulatedPivoting(Dictionary dictionary, ActiveSet fallback) {
    this.dictionary = dictionary;
    this.fallback = fallback;
    rank = dictionary.rank();
    maps = new double[1 << rank][];
    products = new double[rank];
    values = new double[rank];
    members = new int[rank];
  }

  /** This solver where it suits the dictionary, and else the active set. */
  public static PixelSolver orActiveSet(Dictionary dictionary) {
    ActiveSet general = new ActiveSet(PixelProblem.of(dictionary));
    int rank = dictionary.rank();
    if (dictionary.sumToOne() || rank > MOST_ATOMS) {
      return general;
    }
    TabulatedPivoting solver = new TabulatedPivoting(dictionary, general);
    double[] inverse = solver.map((1 << rank) - 1);
    return IntStream.range(0, rank)
            .mapToDouble(j -> inverse[j * rank + j])
            .allMatch(entry -> entry > 0 && entry < 1 / LEAST_DISTANCE)
        ? solver
        : general;
  }

  /**
   * Row i holds, in the support's columns, the weights of their products in atom i's coefficient;
   * outside the support, what is added to its own product to give its slope.
   */
  private double[] map(int support) {
    double[] map = maps[support];
    if (map == null) {
      int last = 31 - Integer.numberOfLeadingZeros(support);
      map =
          support == 0
              ? Products.flatten(dictionary.gram(), 0, rank)
              : swept(map(support ^ (1 << last)), last);
      maps[support] = map;
    }
    return map;
  }

  private double[] swept(double[] before, int atom) {
    double[] after = new double[before.length];
    double inverse = 1 / before[atom * rank + atom];
    for (int i = 0; i < rank; i++) {
      double factor = before[i * rank + atom] * inverse;
      for (int j = 0; j < rank; j++) {
        after[i * rank + j] =
            i == atom
                ? before[i * rank + j] * inverse
                : before[i * rank + j] - factor * before[atom * rank + j];
      }
      after[i * rank + atom] = i == atom ? inverse : -factor;
    }
    return after;
  }

  @Override
  public boolean solve(Correlations block, int pixel, Abundances result) {
    for (int j = 0; j < rank; j++) {
      products[j] = block.products()[j][pixel];
    }
    double energy = block.energies()[pixel];
    double flat = ActiveSet.FLAT * Math.sqrt(energy);
    int support = (1 << rank) - 1;
    int fewest = rank + 1;
    int patience = PATIENCE;
    for (int step = 0; step < 8 * rank; step++) {
      int wrong = wrongSigns(support, flat);
      if (wrong == 0) {
        store(support, energy, result, pixel);
        return true;
      }
      patience = Integer.bitCount(wrong) < fewest ? PATIENCE : patience - 1;
      fewest = Math.min(fewest, Integer.bitCount(wrong));
      support ^= patience >= 0 ? wrong : Integer.highestOneBit(wrong);
    }
    return fallback.solve(block, pixel, result);
  }

  /**
   * Computes the coefficients and slopes. An atom belongs where it would descend by more than
   * rounding.
   */
  private int wrongSigns(int support, double flat) {
    double[] map = map(support);
    int size = 0;
    for (int rest = support; rest != 0; rest &= rest - 1) {
      members[size++] = Integer.numberOfTrailingZeros(rest);
    }
    int wanted = 0;
    for (int i = 0; i < rank; i++) {
      double outside = 1 - (support >> i & 1);
      double value = outside * products[i];
      for (int k = 0; k < size; k++) {
        value += map[i * rank + members[k]] * products[members[k]];
      }
      values[i] = value;
      // Without a branch, which would often be mispredicted.
      double limit = flat * (outside + (1 - outside) * map[i * rank + i]);
      wanted |= (int) (Double.doubleToRawLongBits(limit - value) >>> 63) << i;
    }
    return wanted ^ support;
  }

  private void store(int support, double energy, Abundances result, int pixel) {
    double error = energy;
    for (int rest = support; rest != 0; rest &= rest - 1) {
      int i = Integer.numberOfTrailingZeros(rest);
      result.values()[pixel * rank + i] = values[i] / dictionary.norms()[i];
      // Where the fit is close, the error is what rounding leaves of a difference. This form has
      // the coefficients' own rounding only in its square.
      double fitted = 0;
      for (int others = support; others != 0; others &= others - 1) {
        int j = Integer.numberOfTrailingZeros(others);
        fitted += dictionary.gram()[i][j] * values[j];
      }
      error -= values[i] * (2 * products[i] - fitted);
    }
    result.errors()[pixel] = Math.max(0, error);
  }
}
