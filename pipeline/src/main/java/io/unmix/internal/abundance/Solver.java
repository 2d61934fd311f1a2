package io.unmix.internal.abundance;

import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.sparse.Arborescent;
import io.unmix.internal.sparse.FrontSolver;
import io.unmix.internal.sparse.Nnomp;
import io.unmix.internal.sparse.SizeRange;
import io.unmix.internal.vectorization.Vectorization;
import java.util.Locale;

/** The methods that compute abundances. */
public enum Solver {
  /** Exact where that is affordable, else NNOMP. */
  AUTO,
  /** Exact fronts. */
  ARBORESCENT,
  /** Greedy fronts. */
  NNOMP,
  /** Plain NNLS. */
  ACTIVE_SET;

  /** A solver of fronts for one thread. */
  FrontSolver fronts(Dictionary dictionary, SizeRange sizes, long nodeLimit) {
    return switch (this) {
      case ARBORESCENT ->
          Arborescent.solver(Vectorization.chosen().lanes(), dictionary, sizes, nodeLimit);
      case NNOMP -> new Nnomp(dictionary, sizes);
      case AUTO, ACTIVE_SET -> throw new IllegalStateException(this + " computes no fronts");
    };
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
