package io.unmix.internal.recipe;

import io.unmix.diagnostics.Accuracy;
import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.BlockSample;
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
import io.unmix.internal.stage.known.KnownFractions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds, takes or chooses the materials, and solves for their abundances in each pixel. */
public final class RunTask extends Task {
  public static final List<Option<?>> OPTIONS =
      OptionSet.all(
          LibraryOptions.ENDMEMBERS,
          LibraryOptions.FIXED,
          LibraryOptions.ADAPT,
          LibraryOptions.LIBRARY,
          LibraryOptions.CLASSES,
          LibraryOptions.SCALE,
          LibraryOptions.READING,
          LibraryOptions.IDENTIFY,
          LibraryOptions.IDENTIFY_ANGLE,
          ExtractionOptions.GROUP,
          ExtractionOptions.BATCH,
          AbundanceOptions.GROUP,
          AbundanceOptions.SPATIAL_GROUP,
          TransformOptions.GROUP,
          CommonOptions.GROUP);

  /**
   * More spectra than this, without classes, are a library rather than the materials of a scene.
   */
  private static final int MANY = 30;

  /** Refuses settings that contradict each other. */
  public RunTask(Settings given) {
    this(new AbundanceOptions(given), MaterialSource.of(given, FixedMaterials::typicalSearch));
  }

  RunTask(AbundanceOptions abundances, MaterialSource source) {
    super(OPTIONS, abundances.settings(), source);
  }

  @Override
  public List<Layer> layers() {
    return layers(settings);
  }

  static List<Layer> layers(Settings settings) {
    return settings.get(AbundanceOptions.UNCERTAINTY)
        ? List.of(Layer.ABUNDANCES, Layer.RESIDUAL, Layer.UNCERTAINTY)
        : List.of(Layer.ABUNDANCES, Layer.RESIDUAL);
  }

  @Override
  public KnownSpectra align(
      Map<Option<?>, GivenSpectra> spectra, BandSet bands, Consumer<Notice> notices) {
    KnownSpectra known = super.align(spectra, bands, notices);
    GivenSpectra given = spectra.get(LibraryOptions.ENDMEMBERS);
    int count = known.aligned().endmembers().rank();
    if (given != null && known.aligned().labels().isEmpty() && count > MANY) {
      notices.accept(
          Notice.note(
              "large-library",
              settings.message(
                  "All %d spectra of %s are mapped. %s in place of %s first finds those that the scene holds; %s sums them by class.",
                  count,
                  given.name(),
                  LibraryOptions.LIBRARY,
                  LibraryOptions.ENDMEMBERS,
                  LibraryOptions.CLASSES)));
    }
    return known;
  }

  @Override
  public Fit fit(TaskInput input) {
    Stages stages = input.stages();
    Materials materials = materials(input);
    Survey survey = DefectMending.leftOut(input, materials, settings);
    materials = underTransform(materials, survey, stages);
    materials = scaled(materials, survey, stages);
    if (settings.get(LibraryOptions.ADAPT)) {
      materials = AdaptedMaterials.of(materials, survey, settings, stages);
    }
    return solve(materials, survey, input);
  }

  @Override
  public boolean showsMisfits() {
    return Stream.of(
            AbundanceOptions.MAX_MATERIALS,
            AbundanceOptions.AVG_MATERIALS,
            AbundanceOptions.MAX_ERROR,
            AbundanceOptions.SOLVER,
            AbundanceOptions.SUM_TO_ONE,
            AbundanceOptions.COVER,
            AbundanceOptions.SPATIAL)
        .noneMatch(settings::changes);
  }

  Materials scaled(Materials given, Survey survey, Stages stages) {
    boolean oneScale = settings.get(LibraryOptions.ADAPT) || settings.get(AbundanceOptions.COVER);
    return Scaling.settle(given, survey, oneScale, settings, stages);
  }

  /** Calibrates the fractions, chooses a solver, and learns the price that meets any budget. */
  Fit solve(Materials materials, Survey survey, TaskInput input) {
    Stages stages = input.stages();

    Pixels pixels = survey.pixels();
    Endmembers endmembers = materials.endmembers();
    Projector projector =
        Projector.of(
            endmembers.spectra(), pixels.bandSet(), weighting(materials, stages), settings);
    Optional<double[]> factors =
        input.fractions().map(known -> calibrate(known, pixels, projector, endmembers, stages));
    Settings calibrated = factors.map(found -> withFactors(found, stages)).orElse(settings);
    Blocks<CorrelatedBlock> blocks = correlated(survey, endmembers, projector, input);
    TunedSolver untuned =
        Estimation.choose(
            survey, projector, endmembers.summed(), new AbundanceOptions(calibrated), stages);
    Estimation estimation =
        materials
            .price()
            .map(price -> Estimation.at(price, blocks, untuned))
            .orElseGet(() -> Estimation.plan(pixels, blocks, untuned, stages));
    ExpectedErrors errors = new ExpectedErrors(estimation.solver(), stages);
    Price price =
        Price.of(estimation.solver(), survey.brightness())
            .with(errors.spreads(materials.price(), pixels));
    return new Fit(
        materials
            .model(survey, Model.Kind.LINEAR, calibrated)
            .with(price)
            .with(projector.weighting()),
        pixels,
        materials.reports().withAny(StageReports.CALIBRATION, factors),
        new Fit.Mapping(
            endmembers.mapped(),
            estimation.curve().isEmpty() && estimation.selectionOptimal() == null
                ? "Solving (" + price.solver() + ") and writing abundances"
                : "Writing abundances",
            calibrated,
            estimation.blocks().map(price::deviate),
            tally -> AbundanceOptions.asksFractions(calibrated),
            tally -> diagnose(estimation, materials, tally, stages),
            tally -> reports(estimation, endmembers, tally)));
  }

  private static double[] calibrate(
      KnownFractions known,
      Pixels pixels,
      Projector projector,
      Endmembers endmembers,
      Stages stages) {
    return stages.run(
        "calibration",
        "Calibrating the fractions",
        () -> known.factors(pixels, projector, endmembers.summed(), endmembers.mapped().names()));
  }

  /** The pixels' products with the endmembers, which is all that a solver needs of them. */
  private Blocks<CorrelatedBlock> correlated(
      Survey survey, Endmembers endmembers, Projector projector, TaskInput input) {
    Blocks.Step<PixelBlock, BlockSample> sampler = input.sampler(survey.pixels());
    TaskInput.Picture picture = input.picture().orElse(null);
    Stages stages = input.stages();
    if (spatial() && picture != null) {
      return picture.steadied(survey, endmembers.spectra(), projector.transform(), sampler);
    }
    if (spatial()) {
      stages.note(
          "no-neighbours",
          "These pixels have no neighbours, so the model's spatial average is left out.");
    }
    return projector.correlate(survey.pixels(), sampler);
  }

  /** Neighbours and a limit on the error are both measured without weights. */
  private Weighting weighting(Materials materials, Stages stages) {
    if (!materials.weighting().weighs()) {
      return Weighting.NONE;
    }
    if (spatial() || settings.has(AbundanceOptions.MAX_ERROR)) {
      stages.note(
          "weights-unused",
          settings.message(
              "Under %s, the fit is not weighed against the variation within materials.",
              spatial() ? AbundanceOptions.SPATIAL : AbundanceOptions.MAX_ERROR));
      return Weighting.NONE;
    }
    stages.note(
        "weighted",
        "The fit gives less weight to the directions in which a material's own pixels vary. Optimality refers to that fit; the error and the residual are without weights.");
    return materials.weighting();
  }

  private Settings withFactors(double[] factors, Stages stages) {
    String text =
        Arrays.stream(factors)
            .mapToObj(factor -> Words.rounded(factor, 6))
            .collect(Collectors.joining(","));
    stages.note(
        "calibrated",
        settings.message(
            "The known fractions give %s %s. The maps hold calibrated fractions.",
            AbundanceOptions.FACTORS, text));
    return settings.with(AbundanceOptions.FACTORS, text);
  }

  private boolean spatial() {
    return settings.get(AbundanceOptions.SPATIAL);
  }

  private Diagnostics diagnose(
      Estimation estimation, Materials materials, Tally tally, Stages stages) {
    Totals totals = tally.totals();
    if (materials.price().isPresent()) {
      noticeOverspent(
          AbundanceOptions.AVG_MATERIALS,
          (double) totals.nonzeros() / (double) totals.validPixels(),
          stages);
      noticeOverspent(AbundanceOptions.MAX_ERROR, totals.percent(totals.error()), stages);
    }
    Optional<Accuracy> accuracy = new ExpectedErrors(estimation.solver(), stages).accuracy(tally);
    Diagnostics diagnostics = estimation.diagnose(totals, stages);
    return accuracy.map(diagnostics::with).orElse(diagnostics);
  }

  private void noticeOverspent(Option<Double> budget, double spent, Stages stages) {
    settings
        .find(budget)
        .filter(limit -> spent > limit * (1 + 1e-9))
        .ifPresent(
            limit ->
                stages.note(
                    "budget-exceeded",
                    settings.message(
                        "The model's price of a material was learned for %s %s, and comes to %s on these pixels. Give that option again to meet it here.",
                        budget, Words.rounded(limit, 6), Words.rounded(spent, 4))));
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
}
