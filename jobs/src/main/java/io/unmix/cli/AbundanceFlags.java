package io.unmix.cli;

import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Solver;
import io.unmix.internal.abundance.Sparsity;
import io.unmix.internal.nnls.Convergence;
import io.unmix.internal.sparse.Arborescent;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of computing abundances. */
final class AbundanceFlags {
  @Option(
      names = "--max-materials",
      paramLabel = "K",
      order = 200,
      description =
          "At most K materials in each pixel. Alone, it gives each pixel its best such fit.")
  private @Nullable Integer maxMaterials;

  @Option(
      names = "--avg-materials",
      paramLabel = "X",
      order = 201,
      description =
          "At most X materials per pixel on average, placed where they lower the error most.")
  private @Nullable BigDecimal avgMaterials;

  @Option(
      names = "--max-error",
      paramLabel = "P",
      order = 202,
      description =
          "The fewest materials with a relative error of at most P percent (default: 1.01 times the error of --dense).")
  private @Nullable Double maxError;

  @Option(
      names = "--dense",
      order = 203,
      description = "Plain nonnegative least squares, without a limit.")
  private boolean dense;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      order = 204,
      description =
          "${COMPLETION-CANDIDATES}. The default, auto, is exact when that is affordable and else takes nnomp.")
  private Solver solver = Solver.AUTO;

  @Option(
      names = "--node-limit",
      paramLabel = "N",
      order = 205,
      description =
          "The nodes after which the branch and bound keeps a pixel's best solution unproven (default: ${DEFAULT-VALUE}).")
  private long nodeLimit = Arborescent.DEFAULT_NODE_LIMIT;

  @Option(
      names = "--sum-to-one",
      order = 206,
      description = "Constrain each pixel's abundances to add up to one.")
  private boolean sumToOne;

  @Option(
      names = "--fractions",
      order = 207,
      description = "Rescale each pixel's abundances to add up to one after solving.")
  private boolean fractions;

  @Option(
      names = "--penalty",
      paramLabel = "L",
      order = 208,
      description =
          "l1: minimize half the squared error plus L times the sum of the abundances, in place of a budget.")
  private @Nullable Double penalty;

  @Option(
      names = "--solver-tolerance",
      paramLabel = "T",
      order = 209,
      description =
          "anti-lopsided: the KKT residual to reach, as a share of the pixel's norm (default: 1e-8).")
  private double tolerance = Convergence.DEFAULT.tolerance();

  @Option(
      names = "--solver-iterations",
      paramLabel = "N",
      order = 210,
      description =
          "anti-lopsided: the steps after which a pixel counts as not converged (default: ${DEFAULT-VALUE}).")
  private int iterations = Convergence.DEFAULT.iterations();

  AbundanceOptions options() {
    return new AbundanceOptions(
        new Sparsity(maxMaterials, avgMaterials, maxError, dense),
        solver,
        nodeLimit,
        penalty,
        new Convergence(tolerance, iterations),
        sumToOne,
        fractions);
  }
}
