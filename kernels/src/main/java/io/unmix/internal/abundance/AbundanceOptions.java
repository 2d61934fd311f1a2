package io.unmix.internal.abundance;

import io.unmix.error.BadInputException;
import io.unmix.internal.nnls.Convergence;
import io.unmix.internal.sparse.Arborescent;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How to compute abundances.
 *
 * @param nodeLimit the nodes after which an exact search gives up on proving one pixel
 * @param penalty the weight of the l1 term, in place of a budget
 * @param sumToOne whether each pixel's abundances are constrained to add up to one
 * @param fractions whether they are rescaled to add up to one after solving
 */
public record AbundanceOptions(
    Sparsity sparsity,
    Solver solver,
    long nodeLimit,
    @Nullable Double penalty,
    Convergence convergence,
    boolean sumToOne,
    boolean fractions) {
  /** Refuses impossible values and combinations. */
  public AbundanceOptions {
    String named = "--solver " + solver;
    boolean plain = solver.family == Solver.Family.PLAIN;
    boolean limited = !sparsity.equals(Sparsity.DEFAULT) && !sparsity.dense();
    refuseIf(
        plain && limited,
        named
            + " solves plain NNLS and cannot limit the materials. Use --solver arborescent or nnomp");
    refuseIf(
        sparsity.dense() && !plain && solver != Solver.AUTO,
        "--dense sets no limit for " + named + " to search under. Leave out one of them");
    refuseIf(
        solver.family == Solver.Family.THRESHOLD && sparsity.maxMaterials() != null,
        named
            + " has one threshold for the whole image and cannot limit each pixel. Use --avg-materials, or another solver");
    refuseIf(
        sumToOne && (solver.family == Solver.Family.THRESHOLD || solver == Solver.HOMOTOPY),
        named
            + " shrinks or drops whole pixels, which --sum-to-one forbids. Use --fractions, or another solver");
    refuseIf(penalty != null && solver != Solver.L1, "--penalty is an option of --solver l1");
    refuseIf(
        penalty != null && limited,
        "--penalty replaces a budget, so it cannot be combined with --avg-materials or --max-error");
    refuseIf(
        penalty != null && !(penalty >= 0 && penalty < 1e100),
        "--penalty must be 0 or more, got " + penalty);
    refuseIf(
        !convergence.equals(Convergence.DEFAULT) && !solver.iterates(),
        "--solver-tolerance and --solver-iterations are options of the anti-lopsided solvers");
    refuseIf(nodeLimit < 1, "--node-limit must be at least 1, got " + nodeLimit);
    refuseIf(
        nodeLimit != Arborescent.DEFAULT_NODE_LIMIT
            && (sparsity.dense() || (solver != Solver.AUTO && solver != Solver.ARBORESCENT)),
        "--node-limit is an option of the exact search, --solver arborescent");
    BigDecimal average = sparsity.avgMaterials();
    refuseIf(
        sumToOne && average != null && average.compareTo(BigDecimal.ONE) < 0,
        "--sum-to-one needs a material in every pixel, so --avg-materials must be at least 1, got "
            + average);
    sparsity = plain ? Sparsity.DENSE : sparsity;
  }

  private static void refuseIf(boolean wrong, String reason) {
    if (wrong) {
      throw new BadInputException(reason);
    }
  }

  /** The defaults with a given sparsity. */
  public static AbundanceOptions of(Sparsity sparsity) {
    return new AbundanceOptions(
        sparsity,
        Solver.AUTO,
        Arborescent.DEFAULT_NODE_LIMIT,
        null,
        Convergence.DEFAULT,
        false,
        false);
  }

  /** Whether the pixels share a limit, which takes more than one pass to meet. */
  public boolean hasBudget() {
    return sparsity.matrixWise() && penalty == null;
  }
}
