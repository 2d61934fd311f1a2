package io.unmix.internal.method.sparse;

import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelProblem;
import io.unmix.internal.method.nnls.TabulatedPivoting;
import org.jspecify.annotations.Nullable;

/** Finds the abundances that belong to chosen supports. It serves one thread. */
public final class Recovery {
  private final int rank;
  private final PixelProblem problem;
  private final ActiveSet general;
  private final @Nullable TabulatedPivoting tabulated;

  /** Prepares for the dictionary that the supports were chosen from. */
  public Recovery(Dictionary dictionary) {
    rank = dictionary.rank();
    problem = PixelProblem.of(dictionary);
    general = new ActiveSet(problem);
    tabulated = TabulatedPivoting.of(Vectorization.chosen().lanes(), dictionary).orElse(null);
  }

  /** NNLS for each valid pixel, on its own atoms. */
  public Abundances apply(Correlations block, Supports supports) {
    Abundances result = Abundances.zero(rank, block.pixels());
    int[] atoms = new int[rank];
    for (int p = 0; p < block.pixels(); p++) {
      if (block.valid()[p] && !lookUp(block, p, supports, result)) {
        problem.load(block, p);
        general.solveOn(atoms, supports.atoms(p, atoms));
        general.store(result, p);
      }
    }
    return result;
  }

  private boolean lookUp(Correlations block, int pixel, Supports supports, Abundances result) {
    if (tabulated == null) {
      return false;
    }
    int support = supports.packed(pixel);
    tabulated.load(block, pixel);
    if (tabulated.optimize(support, support) != support) {
      return false;
    }
    tabulated.store(result);
    return true;
  }
}
