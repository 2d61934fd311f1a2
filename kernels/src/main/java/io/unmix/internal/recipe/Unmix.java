package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.CorrelatedBlock;
import io.unmix.internal.abundance.Estimation;
import io.unmix.internal.abundance.Layer;
import io.unmix.internal.abundance.Misfit;
import io.unmix.internal.abundance.Price;
import io.unmix.internal.abundance.Solver;
import io.unmix.internal.abundance.Tally;
import io.unmix.internal.abundance.Totals;
import io.unmix.internal.abundance.TunedSolver;
import io.unmix.internal.evidence.Evidence;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.passes.Words;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Solves for the abundances of fixed endmembers. */
record Unmix(AbundanceOptions abundances) implements FitKind {
  /** A residual this many times the usual one is no longer noise or a material's variation. */
  private static final double MISFIT = 30;

  /** Nor is it worth a word below this share of the pixels' usual norm. */
  private static final double NEGLIGIBLE = 0.05;

  @Override
  public Fit fit(Survey survey, Materials given, Host host) {
    Stages stages = host.stages();
    Materials materials = Scaling.settle(given, survey, abundances.settings(), stages);
    Pixels pixels = survey.pixels();
    Endmembers endmembers = materials.endmembers();

    double[][] spectra = endmembers.spectra();
    Blocks<CorrelatedBlock> blocks =
        spatial()
            ? host.steadied(survey, spectra)
            : Estimation.correlate(pixels, spectra, host.glimpse(pixels));
    TunedSolver untuned =
        Estimation.choose(survey, spectra, endmembers.summed(), abundances, stages);
    Estimation estimation =
        materials
            .price()
            .map(price -> Estimation.at(price, blocks, untuned))
            .orElseGet(() -> Estimation.plan(pixels, blocks, untuned, stages));
    Price price = Price.of(estimation.solver(), survey.brightness());
    return new Fit(
        materials.model(survey, Model.Kind.LINEAR, abundances.settings()).with(price),
        pixels,
        materials.evidence(),
        new Fit.Mapping(
            endmembers.mapped(),
            estimation.curve().isEmpty() && estimation.selectionOptimal() == null
                ? "Solving (" + price.solver() + ") and writing abundances"
                : "Writing abundances",
            abundances.settings(),
            estimation.blocks(),
            tally -> diagnose(estimation, materials, tally.totals(), stages),
            tally -> evidence(estimation, endmembers, tally)));
  }

  private boolean spatial() {
    return abundances.settings().get(AbundanceOptions.SPATIAL);
  }

  private Diagnostics diagnose(
      Estimation estimation, Materials materials, Totals totals, Stages stages) {
    if (!materials.evidence().hasDefects()) {
      noticeMisfit(totals, stages);
    }
    if (materials.price().isPresent()) {
      noticeOverspent(
          AbundanceOptions.AVG_MATERIALS,
          (double) totals.nonzeros() / (double) totals.validPixels(),
          stages);
      noticeOverspent(AbundanceOptions.MAX_ERROR, totals.percent(totals.error()), stages);
    }
    return estimation.diagnose(totals, stages);
  }

  private void noticeOverspent(Option<Double> budget, double spent, Stages stages) {
    Settings settings = abundances.settings();
    settings
        .find(budget)
        .filter(limit -> spent > limit * (1 + 1e-9))
        .ifPresent(
            limit ->
                stages.warn(
                    settings.message(
                        "The model's price of a material was learned for %s %s, and comes to %s on these pixels. Give that option again to meet it here.",
                        budget, Words.rounded(limit, 6), Words.rounded(spent, 4))));
  }

  private Evidence evidence(Estimation estimation, Endmembers endmembers, Tally tally) {
    TunedSolver solver = estimation.solver();
    Evidence evidence =
        solver.method() == Solver.L1
            ? Evidence.NONE.with(Evidence.PENALTY, solver.threshold())
            : Evidence.NONE;
    if (endmembers.grouped() || spatial()) {
      return evidence;
    }
    return estimation.curve().isEmpty()
        ? evidence.withAny(
            Evidence.TRADE_OFF,
            TradeOffCurves.estimate(
                tally.spectra(), endmembers.spectra(), solver.dictionary().sumToOne()))
        : evidence.with(
            Evidence.TRADE_OFF, TradeOffCurves.of(estimation.curve(), tally.totals(), null));
  }

  private static void noticeMisfit(Totals totals, Stages stages) {
    Misfit misfit = totals.misfit();
    double ratio = Math.sqrt(misfit.worst() / misfit.usual());
    if (ratio > MISFIT
        && totals.percent(misfit.worst() * (double) totals.validPixels()) > 100 * NEGLIGIBLE) {
      stages.warn(
          "Some pixels fit far worse than the rest: the largest residual is "
              + Words.rounded(ratio, 2)
              + " times the usual one. They are saturated or faulty, or hold a material that the endmembers lack. The residual map shows them.");
    }
  }

  @Override
  public List<Layer> layers() {
    return abundances.settings().get(AbundanceOptions.UNCERTAINTY)
        ? List.of(Layer.ABUNDANCES, Layer.RESIDUAL, Layer.UNCERTAINTY)
        : List.of(Layer.ABUNDANCES, Layer.RESIDUAL);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    Map<String, @Nullable Object> options =
        abundances
            .settings()
            .describe(OptionGroup.all(AbundanceOptions.GROUP, AbundanceOptions.SPATIAL_GROUP));
    // Every summary of format version 1 has this field, whatever the solver.
    options.putIfAbsent(AbundanceOptions.PENALTY.name(), null);
    if (layers().contains(Layer.UNCERTAINTY)) {
      options.putAll(abundances.settings().describe(CommonOptions.GROUP.options()));
    }
    return options;
  }
}
