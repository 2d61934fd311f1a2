package io.unmix.internal.verdict;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.abundance.Totals;
import io.unmix.internal.mesma.MesmaOptions;
import io.unmix.internal.model.Model;
import io.unmix.internal.passes.Progress;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs the checks on the sample that the final pass has kept, so they read no pixel again. */
public final class Judge {
  /** What a sound verdict means. */
  public static final String LIMITS =
      "The checks of the fit found nothing. They cannot see a wrong name, a wrong place, a material too rare for their sample, nonlinear mixing, or wrong spectra that fit.";

  /** The share of pixels without a model of MESMA from which its maps are doubtful. */
  private static final double UNMODELLED = 0.3;

  private Judge() {}

  /** The diagnostics with their verdict. */
  public static Diagnostics complete(Diagnostics diagnostics, Subject subject) {
    List<Doubt> doubts =
        Stream.concat(
                ofMask(subject),
                subject.model().kind() == Model.Kind.MESMA
                    ? ofMesma(subject)
                    : Refit.of(subject).stream().flatMap(fit -> ofMixture(subject, fit)))
            .sorted(Comparator.comparing(doubt -> !doubt.grave()))
            .toList();
    Verdict verdict =
        new Verdict(
            doubts.isEmpty() ? "sound" : doubts.get(0).grave() ? "poor" : "doubtful",
            doubts.stream().map(doubt -> new Verdict.Finding(doubt.code(), doubt.text())).toList());
    return new Diagnostics(
        diagnostics.solver(),
        diagnostics.exact(),
        diagnostics.unprovenPixels(),
        diagnostics.selectionOptimal(),
        diagnostics.notices().stream().map(Progress::unmarked).toList(),
        Progress.warnings(diagnostics.notices()),
        verdict);
  }

  private static Stream<Doubt> ofMask(Subject subject) {
    return Stream.of(
            new Doubt(
                false,
                "unknown-mask",
                "The mask has more than two values, and only its zeros were left out. If it holds flags or classes, clouds may have been unmixed. Say which to leave out with --mask-bits or --mask-values."))
        .filter(doubt -> subject.pixels().maskHasLevels());
  }

  private static Stream<Doubt> ofMixture(Subject subject, Refit fit) {
    Floor floor = Floor.of(fit.pixels());
    List<Doubt> misfits = new FitChecks(subject, fit, floor).all().toList();
    // Under a misfit, every material is hard to tell from the residual.
    Stream<Doubt> indistinct =
        misfits.isEmpty() ? Ambiguity.ofEndmembers(subject, fit) : Stream.empty();
    return Stream.of(
            misfits.stream(),
            MissingMaterial.in(subject, fit, floor),
            FractionChecks.sums(subject, fit),
            FractionChecks.phantoms(subject),
            indistinct,
            Ambiguity.ofChoices(subject, fit))
        .flatMap(Function.identity());
  }

  /**
   * MESMA bounds the error and the fractions itself, so a misfit shows as pixels without a model.
   */
  private static Stream<Doubt> ofMesma(Subject subject) {
    Totals totals = subject.tally().totals();
    double share =
        (double) totals.unmodelled() / (double) (totals.unmodelled() + totals.validPixels());

    Stream<Doubt> unmodelled =
        share <= UNMODELLED
            ? Stream.empty()
            : Stream.of(
                new Doubt(
                    share > 2 * UNMODELLED,
                    "unmodelled",
                    subject
                        .settings()
                        .message(
                            "No model fits %s of the pixels. The library may lack their materials, or be in other units than the image. Add spectra, or raise %s.",
                            Subject.percent(share), MesmaOptions.LEVELS)));
    return Stream.concat(
        unmodelled,
        Refit.of(subject).stream()
            .flatMap(fit -> new FitChecks(subject, fit, Floor.of(fit.pixels())).all()));
  }
}
