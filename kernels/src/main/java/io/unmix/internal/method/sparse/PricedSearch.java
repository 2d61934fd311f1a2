package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.TabulatedPivoting;
import io.unmix.internal.method.salmon.PriceRange;
import java.util.Arrays;

/**
 * Arborescent's branch and bound for a pixel whose price of a material is known within a narrow
 * range.
 *
 * <p>A node holds the supports that have some atoms and lack others. NNLS on the allowed atoms
 * bounds their error, and the kept atoms bound their size. The node is closed once a point that was
 * found is cheaper at every price of the range. That leaves a few dozen nodes, where whole fronts
 * need hundreds of supports. Without such a range it hands the block to another solver.
 */
final class PricedSearch implements FrontSolver {
  /** In a wider range the bound closes too little. */
  private static final double WIDEST = 8;

  private static final int ATOM_BITS = 15;

  private final FrontSolver whole;
  private final TabulatedPivoting nnls;
  private final int rank;

  /** By size: the least error so far, and its support. */
  private final double[] errors;

  private final int[] supports;

  /** By size: the error from which a support of at least that size is the cheapest at no price. */
  private final double[] useless;

  /** By depth, then atom: the coefficient at the node. */
  private final double[][] values;

  private double least;
  private double most;
  private double tie;
  private boolean stalled;

  PricedSearch(FrontSolver whole, TabulatedPivoting nnls, int rank) {
    this.whole = whole;
    this.nnls = nnls;
    this.rank = rank;
    errors = new double[rank + 1];
    supports = new int[rank + 1];
    useless = new double[rank + 2];
    values = new double[rank + 1][rank];
  }

  @Override
  public Fronts solve(Correlations block) {
    return whole.solve(block);
  }

  @Override
  public Fronts solve(Correlations block, PriceRange prices) {
    if (!(prices.low() > 0 && prices.high() / WIDEST < prices.low())) {
      return solve(block);
    }
    Fronts fronts = new Fronts(rank, block.pixels());
    stalled = false;
    for (int p = 0; p < block.pixels() && !stalled; p++) {
      if (block.valid()[p]) {
        search(block, p, prices);
        store(fronts, p, block.energies()[p]);
      }
    }
    return stalled ? solve(block) : fronts;
  }

  private void search(Correlations block, int pixel, PriceRange prices) {
    double energy = block.energies()[pixel];
    Arrays.fill(errors, Double.POSITIVE_INFINITY);
    Arrays.fill(useless, Double.POSITIVE_INFINITY);
    tie = Fronts.TIE * energy;
    nnls.load(block, pixel);
    int support = optimize(nnls.all(), nnls.all(), 0);
    double floor = nnls.error(support);
    least = prices.least(floor);
    most = prices.most(floor);
    keep(support, floor);
    // A selection may ask whether any single material fits.
    int nearest = 0;
    for (int j = 1; j < rank; j++) {
      nearest = block.products()[j][pixel] > block.products()[nearest][pixel] ? j : nearest;
    }
    double product = block.products()[nearest][pixel];
    keep(product > 0 ? 1 << nearest : 0, energy - product * product);
    dropGreedily(support, floor);
    branch(nnls.all(), 0, support, floor, 0);
  }

  private int optimize(int allowed, int start, int depth) {
    int support = nnls.optimize(allowed, start);
    stalled |= support < 0;
    nnls.values(values[depth]);
    return Math.max(0, support);
  }

  /** Finds good points early, so that the bound bites from the first node on. */
  private void dropGreedily(int start, double floor) {
    int support = start;
    double error = floor;
    for (int depth = 0; Integer.bitCount(support) > 2; depth = 1) {
      int weakest = extreme(support, support, values[depth], -1);
      int rest = support ^ (1 << weakest);
      if (error + loss(support, weakest, values[depth]) > useless[Integer.bitCount(rest)] + most) {
        return;
      }
      support = optimize(rest, rest, 1);
      error = nnls.error(support);
      offer(support, error);
    }
  }

  /** A lower bound on what the best fit on some atoms loses without one of them. */
  private double loss(int atoms, int atom, double[] coefficients) {
    return coefficients[atom] * coefficients[atom] / nnls.inverses(atoms)[atom];
  }

  /** The candidate that a support misses most, or with a sign of -1 least. */
  private int extreme(int support, int candidates, double[] coefficients, int sign) {
    double[] inverses = nnls.inverses(support);
    int best = Integer.MIN_VALUE;
    // The loss's leading bits and the atom make one integer, which is chosen without a branch.
    for (int rest = candidates; rest != 0; rest &= rest - 1) {
      int atom = Integer.numberOfTrailingZeros(rest);
      double loss = coefficients[atom] * coefficients[atom] / inverses[atom];
      best =
          Math.max(
              best, (sign * (int) (Double.doubleToRawLongBits(loss) >> 32) & ~ATOM_BITS) | atom);
    }
    return best & ATOM_BITS;
  }

  /**
   * Visits the supports that are smaller than the node's own, by the first atom of that which they
   * lack.
   */
  private void branch(int allowed, int forced, int support, double error, int depth) {
    int kept = forced;
    // The support of the kept atoms alone has been offered, so all others have one more.
    for (int size = Integer.bitCount(kept) + 1; size < Integer.bitCount(support); size++) {
      if (error > useless[size] || stalled) {
        return;
      }
      int atom = extreme(support, support & ~kept, values[depth], 1);
      int bit = 1 << atom;
      if (error + loss(allowed, atom, values[depth]) <= useless[size]) {
        int found = optimize(allowed ^ bit, support ^ bit, depth + 1);
        double worse = nnls.error(found);
        offer(found, worse);
        branch(allowed ^ bit, kept, found, worse, depth + 1);
      }
      kept |= bit;
      if (size > 1 && error + lossOfAll(allowed, support & ~kept, values[depth]) <= useless[size]) {
        int found = nnls.optimize(kept, kept);
        stalled |= found < 0;
        offer(Math.max(0, found), nnls.error(Math.max(0, found)));
      }
    }
  }

  /** A lower bound on what it loses without all of several. */
  private double lossOfAll(int atoms, int gone, double[] coefficients) {
    double most = 0;
    for (int rest = gone; rest != 0; rest &= rest - 1) {
      most = Math.max(most, loss(atoms, Integer.numberOfTrailingZeros(rest), coefficients));
    }
    return most;
  }

  private void offer(int support, double error) {
    if (error <= useless[Integer.bitCount(support)]) {
      keep(support, error);
    }
  }

  private void keep(int support, double error) {
    int size = Integer.bitCount(support);
    if (size == 0 || error >= errors[size]) {
      return;
    }
    errors[size] = error;
    supports[size] = support;
    for (int other = 1; other < size; other++) {
      useless[other] = Math.min(useless[other], error + tie + (size - other) * most);
    }
    for (int other = size; other <= rank; other++) {
      useless[other] = Math.min(useless[other], error + tie + (size - other) * least);
    }
  }

  private void store(Fronts fronts, int pixel, double energy) {
    double reached = energy;
    fronts.start(pixel, energy);
    for (int size = 1; size <= rank && reached > 0; size++) {
      if (errors[size] < reached - tie) {
        reached = Math.max(0, errors[size]);
        fronts.add(
            pixel,
            size,
            reached,
            new byte[] {(byte) supports[size], (byte) (supports[size] >> 8)},
            0);
      }
    }
  }
}
