package io.unmix.internal.method.sparse;

import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.TabulatedPivoting;

/**
 * Exact Pareto fronts (Nadisic, Sparsity and Nonnegativity in Least Squares Problems and Matrix
 * Factorizations, chapter 3), by whichever of two searches is faster for the problem's size.
 */
public final class Arborescent {
  /** The nodes that one pixel's branch and bound may solve unless the caller says otherwise. */
  public static final long DEFAULT_NODE_LIMIT = 1_000_000;

  private static final double MOST_SUPPORTS_TO_WALK = 1 << 15;

  /** Below this rank, the walk visits all supports sooner than a search by price ends. */
  private static final int LEAST_PRICED_RANK = 10;

  private Arborescent() {}

  /** The number of supports with at most {@code maxSize} of {@code rank} atoms. */
  public static double supports(int rank, int maxSize) {
    double total = 0;
    double ofSize = 1;
    for (int size = 1; size <= Math.min(rank, maxSize); size++) {
      ofSize = ofSize * (rank - size + 1) / size;
      total += ofSize;
    }
    return total;
  }

  /** Whether {@link #solver} takes the vector kernel rather than the branch and bound. */
  public static boolean walks(Dictionary dictionary, SizeRange sizes) {
    return supports(dictionary.rank(), sizes.within(dictionary).max()) <= MOST_SUPPORTS_TO_WALK;
  }

  /** A solver for one thread. A pixel that needs more nodes keeps its best solutions, unproven. */
  public static FrontSolver solver(
      Lanes lanes, Dictionary dictionary, SizeRange sizes, long nodeLimit) {
    if (!walks(dictionary, sizes)) {
      return new BranchAndBound(dictionary, sizes, nodeLimit);
    }
    FrontSolver walk = walk(lanes, dictionary, sizes);
    int rank = dictionary.rank();
    return rank < LEAST_PRICED_RANK || sizes.within(dictionary).max() < rank
        ? walk
        : TabulatedPivoting.of(lanes, dictionary)
            .<FrontSolver>map(nnls -> new PricedSearch(walk, nnls, rank))
            .orElse(walk);
  }

  /**
   * An exact solver for a caller with one pixel at a time. It is always the branch and bound, since
   * one pixel would leave the other vector lanes idle.
   */
  public static FrontSolver forSinglePixels(
      Dictionary dictionary, SizeRange sizes, long nodeLimit) {
    return new BranchAndBound(
        dictionary, sizes, walks(dictionary, sizes) ? Long.MAX_VALUE : nodeLimit);
  }

  static FrontSolver walk(Lanes lanes, Dictionary dictionary, SizeRange sizes) {
    return dictionary.sumToOne()
        ? new SimplexWalk(lanes, dictionary, sizes)
        : new SupportWalk(lanes, dictionary, sizes);
  }
}
