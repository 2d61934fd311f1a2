package io.unmix.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Estimation;
import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.abundance.Solver;
import io.unmix.internal.abundance.Totals;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.nmf.Factorization;
import io.unmix.internal.nmf.NmfOptions;
import io.unmix.internal.nmf.SgmOptions;
import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.report.Preview;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.survey.Survey;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The stages of a job from its first endmembers to its staged maps. They add to its summary. */
record Solving(
    Passes passes, Survey survey, JobOptions options, ResultDirectory result, ObjectNode summary) {
  /** The final endmembers, and the preview of the maps if there are any. */
  record Solved(Endmembers endmembers, @Nullable Preview preview) {}

  Solved run(Endmembers endmembers) {
    Pixels pixels = new ScenePixels(passes, List.of(survey.scene()));
    AbundanceOptions abundances = options.abundances();
    if (abundances != null) {
      return unmix(pixels, endmembers, abundances);
    }
    NmfOptions factorization = options.factorization();
    if (factorization != null) {
      return factorize(pixels, endmembers, factorization);
    }
    summary.put(
        "validPixels",
        passes
            .stages()
            .run(
                "survey",
                "Counting valid pixels",
                () ->
                    pixels
                        .blocks()
                        .map(block -> (long) Totals.count(block.valid()))
                        .reduce(0L, Long::sum)));
    return new Solved(endmembers, null);
  }

  private Solved unmix(Pixels pixels, Endmembers endmembers, AbundanceOptions abundances) {
    Stages stages = passes.stages();
    PreviewPlan plan = PreviewPlan.of(survey.scene(), !abundances.hasBudget());
    Estimation estimation =
        Estimation.plan(
            pixels, survey.probe(), endmembers.spectra(), abundances, stages, plan::carry);
    Solver solver = estimation.rule().solver();
    Maps.Written written =
        write(
            abundances.hasBudget()
                ? "Writing abundances"
                : "Solving (" + solver + ") and writing abundances",
            endmembers,
            estimation.blocks(),
            abundances.fractions(),
            plan);
    long unproven = written.totals().unproven();
    summary
        .put("solver", solver.toString())
        .put("exact", unproven == 0)
        .put("unprovenPixels", unproven)
        .put("selectionOptimal", estimation.selectionOptimal());
    if (solver == Solver.L1) {
      summary.put("penalty", estimation.rule().threshold());
    }
    if (unproven > 0 && solver == Solver.ARBORESCENT) {
      stages.notice(
          unproven + " pixel(s) reached --node-limit and keep the best solution found by then.");
    } else if (unproven > 0 && solver.iterates()) {
      stages.notice(
          unproven
              + " pixel(s) did not converge within --solver-iterations and keep their last iterate. --solver active-set is exact.");
    }
    if (abundances.hasBudget()) {
      TradeOff.describe(estimation.curve(), written.totals(), summary);
    } else {
      TradeOff.estimate(
          written.preview().spectra(), endmembers.spectra(), abundances.sumToOne(), summary);
    }
    return new Solved(endmembers, written.preview());
  }

  private Solved factorize(Pixels pixels, Endmembers start, NmfOptions nmf) {
    int rank =
        options.materials() instanceof Materials.Found found
            ? Objects.requireNonNullElse(found.options().rank(), start.rank())
            : start.rank();
    PreviewPlan plan = PreviewPlan.of(survey.scene(), false);
    Factorization fit =
        Factorization.run(
            pixels,
            start.spectra(),
            rank,
            nmf,
            new FileShelf(result.staged("factors")),
            passes.stages(),
            plan::carry);
    boolean sgm = nmf.method() instanceof SgmOptions;
    // Cutting a start into peaks leaves nothing that its names would describe.
    Endmembers endmembers =
        Endmembers.of(
            sgm && rank == start.rank() ? start.names() : Endmembers.defaultNames(rank),
            fit.spectra());
    Preview preview = write("Writing abundances", endmembers, fit.blocks(), false, plan).preview();
    int last = fit.costs().length - 1;
    ObjectNode facts =
        summary
            .put("solver", sgm ? "sgm" : "unimodal")
            .put("exact", false)
            .putObject("factorization");
    facts
        .put("iterations", last)
        .put("stop", fit.converged() ? "tolerance" : "iteration limit")
        .put("cost", fit.costs()[last]);
    facts
        .put("distributed", fit.distributed())
        .put("secondsPerIteration", (float) fit.secondsPerIteration());
    ObjectNode curve = facts.putObject("curve");
    IntStream.concat(IntStream.iterate(0, i -> i < last, i -> i + 1 + i / 50), IntStream.of(last))
        .forEach(
            i -> {
              curve.withArray("iteration").add(i);
              curve.withArray("cost").add(fit.costs()[i]);
            });
    return new Solved(endmembers, preview);
  }

  private Maps.Written write(
      String description,
      Endmembers endmembers,
      Blocks<SolvedBlock> blocks,
      boolean fractions,
      PreviewPlan plan) {
    Maps maps = new Maps(survey.scene(), endmembers.names(), options.format(), result);
    Maps.Written written =
        passes
            .stages()
            .run("abundances", description, () -> maps.write(passes, blocks, fractions, plan));
    Totals totals = written.totals();
    summary
        .put("validPixels", totals.validPixels())
        .put("relativeErrorPercent", totals.percent(totals.error()))
        .put("nonzeros", totals.nonzeros());
    summary.put("materialsPerPixel", (double) totals.nonzeros() / (double) totals.validPixels());
    return written;
  }
}
