package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.CorrelatedBlock;
import io.unmix.internal.stage.abundance.Estimation;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Projector;
import io.unmix.internal.stage.abundance.Solver;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.abundance.TunedSolver;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Solves for the abundances of fixed endmembers. */
record Unmix(AbundanceOptions abundances) implements FitKind {
  @Override
  public Fit fit(Survey survey, Materials given, Host host) {
    Stages stages = host.stages();
    Materials materials = prepared(given, survey, stages);
    Pixels pixels = survey.pixels();
    Endmembers endmembers = materials.endmembers();
    double[][] spectra = endmembers.spectra();
    Projector projector =
        Projector.of(
            spectra, pixels.bandSet(), weighting(materials, stages), abundances.settings());
    Optional<double[]> factors =
        host.calibration()
            .map(
                known ->
                    stages.run(
                        "calibration",
                        "Calibrating the fractions",
                        () ->
                            known.factors(
                                pixels,
                                projector,
                                endmembers.summed(),
                                endmembers.mapped().names())));
    Settings settings =
        factors.map(found -> withFactors(found, stages)).orElse(abundances.settings());
    Blocks<CorrelatedBlock> blocks =
        spatial()
            ? host.steadied(survey, spectra, projector)
            : projector.correlate(pixels, host.sampler(pixels));
    TunedSolver untuned =
        Estimation.choose(
            survey, projector, endmembers.summed(), new AbundanceOptions(settings), stages);
    Estimation estimation =
        materials
            .price()
            .map(price -> Estimation.at(price, blocks, untuned))
            .orElseGet(() -> Estimation.plan(pixels, blocks, untuned, stages));
    Price price = Price.of(estimation.solver(), survey.brightness());
    return new Fit(
        materials
            .model(survey, Model.Kind.LINEAR, settings)
            .with(price)
            .with(projector.weighting()),
        pixels,
        materials.reports().withAny(StageReports.CALIBRATION, factors),
        new Fit.Mapping(
            endmembers.mapped(),
            estimation.curve().isEmpty() && estimation.selectionOptimal() == null
                ? "Solving (" + price.solver() + ") and writing abundances"
                : "Writing abundances",
            settings,
            estimation.blocks(),
            tally -> diagnose(estimation, materials, tally.totals(), stages),
            tally -> reports(estimation, endmembers, tally)));
  }

  private Materials prepared(Materials given, Survey survey, Stages stages) {
    Settings settings = abundances.settings();
    boolean adapts = settings.get(LibraryOptions.ADAPT);
    Materials scaled =
        Scaling.settle(
            given, survey, adapts || settings.get(AbundanceOptions.COVER), settings, stages);
    return adapts ? AdaptedMaterials.of(scaled, survey, settings, stages) : scaled;
  }

  /** Neighbours and a limit on the error are both measured without weights. */
  private Weighting weighting(Materials materials, Stages stages) {
    Settings settings = abundances.settings();
    if (!materials.weighting().weighs()) {
      return Weighting.NONE;
    }
    if (spatial() || settings.has(AbundanceOptions.MAX_ERROR)) {
      stages.notice(
          Notice.note(
              "weights-unused",
              settings.message(
                  "Under %s, the fit is not weighed against the variation within materials.",
                  spatial() ? AbundanceOptions.SPATIAL : AbundanceOptions.MAX_ERROR)));
      return Weighting.NONE;
    }
    stages.notice(
        Notice.note(
            "weighted",
            "The fit gives less weight to the directions in which a material's own pixels vary. Optimality refers to that fit; the error and the residual are without weights."));
    return materials.weighting();
  }

  private Settings withFactors(double[] factors, Stages stages) {
    String text =
        Arrays.stream(factors)
            .mapToObj(factor -> Words.rounded(factor, 6))
            .collect(Collectors.joining(","));
    stages.notice(
        Notice.note(
            "calibrated",
            abundances
                .settings()
                .message(
                    "The known fractions give %s %s. The maps hold calibrated fractions.",
                    AbundanceOptions.FACTORS, text)));
    return abundances.settings().with(AbundanceOptions.FACTORS, text);
  }

  private boolean spatial() {
    return abundances.settings().get(AbundanceOptions.SPATIAL);
  }

  private Diagnostics diagnose(
      Estimation estimation, Materials materials, Totals totals, Stages stages) {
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
                stages.notice(
                    Notice.note(
                        "budget-exceeded",
                        settings.message(
                            "The model's price of a material was learned for %s %s, and comes to %s on these pixels. Give that option again to meet it here.",
                            budget, Words.rounded(limit, 6), Words.rounded(spent, 4)))));
  }

  private StageReports reports(Estimation estimation, Endmembers endmembers, Tally tally) {
    TunedSolver solver = estimation.solver();
    StageReports reports =
        solver.method() == Solver.L1
            ? StageReports.NONE.with(StageReports.PENALTY, solver.threshold())
            : StageReports.NONE;
    if (endmembers.grouped() || spatial() || solver.projector().weighting().weighs()) {
      return reports;
    }
    return estimation.curve().isEmpty()
        ? reports.withAny(
            StageReports.TRADE_OFF,
            TradeOffCurves.estimate(
                solver.projector().seen(tally.spectra()),
                solver.projector().seen(endmembers.spectra()),
                solver.dictionary().sumToOne()))
        : reports.with(
            StageReports.TRADE_OFF, TradeOffCurves.of(estimation.curve(), tally.totals(), null));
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
    if (abundances.settings().has(LibraryOptions.ADAPT)) {
      options.putAll(
          abundances
              .settings()
              .describe(OptionGroup.all(LibraryOptions.ADAPTING, CommonOptions.GROUP)));
    }
    if (abundances.settings().has(ExtractionOptions.NO_SCREEN)) {
      options.putAll(abundances.settings().describe(List.of(ExtractionOptions.NO_SCREEN)));
    }
    if (layers().contains(Layer.UNCERTAINTY)) {
      options.putAll(abundances.settings().describe(CommonOptions.GROUP.options()));
    }
    return options;
  }
}
