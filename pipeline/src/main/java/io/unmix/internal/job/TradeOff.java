package io.unmix.internal.job;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Estimation;
import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.abundance.Solver;
import io.unmix.internal.abundance.Sparsity;
import io.unmix.internal.abundance.Totals;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Convergence;
import io.unmix.internal.passes.ArrayPixels;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.selection.Salmon;
import io.unmix.internal.sparse.Arborescent;
import java.util.Arrays;
import java.util.List;

/** Puts the curve of error against materials per pixel in a summary. */
final class TradeOff {
  private static final int POINTS = 80;
  private static final int MOST_FOR_EXACT = 12;

  private TradeOff() {}

  /** The curve that a budget was met on. */
  static ObjectNode describe(List<Salmon.Point> curve, Totals totals, ObjectNode summary) {
    ObjectNode out = summary.putObject("tradeOff");
    ArrayNode materials = out.putArray("materialsPerPixel");
    ArrayNode errors = out.putArray("relativeErrorPercent");
    long last = curve.get(curve.size() - 1).nonzeros();
    long due = 0;
    for (Salmon.Point point : curve) {
      if (point.nonzeros() >= due || point.nonzeros() == last) {
        materials.add((float) point.nonzeros() / (float) totals.validPixels());
        errors.add((float) totals.percent(point.error()));
        due = point.nonzeros() + Math.max(1, last / POINTS);
      }
    }
    return out;
  }

  /** For a run without a budget: the curve of a sample of its pixels. */
  static void estimate(
      double[][] sample, double[][] endmembers, boolean sumToOne, ObjectNode summary) {
    if (sample.length == 0) {
      return;
    }
    Solver solver = endmembers.length <= MOST_FOR_EXACT ? Solver.ARBORESCENT : Solver.NNOMP;
    AbundanceOptions options =
        new AbundanceOptions(
            Sparsity.DEFAULT,
            solver,
            Arborescent.DEFAULT_NODE_LIMIT,
            null,
            Convergence.DEFAULT,
            sumToOne,
            false);
    Estimation estimation =
        Estimation.plan(
            ArrayPixels.of(sample),
            sample,
            endmembers,
            options,
            new Stages(Progress.SILENT),
            SolvedBlock.NOTHING);
    double energy = Arrays.stream(sample).mapToDouble(pixel -> Spectra.dot(pixel, pixel)).sum();
    describe(estimation.curve(), new Totals(sample.length, energy, 0, 0, 0), summary)
        .put("sampledPixels", sample.length);
  }
}
