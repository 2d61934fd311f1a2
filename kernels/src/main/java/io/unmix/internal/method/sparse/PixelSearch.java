package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelProblem;
import java.util.Arrays;

/** A solver that takes one pixel at a time and offers the solutions that it meets to its front. */
abstract class PixelSearch implements FrontSolver {
  /** With so few atoms, a greedy search may as well run to its end. */
  private static final int FEW_ATOMS = 64;

  private static final double DUST = 1e-7;

  final PixelProblem problem;
  final ActiveSet nnls;
  final SizeRange sizes;

  /** By size: the least objective with at most that many atoms. */
  final double[] best;

  private final int supportBytes;
  private final byte[] supports;
  private final int[] previous;

  PixelSearch(Dictionary dictionary, SizeRange wanted) {
    problem = PixelProblem.of(dictionary);
    nnls = new ActiveSet(problem);
    sizes = wanted.within(dictionary);
    best = new double[sizes.max() + 1];
    supportBytes = Fronts.supportBytes(dictionary.rank());
    supports = new byte[best.length * supportBytes];
    previous = new int[dictionary.rank() + 1];
  }

  /** Searches the loaded pixel, starting from zero; returns whether its front is proven optimal. */
  abstract boolean search();

  @Override
  public final Fronts solve(Correlations block) {
    Fronts fronts = new Fronts(problem.rank(), block.pixels());
    for (int p = 0; p < block.pixels(); p++) {
      if (block.valid()[p]) {
        problem.load(block, p);
        nnls.clear();
        Arrays.fill(best, problem.energy());
        if (!search()) {
          fronts.countUnproven();
        }
        store(fronts, p);
      }
    }
    return fronts;
  }

  private void store(Fronts fronts, int pixel) {
    double reached = best[0];
    fronts.start(pixel, problem.error(reached));
    for (int size = 1; size < best.length; size++) {
      if (best[size] < reached - tie()) {
        reached = best[size];
        fronts.add(pixel, size, problem.error(reached), supports, size * supportBytes);
      }
    }
  }

  /** The least difference between two objectives that is not rounding error. */
  final double tie() {
    return Fronts.TIE * problem.energy();
  }

  /** Offers the current solution of {@link #nnls} to the front. */
  final void offer() {
    int size = nnls.size();
    double objective = nnls.objective();
    if (size < best.length && objective < best[size] - tie()) {
      Arrays.fill(supports, size * supportBytes, (size + 1) * supportBytes, (byte) 0);
      for (int i = 0; i < size; i++) {
        Fronts.addAtom(supports, size * supportBytes, nnls.atom(i));
      }
      for (int k = size; k < best.length && objective < best[k]; k++) {
        best[k] = objective;
        System.arraycopy(supports, size * supportBytes, supports, k * supportBytes, supportBytes);
      }
    }
  }

  /** The support size past which a greedy search is unlikely to shrink back into the front. */
  final int farthestSize() {
    return problem.rank() <= FEW_ATOMS ? problem.rank() : sizes.max() + 2;
  }

  /** Offers the current solution without the atoms that only rounding keeps in an exact fit. */
  final void offerWithoutDust() {
    int count = 0;
    for (int i = 0; i < nnls.size(); i++) {
      previous[count] = nnls.atom(i);
      count += nnls.value(i) > DUST * Math.sqrt(problem.energy()) ? 1 : 0;
    }
    if (count < nnls.size()) {
      nnls.solveOn(previous, count);
      offer();
    }
  }

  /** Runs NNOMP to the plain NNLS solution or past a size, offering every iterate. */
  final void pursue(int largest) {
    int steps = nnls.stepLimit();
    while (steps > 0 && nnls.size() <= largest && pursueOnce()) {
      steps--;
    }
  }

  /** Takes one step of NNOMP and offers it; returns false at the plain NNLS solution. */
  final boolean pursueOnce() {
    int size = nnls.size();
    for (int i = 0; i < size; i++) {
      previous[i] = nnls.atom(i);
    }
    previous[size] = nnls.enterSteepest();
    if (previous[size] < 0) {
      return false;
    }
    if (nnls.size() < size) {
      // Several atoms left in one step, and NNLS on the enlarged support may want one back.
      nnls.optimizeAmong(previous, size + 1);
    }
    offer();
    return true;
  }
}
