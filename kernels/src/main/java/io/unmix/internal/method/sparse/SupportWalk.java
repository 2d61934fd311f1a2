package io.unmix.internal.method.sparse;

import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.LastAtoms;
import io.unmix.internal.math.vectorization.SupportTile;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;

/**
 * Exact fronts for a tile of pixels at once, by a depth-first walk over supports.
 *
 * <p>The best k-sparse nonnegative fit is the best unconstrained fit, over supports of at most k
 * atoms, whose coefficients are all positive. Each support's factorization is computed once for the
 * tile, whose pixels fill the vector lanes. The first descent below a support ends at the union of
 * all supports still to come there, and the fit on that union is Arborescent's bound: the sizes at
 * which every pixel already has a fit as good are skipped there. Atoms are taken in the order of
 * their weight in the tile, so that the bound falls early. Prefer it to {@link BranchAndBound}
 * while the number of supports is moderate.
 */
class SupportWalk implements FrontSolver {
  /** An atom this close to the span of a support, in squared distance, adds nothing to it. */
  private static final double DEPENDENT = 1e-14;

  /** Up to this rank, ordering the atoms and narrowing the tiles cost more than pruning saves. */
  private static final int SMALL_RANK = 7;

  final int rank;
  final SizeRange sizes;
  final SupportTile tile;
  final SharedFactorization factorization;
  final AtomOrder order;
  private final Lanes lanes;
  private final int supportBytes;

  /** The supports that some lane has recorded, in the order of their ids. */
  private byte[] recorded;

  private int recordedCount;

  /**
   * By lane, as its front is stored: the energy, the least gain that counts, and the last point.
   */
  private final double[] energies;

  private final double[] ties;
  private final double[] reached;
  private final double[] errors;
  private final int[] ids;

  SupportWalk(Lanes lanes, Dictionary dictionary, SizeRange wanted) {
    this.lanes = lanes;
    rank = dictionary.rank();
    sizes = wanted.within(dictionary);
    tile = new SupportTile(rank <= SMALL_RANK ? 128 : 32, rank, sizes.max());
    factorization = new SharedFactorization(rank, sizes.max());
    order = new AtomOrder(dictionary, rank > SMALL_RANK && sizes.max() == rank);
    supportBytes = Fronts.supportBytes(rank);
    recorded = new byte[256 * supportBytes];
    energies = new double[tile.width];
    ties = new double[tile.width];
    reached = new double[tile.width];
    errors = new double[tile.width];
    ids = new int[tile.width];
  }

  @Override
  public final Fronts solve(Correlations block) {
    Fronts fronts = new Fronts(rank, block.pixels());
    for (int first = 0; first < block.pixels(); first += tile.width) {
      int count = Math.min(tile.width, block.pixels() - first);
      load(block, first, count);
      walkAll();
      store(block, first, count, fronts);
    }
    return fronts;
  }

  /** Visits all supports for the loaded tile. */
  void walkAll() {
    Arrays.fill(tile.bestGains, 0);
    factorization.reset(order.gram());
    walk(0, 0, sizes.max());
  }

  /** The squared norm, in the pixel's units, for which the walk's gains have a unit. */
  double gainUnit() {
    return 1;
  }

  /** The squared length of an atom, in the units of its pivots. */
  double pivotUnit(int atom) {
    return 1;
  }

  /** The least gain that is not rounding error. */
  double tie(double energy) {
    return Fronts.TIE * energy;
  }

  private void load(Correlations block, int first, int count) {
    order.fit(block, first, count);
    double[] products = tile.products[0];
    for (int j = 0; j < rank; j++) {
      System.arraycopy(block.products()[order.atom(j)], first, products, j * tile.width, count);
      Arrays.fill(products, j * tile.width + count, (j + 1) * tile.width, 0);
    }
    recordedCount = 0;
  }

  /**
   * Visits the extensions of the current support by atoms from {@code from} on.
   *
   * @param open the largest size at which one of them may still be some pixel's best
   * @return whether it visited the extension by all of them, whose gain is then still in the tile
   */
  final boolean walk(int size, int from, int open) {
    boolean spannedAll = false;
    for (int atom = from; atom < rank && size < open; atom++) {
      if (atom == rank - 2 && size + 1 < open && visitLast(size)) {
        return spannedAll || atom == from;
      }
      boolean spanned = visit(size, atom, open);
      spannedAll |= spanned && atom == from;
      int left = rank - atom;
      if (spanned && left > 2) {
        open = lanes.openSize(tile, Math.max(size + 1, sizes.min()), open, size + left);
      }
    }
    return spannedAll;
  }

  /** Visits all extensions by the last two atoms at once, unless one of them is dependent. */
  private boolean visitLast(int size) {
    int first = rank - 2;
    int second = rank - 1;
    double[] pivots = factorization.pivots[size];
    if (pivots[first] <= DEPENDENT * pivotUnit(first)) {
      return false;
    }
    factorization.path[size] = first;
    factorization.descend(size);
    double pivot = factorization.pivots[size + 1][second];
    if (pivot <= DEPENDENT * pivotUnit(second)) {
      return false;
    }
    LastAtoms last =
        new LastAtoms(
            factorization.weights[size][first],
            1 / pivots[first],
            factorization.weights[size][second],
            1 / pivots[second],
            factorization.weights[size + 1][second],
            1 / pivot);
    if (lanes.extendByLast(tile, size, last, recordedCount)) {
      record(size + 1);
      factorization.path[size + 1] = second;
      record(size + 2);
      factorization.path[size] = second;
      record(size + 1);
    }
    return true;
  }

  private boolean visit(int size, int atom, int open) {
    double pivot = factorization.pivots[size][atom];
    if (pivot <= DEPENDENT * pivotUnit(atom)) {
      return false;
    }
    factorization.path[size] = atom;
    double[] weights = factorization.weights[size][atom];
    if (lanes.extend(tile, size, atom, weights, 1 / pivot, recordedCount)) {
      record(size + 1);
    }
    if (atom == rank - 1 || size + 1 == open) {
      return atom == rank - 1;
    }
    factorization.descend(size);
    lanes.eliminate(tile, size, atom, factorization.multipliers[size]);
    return walk(size + 1, atom + 1, open);
  }

  /** Keeps the current support of that size; returns its id. */
  final int record(int size) {
    int offset = recordedCount * supportBytes;
    if (offset == recorded.length) {
      recorded = Arrays.copyOf(recorded, 2 * offset);
    }
    Arrays.fill(recorded, offset, offset + supportBytes, (byte) 0);
    for (int i = 0; i < size; i++) {
      Fronts.addAtom(recorded, offset, order.atom(factorization.path[i]));
    }
    return recordedCount++;
  }

  private void store(Correlations block, int first, int count, Fronts fronts) {
    for (int p = 0; p < count; p++) {
      energies[p] = block.energies()[first + p];
      ties[p] = tie(energies[p]);
      reached[p] = block.valid()[first + p] ? gainUnit() * tile.bestGains[p] : 0;
      errors[p] = energies[p] - reached[p];
    }
    fronts.setLevel(0, first, count, errors, ids, recorded);
    for (int size = 1; size <= sizes.max(); size++) {
      improve(size * tile.width, count);
      fronts.setLevel(size, first, count, errors, ids, recorded);
    }
  }

  /**
   * Takes a row of the best gains where they count. A branch for that would often be mispredicted.
   */
  private void improve(int row, int count) {
    double unit = gainUnit();
    for (int p = 0; p < count; p++) {
      double gain = unit * tile.bestGains[row + p];
      // An error of zero cannot be improved on, whatever the rounded gains say.
      long better = (bits(reached[p] + ties[p] - gain) & -bits(errors[p])) >> 63;
      long error = bits(energies[p] - gain);
      reached[p] = Double.longBitsToDouble((bits(gain) & better) | (bits(reached[p]) & ~better));
      errors[p] =
          Double.longBitsToDouble((error & ~(error >> 63) & better) | (bits(errors[p]) & ~better));
      ids[p] = (int) tile.bestIds[row + p] & (int) better;
    }
  }

  private static long bits(double value) {
    return Double.doubleToRawLongBits(value);
  }
}
