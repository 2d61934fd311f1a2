package io.unmix.internal.abundance;

import io.unmix.error.BadInputException;
import io.unmix.internal.sparse.Arborescent;
import java.math.BigDecimal;

/**
 * How to compute abundances.
 *
 * @param nodeLimit the nodes after which an exact search gives up on proving one pixel
 * @param sumToOne whether each pixel's abundances are constrained to add up to one
 * @param fractions whether they are rescaled to add up to one after solving
 */
public record AbundanceOptions(
    Sparsity sparsity, Solver solver, long nodeLimit, boolean sumToOne, boolean fractions) {
  /** Refuses impossible values and combinations. */
  public AbundanceOptions {
    if (solver == Solver.ACTIVE_SET) {
      if (!sparsity.equals(Sparsity.DEFAULT) && !sparsity.dense()) {
        throw new BadInputException(
            "--solver "
                + solver
                + " solves plain NNLS and cannot limit the materials. Use --solver arborescent or nnomp");
      }
      sparsity = Sparsity.DENSE;
    }
    if (sparsity.dense() && (solver == Solver.ARBORESCENT || solver == Solver.NNOMP)) {
      throw new BadInputException(
          "--dense sets no limit for --solver "
              + solver
              + " to search under. Leave out one of them");
    }
    if (nodeLimit < 1) {
      throw new BadInputException("--node-limit must be at least 1, got " + nodeLimit);
    }
    BigDecimal average = sparsity.avgMaterials();
    if (sumToOne && average != null && average.compareTo(BigDecimal.ONE) < 0) {
      throw new BadInputException(
          "--sum-to-one needs a material in every pixel, so --avg-materials must be at least 1, got "
              + average);
    }
  }

  /** The defaults with a given sparsity. */
  public static AbundanceOptions of(Sparsity sparsity) {
    return new AbundanceOptions(
        sparsity, Solver.AUTO, Arborescent.DEFAULT_NODE_LIMIT, false, false);
  }
}
