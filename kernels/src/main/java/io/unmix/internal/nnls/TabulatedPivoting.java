package io.unmix.internal.nnls;

import io.unmix.internal.vectorization.Lanes;
import io.unmix.internal.vectorization.Vectorization;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * NNLS by block principal pivoting (Júdice and Pires, A Block Principal Pivoting Algorithm for
 * Large-Scale Strictly Monotone Linear Complementarity Problems) on a few independent atoms.
 *
 * <p>On a given support, the coefficients and the other atoms' slopes are one linear map of the
 * pixel's products. Each map is made once, when a pixel first needs it, so a step costs one small
 * product across the vector lanes and no factorization. A step exchanges all atoms with the wrong
 * sign, or only the last if their number has stopped falling. Prefer {@link ActiveSet} for many or
 * dependent atoms. A set of atoms is one bit for each.
 */
public final class TabulatedPivoting implements PixelSolver {
  private static final int MOST_ATOMS = 14;

  /**
   * Each atom's least squared distance from the span of all others. Below it, a map loses digits.
   */
  private static final double LEAST_DISTANCE = 1e-6;

  private static final int PATIENCE = 3;

  private final Lanes lanes;
  private final Dictionary dictionary;
  private final int rank;

  /** The length of a column, which fills whole vectors. */
  private final int rows;

  /**
   * By support: the Gram matrix after a sweep on each of its atoms, column by column, and then its
   * diagonal.
   */
  private final double[][] maps;

  private final double[] products;
  private final double[] values;
  private final double[] fitted;
  private final ActiveSet fallback;
  private double energy;
  private double flat;

  private TabulatedPivoting(Lanes lanes, Dictionary dictionary) {
    this.lanes = lanes;
    this.dictionary = dictionary;
    fallback = new ActiveSet(PixelProblem.of(dictionary));
    rank = dictionary.rank();
    rows = (rank + Lanes.PARTS - 1) / Lanes.PARTS * Lanes.PARTS;
    maps = new double[1 << rank][];
    maps[0] = new double[(rank + 1) * rows];
    for (int j = 0; j < rank; j++) {
      System.arraycopy(dictionary.gram()[j], 0, maps[0], j * rows, rank);
    }
    Arrays.fill(maps[0], rank * rows, maps[0].length, 1);
    products = new double[rank];
    values = new double[rows];
    fitted = new double[rows];
  }

  /** A solver for one thread, if this method suits the dictionary. */
  public static Optional<TabulatedPivoting> of(Lanes lanes, Dictionary dictionary) {
    if (dictionary.sumToOne() || dictionary.rank() > MOST_ATOMS) {
      return Optional.empty();
    }
    TabulatedPivoting solver = new TabulatedPivoting(lanes, dictionary);
    return Optional.of(solver)
        .filter(
            unused ->
                IntStream.range(0, solver.rank)
                    .mapToDouble(j -> solver.inverse(solver.all(), j))
                    .allMatch(entry -> entry > 0 && entry < 1 / LEAST_DISTANCE));
  }

  /** This solver where it suits the dictionary, and else the active set. */
  public static PixelSolver orActiveSet(Dictionary dictionary) {
    return of(Vectorization.chosen().lanes(), dictionary)
        .<PixelSolver>map(solver -> solver)
        .orElseGet(() -> new ActiveSet(PixelProblem.of(dictionary)));
  }

  /** The set of all atoms. */
  public int all() {
    return (1 << rank) - 1;
  }

  /**
   * Row i holds, in the support's columns, the weights of their products in atom i's coefficient;
   * outside the support, what is added to its own product to give its slope.
   */
  private double[] map(int support) {
    double[] map = maps[support];
    if (map == null) {
      int last = 31 - Integer.numberOfLeadingZeros(support);
      map = swept(map(support ^ (1 << last)), last);
      for (int i = 0; i < rank; i++) {
        map[rank * rows + i] = (support >> i & 1) == 0 ? 1 : map[i * rows + i];
      }
      maps[support] = map;
    }
    return map;
  }

  private double[] swept(double[] before, int atom) {
    double[] after = new double[before.length];
    double inverse = 1 / before[atom * rows + atom];
    for (int j = 0; j < rank; j++) {
      double factor = j == atom ? inverse : before[j * rows + atom] * inverse;
      for (int i = 0; i < rank; i++) {
        after[j * rows + i] =
            (j == atom ? 0 : before[j * rows + i]) - factor * before[atom * rows + i];
      }
      after[j * rows + atom] = factor;
    }
    return after;
  }

  /** One over the squared distance of an atom from the span of the others of a set. */
  public double inverse(int atoms, int atom) {
    return map(atoms)[rank * rows + atom];
  }

  /** Takes up a pixel. */
  public void load(Correlations block, int pixel) {
    for (int j = 0; j < rank; j++) {
      products[j] = block.products()[j][pixel];
    }
    energy = block.energies()[pixel];
    flat = ActiveSet.FLAT * Math.sqrt(energy);
  }

  @Override
  public boolean solve(Correlations block, int pixel, Abundances result) {
    load(block, pixel);
    int support = optimize(all(), all());
    if (support < 0) {
      return fallback.solve(block, pixel, result);
    }
    store(support, result, pixel);
    return true;
  }

  /**
   * Solves the pixel on some allowed atoms, starting from some of them; returns the support, or -1
   * if rounding keeps the pivoting from ending.
   */
  public int optimize(int allowed, int start) {
    int support = start;
    int fewest = rank + 1;
    int patience = PATIENCE;
    for (int step = 0; step < 8 * rank; step++) {
      int wrong = (wanted(support) & allowed) ^ support;
      if (wrong == 0) {
        return support;
      }
      patience = Integer.bitCount(wrong) < fewest ? PATIENCE : patience - 1;
      fewest = Math.min(fewest, Integer.bitCount(wrong));
      support ^= patience >= 0 ? wrong : Integer.highestOneBit(wrong);
    }
    return -1;
  }

  /**
   * Computes the coefficients and slopes. An atom belongs where it would descend by more than
   * rounding.
   */
  private int wanted(int support) {
    double[] map = map(support);
    lanes.combine(map, support, products, values);
    int wanted = 0;
    for (int i = 0; i < rank; i++) {
      // Without a branch, which would often be mispredicted.
      double own =
          Double.longBitsToDouble(
              Double.doubleToRawLongBits(products[i]) & ((support >> i & 1) - 1L));
      wanted |=
          (int) (Double.doubleToRawLongBits(flat * map[rank * rows + i] - (values[i] + own)) >>> 63)
              << i;
    }
    return wanted;
  }

  /** The coefficient of an atom of the support that was found last. */
  public double value(int atom) {
    return values[atom];
  }

  /** The squared error on the support that was found last. */
  public double error(int support) {
    // Where the fit is close, the error is what rounding leaves of a difference. This form has
    // the coefficients' own rounding only in its square.
    lanes.combine(maps[0], support, values, fitted);
    double error = energy;
    for (int rest = support; rest != 0; rest &= rest - 1) {
      int i = Integer.numberOfTrailingZeros(rest);
      error -= values[i] * (2 * products[i] - fitted[i]);
    }
    return error > 0 ? error : 0;
  }

  /** Writes the solution on the support that was found last. */
  public void store(int support, Abundances result, int pixel) {
    for (int rest = support; rest != 0; rest &= rest - 1) {
      int i = Integer.numberOfTrailingZeros(rest);
      result.values()[pixel * rank + i] = values[i] / dictionary.norms()[i];
    }
    result.errors()[pixel] = error(support);
  }
}
