package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.AcceleratedAntiLopsided;
import io.unmix.internal.method.nnls.AntiLopsided;
import io.unmix.internal.method.nnls.Convergence;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelSolver;
import io.unmix.internal.method.nnls.TabulatedPivoting;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.FrontSolver;
import io.unmix.internal.method.sparse.Homotopy;
import io.unmix.internal.method.sparse.MatrixNnomp;
import io.unmix.internal.method.sparse.Nnomp;
import io.unmix.internal.method.sparse.PenalizedDescent;
import io.unmix.internal.method.sparse.SizeRange;
import io.unmix.internal.method.sparse.SwapFronts;
import io.unmix.internal.option.Settings;
import io.unmix.internal.text.Words;

/** The methods that compute abundances. Each either gives fronts or one solution per pixel. */
public enum Solver {
  /** Exact where that is affordable, else the swap search. */
  AUTO(Family.FRONTS),
  ARBORESCENT(Family.FRONTS),
  SWAP(Family.FRONTS),
  NNOMP(Family.FRONTS),
  HOMOTOPY(Family.FRONTS),
  L1(Family.THRESHOLD),
  MATRIX_NNOMP(Family.THRESHOLD),
  ACTIVE_SET(Family.PLAIN),
  ANTI_LOPSIDED(Family.PLAIN),
  ACCELERATED_ANTI_LOPSIDED(Family.PLAIN);

  /** How a solver meets a limit on the materials. */
  enum Family {
    /** By a choice on each pixel's front. */
    FRONTS,
    /** By one number for the whole image, which is searched for. */
    THRESHOLD,
    /** Not at all. */
    PLAIN
  }

  final Family family;

  Solver(Family family) {
    this.family = family;
  }

  /** Whether it stops on a tolerance. */
  public boolean iterates() {
    return this == ANTI_LOPSIDED || this == ACCELERATED_ANTI_LOPSIDED;
  }

  /** A solver of fronts for one thread. */
  public FrontSolver fronts(Dictionary dictionary, SizeRange sizes, Settings settings) {
    return switch (this) {
      case ARBORESCENT ->
          Arborescent.solver(
              Vectorization.chosen().lanes(),
              dictionary,
              sizes,
              settings.get(AbundanceOptions.NODE_LIMIT));
      case SWAP -> new SwapFronts(dictionary, sizes);
      case NNOMP -> new Nnomp(dictionary, sizes);
      case HOMOTOPY -> new Homotopy(dictionary, sizes);
      default -> throw new IllegalStateException(this + " computes no fronts");
    };
  }

  /** A solver of single solutions for one thread. */
  public PixelSolver solutions(Dictionary dictionary, double threshold, Settings settings) {
    Convergence convergence =
        new Convergence(
            settings.get(AbundanceOptions.SOLVER_TOLERANCE),
            settings.get(AbundanceOptions.SOLVER_ITERATIONS));
    return switch (this) {
      case L1 -> new PenalizedDescent(dictionary, threshold);
      case MATRIX_NNOMP -> new MatrixNnomp(dictionary, threshold);
      case ACTIVE_SET -> TabulatedPivoting.orActiveSet(dictionary);
      case ANTI_LOPSIDED -> new AntiLopsided(dictionary, convergence);
      case ACCELERATED_ANTI_LOPSIDED -> new AcceleratedAntiLopsided(dictionary, convergence);
      default -> throw new IllegalStateException(this + " computes fronts");
    };
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return Words.of(this);
  }
}
