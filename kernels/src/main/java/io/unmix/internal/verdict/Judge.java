package io.unmix.internal.verdict;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.model.Model;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.targets.Detections;
import io.unmix.internal.text.Words;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs the checks on a sample of the valid pixels, which the final pass has usually kept. */
public final class Judge {
  /** What a sound verdict means. */
  public static final String LIMITS =
      "The checks of the fit found nothing. They cannot see a wrong name, a wrong place, a material too rare for their sample, nonlinear mixing, or wrong spectra that fit.";

  /** The share of pixels without a model of MESMA from which its maps are doubtful. */
  private static final double UNMODELLED = 0.3;

  private Judge() {}

  /** The diagnostics with their verdict. */
  public static Diagnostics complete(Diagnostics diagnostics, FinishedFit finished) {
    Verdict verdict =
        of(
            Stream.concat(
                AccuracyCheck.of(diagnostics.accuracy()),
                finished
                    .model()
                    .learned()
                    .map(learned -> TrainingChecks.of(finished, learned.regression()))
                    .orElseGet(() -> ofSpectra(finished))));
    return new Diagnostics(
        diagnostics.solver(),
        diagnostics.exact(),
        diagnostics.unprovenPixels(),
        diagnostics.selectionOptimal(),
        diagnostics.notices(),
        diagnostics.warnings(),
        verdict,
        diagnostics.accuracy());
  }

  private static Stream<Doubt> ofSpectra(FinishedFit finished) {
    FinishedFit seen = finished.transformed();
    return Stream.of(
            TransformChecks.of(finished),
            SearchChecks.of(finished),
            finished.model().kind() == Model.Kind.MESMA
                ? ofMesma(seen)
                : Refit.of(seen).map(fit -> ofMixture(seen, fit)).orElseGet(Judge::unchecked))
        .flatMap(Function.identity());
  }

  /** The verdict on a search for targets. */
  public static Verdict ofDetection(Detections found) {
    return of(
        found.targets().stream()
            .filter(target -> !target.standsOut())
            .map(
                target ->
                    new Doubt(
                        false,
                        "nothing-stands-out",
                        "Nothing stands out from the background for '"
                            + target.name()
                            + "': its best pixel scores "
                            + Words.rounded(target.score(), 2)
                            + ", with a fraction of "
                            + Words.rounded(target.deviations(), 2)
                            + " standard deviations. The target is absent, too faint, or so common that it is part of the background. Its peaks are probably false.")));
  }

  /** What a sound verdict means for a job with these reports. */
  public static String limits(StageReports reports) {
    if (reports.find(StageReports.TRAINING).isPresent()) {
      return "Most pixels are like the training pixels. The checks cannot see wrong or misplaced plots, or a class that the plots lack.";
    }
    return reports.find(StageReports.DETECTION).isPresent()
        ? "Each target has a pixel that stands out from the background. A similar material can do that too, so compare the peaks' spectra in the report."
        : LIMITS;
  }

  private static Verdict of(Stream<Doubt> all) {
    List<Doubt> doubts = all.sorted(Comparator.comparing(doubt -> !doubt.grave())).toList();
    return new Verdict(
        doubts.isEmpty() ? "sound" : doubts.get(0).grave() ? "poor" : "doubtful",
        doubts.stream().map(doubt -> new Verdict.Finding(doubt.code(), doubt.text())).toList());
  }

  private static Stream<Doubt> unchecked() {
    return Stream.of(
        new Doubt(
            false,
            "unchecked",
            "All sampled pixels are zero, so the fit was not checked. If zero marks missing data, declare it as the no-data value."));
  }

  private static Stream<Doubt> ofMixture(FinishedFit finished, Refit fit) {
    Floor floor = Floor.of(fit.pixels());
    Foreground foreground = Foreground.of(fit);
    List<Doubt> misfits = misfits(finished, fit, floor, foreground).toList();
    double constrained =
        finished.settings().get(AbundanceOptions.SUM_TO_ONE) ? fit.constrainedError() : fit.error();
    Ambiguity ambiguity = new Ambiguity(finished, fit, foreground);
    return Stream.of(
            misfits.stream(),
            new FitChecks(finished, fit, floor, foreground).ofMaps(constrained).stream(),
            new MissingMaterial(finished, fit, floor, foreground).find(),
            new FractionChecks(finished, fit, foreground, constrained).sums().stream(),
            new Phantoms(finished, fit, floor, foreground).find(),
            // Under a misfit, every material is hard to tell from the residual.
            misfits.isEmpty() ? ambiguity.ofEndmembers() : Stream.<Doubt>empty(),
            ambiguity.ofChoices())
        .flatMap(Function.identity());
  }

  private static Stream<Doubt> misfits(
      FinishedFit finished, Refit fit, Floor floor, Foreground foreground) {
    return Stream.concat(
        new FitChecks(finished, fit, floor, foreground).misfit().stream(),
        new OffsetCheck(finished, fit, floor, foreground).find().stream());
  }

  /**
   * MESMA bounds the error and the fractions itself, so a misfit shows as pixels without a model.
   */
  private static Stream<Doubt> ofMesma(FinishedFit finished) {
    Totals totals = finished.tally().totals();
    double share =
        (double) totals.unmodelled() / (double) (totals.unmodelled() + totals.validPixels());

    return Refit.of(finished).stream()
        .flatMap(
            fit -> {
              Foreground foreground = Foreground.of(fit);
              double sum = foreground.usualSum(fit.abundances());
              // The pixels that have a model are right, unless the library's scale is the cause.
              boolean scaled =
                  1 - sum < finished.settings().get(MesmaOptions.MIN_SHADE) - 0.2
                      || 1 - sum > finished.settings().get(MesmaOptions.MAX_SHADE);
              return Stream.concat(
                  Doubt.when(
                      share > UNMODELLED,
                      scaled && share > 2 * UNMODELLED,
                      "unmodelled",
                      () ->
                          finished.message(
                              "No model fits %s of the pixels. The library may lack their materials, or be in other units than the image. Add spectra, or raise %s.",
                              FinishedFit.percent(share), MesmaOptions.LEVELS))
                      .stream(),
                  misfits(finished, fit, Floor.of(fit.pixels()), foreground));
            });
  }
}
