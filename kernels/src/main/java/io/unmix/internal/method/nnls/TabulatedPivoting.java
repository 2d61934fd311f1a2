package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * NNLS by block principal pivoting (Júdice and Pires, A Block Principal Pivoting Algorithm for
 * Large-Scale Strictly Monotone Linear Complementarity Problems) on a few independent atoms.
 *
 * <p>On a given support, the coefficients and the other atoms' slopes are one linear map of the
 * pixel's products. The maps are {@link SupportMaps tabulated}, so a step costs one small product
 * across the vector lanes and no factorization. A step exchanges all atoms with the wrong sign, or
 * only the last if their number has stopped falling. Prefer {@link ActiveSet} for many or dependent
 * atoms. A set of atoms is one bit for each.
 */
public final class TabulatedPivoting implements PixelSolver {
  private static final int MOST_ATOMS = 14;

  /**
   * Each atom's least squared distance from the span of all others. Below it, a map loses digits.
   */
  private static final double LEAST_DISTANCE = 1e-6;

  private static final int PATIENCE = 3;
  private static final int STEPS_PER_ATOM = 8;

  /** So many pixels take each step together, so that none waits for its own last one. */
  private static final int GROUP = 32;

  private final Lanes lanes;
  private final Dictionary dictionary;
  private final int rank;

  /** The length of a column, which fills whole vectors. */
  private final int rows;

  private final SupportMaps maps;

  /** The Gram matrix, column by column. */
  private final double[] gram;

  /** The pixel of the methods that take no other. */
  private final Pivots single;

  private final Pivots[] group;
  private final double[] fitted;
  private final ActiveSet fallback;

  /** Where the pivoting of one pixel stands. */
  private final class Pivots {
    final double[] products = new double[rows];
    final double[] values = new double[rows];
    int pixel;
    double energy;
    double flat;
    int support;
    int fewest;
    int patience;

    void load(Correlations block, int place) {
      pixel = place;
      for (int j = 0; j < rank; j++) {
        products[j] = block.products()[j][place];
      }
      energy = block.energies()[place];
      flat = ActiveSet.FLAT * Math.sqrt(energy);
    }

    void start(int first) {
      support = first;
      fewest = rank + 1;
      patience = PATIENCE;
    }

    /**
     * Returns the atoms that had the wrong sign. One belongs where it would descend by more than
     * rounding.
     */
    int step(int allowed) {
      int wrong =
          (lanes.exceeding(maps.get(support), rank, support, products, flat, values) & allowed)
              ^ support;
      int count = Integer.bitCount(wrong);
      // Without a branch, which would often be mispredicted: -1 if there are fewer than ever.
      int fewer = (count - fewest) >> 31;
      patience = (PATIENCE & fewer) | ((patience - 1) & ~fewer);
      fewest += (count - fewest) & fewer;
      support ^= patience >= 0 ? wrong : Integer.highestOneBit(wrong);
      return wrong;
    }

    double error(int atoms) {
      // Where the fit is close, the error is what rounding leaves of a difference. This form has
      // the coefficients' own rounding only in its square.
      lanes.combine(gram, atoms, values, fitted);
      double error = energy;
      for (int rest = atoms; rest != 0; rest &= rest - 1) {
        int i = Integer.numberOfTrailingZeros(rest);
        error -= values[i] * (2 * products[i] - fitted[i]);
      }
      return error > 0 ? error : 0;
    }

    void store(Abundances result) {
      for (int rest = support; rest != 0; rest &= rest - 1) {
        int i = Integer.numberOfTrailingZeros(rest);
        result.values()[pixel * rank + i] = values[i] / dictionary.norms()[i];
      }
      result.errors()[pixel] = error(support);
    }
  }

  private TabulatedPivoting(Lanes lanes, Dictionary dictionary) {
    this.lanes = lanes;
    this.dictionary = dictionary;
    fallback = new ActiveSet(PixelProblem.of(dictionary));
    rank = dictionary.rank();
    rows = (rank + Lanes.PARTS - 1) / Lanes.PARTS * Lanes.PARTS;
    maps = SupportMaps.of(dictionary.gram());
    gram = Products.flattenPadded(dictionary.gram(), rows);
    single = new Pivots();
    group = Stream.generate(Pivots::new).limit(GROUP).toArray(Pivots[]::new);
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
                    .mapToDouble(j -> solver.inverses(solver.all())[j])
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
   * For each atom of a set, one over its squared distance from the span of the others. Not to be
   * changed.
   */
  public double[] inverses(int atoms) {
    return maps.get(atoms);
  }

  /** Takes up a pixel. */
  public void load(Correlations block, int pixel) {
    single.load(block, pixel);
  }

  @Override
  public boolean solve(Correlations block, int pixel, Abundances result) {
    load(block, pixel);
    if (optimize(all(), all()) < 0) {
      return fallback.solve(block, pixel, result);
    }
    store(result);
    return true;
  }

  @Override
  public int solveAll(Correlations block, Abundances result) {
    int unproven = 0;
    int[] pending = new int[GROUP];
    for (int p = 0; p < block.pixels(); ) {
      int count = 0;
      for (; count < GROUP && p < block.pixels(); p++) {
        if (block.valid()[p]) {
          group[count].load(block, p);
          group[count].start(all());
          pending[count] = count;
          count++;
        }
      }
      int left = count;
      for (int step = 0; step < STEPS_PER_ATOM * rank && left > 0; step++) {
        left = advance(pending, left);
      }
      for (int i = 0, next = 0; i < count; i++) {
        if (next < left && pending[next] == i) {
          unproven += fallback.solve(block, group[i].pixel, result) ? 0 : 1;
          next++;
        } else {
          group[i].store(result);
        }
      }
    }
    return unproven;
  }

  /** Takes a step for the first pending members of the group; returns how many stay pending. */
  private int advance(int[] pending, int count) {
    int left = 0;
    for (int i = 0; i < count; i++) {
      int member = pending[i];
      pending[left] = member;
      left += -group[member].step(all()) >>> 31;
    }
    return left;
  }

  /**
   * Solves the pixel on some allowed atoms, starting from some of them; returns the support, or -1
   * if rounding keeps the pivoting from ending.
   */
  public int optimize(int allowed, int start) {
    single.start(start);
    for (int step = 0; step < STEPS_PER_ATOM * rank; step++) {
      if (single.step(allowed) == 0) {
        return single.support;
      }
    }
    return -1;
  }

  /** Copies the coefficients of the support that was found last, each to its atom's place. */
  public void values(double[] out) {
    System.arraycopy(single.values, 0, out, 0, rank);
  }

  /** The squared error on the support that was found last. */
  public double error(int support) {
    return single.error(support);
  }

  /** Writes the solution that was found last. */
  public void store(Abundances result) {
    single.store(result);
  }
}
