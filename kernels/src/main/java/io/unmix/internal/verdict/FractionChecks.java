package io.unmix.internal.verdict;

import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Cover;
import io.unmix.internal.abundance.Tally;
import io.unmix.internal.choice.LibraryOptions;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Words;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Asks whether the abundances can be read as shares of area. */
final class FractionChecks {
  /** How far the usual sum may be from one under a constraint, and under a rescaling. */
  private static final double CONSTRAINED = 1.4;

  private static final double RESCALED = 3;

  /** Beyond this, the spectra are merely in other units, which a rescaling undoes. */
  private static final double OTHER_UNITS = 20;

  /** The ratio of the sums of the ninth and the first decile that shade and slope can explain. */
  private static final double SPREAD = 15;

  /** A phantom has this share of the area, and this many times less of the signal. */
  private static final double LEAST_AREA = 0.11;

  private static final double FAINT = 2;

  /** A relative error that only a true model reaches. */
  private static final double EXACT = 0.001;

  private FractionChecks() {}

  static Stream<Doubt> sums(Subject subject, Refit fit) {
    Settings settings = subject.settings();
    boolean cover = settings.get(AbundanceOptions.COVER);
    boolean constrained = settings.get(AbundanceOptions.SUM_TO_ONE);
    if (!constrained && !AbundanceOptions.rescales(settings)) {
      return Stream.empty();
    }
    double[] sums =
        Refit.sums(
            cover
                ? Cover.of(fit.dictionary(), settings).solve(fit.dictionary(), fit.correlations())
                : fit.abundances());
    double usual = sums[sums.length / 2];
    double off = Math.max(usual, 1 / usual);
    double low = sums[sums.length / 10];
    double high = sums[(sums.length - 1) * 9 / 10];
    // A spectrum of shade makes up any sum at no cost.
    double cost = constrained ? costOfConstraint(fit) : 1;
    if (constrained
        ? off > CONSTRAINED && cost > CONSTRAINED
        : off > RESCALED && (cover || off < OTHER_UNITS)) {
      return Stream.of(
          new Doubt(
              constrained ? off > RESCALED : cover && off > OTHER_UNITS,
              "sums",
              settings.message(
                  "Left free, a pixel's abundances add up to about %s, far from one. Image and spectra may be in different units, or a material may be missing or nearly black. %s multiplies the spectra.",
                  Words.rounded(usual, 2), LibraryOptions.SCALE)));
    }
    if (constrained ? cost > RESCALED : !cover && high > SPREAD * low) {
      return Stream.of(
          new Doubt(
              high > SPREAD * SPREAD * low,
              "sums",
              settings.message(
                  "Left free, the pixels' abundances add up to anything from %s to %s. The spectra may not share one scale, or the illumination varies. Bring them to the image's scale with %s, and use %s or add a spectrum of shade.",
                  Words.rounded(low, 2),
                  Words.rounded(high, 2),
                  LibraryOptions.SCALE,
                  AbundanceOptions.COVER)));
    }
    return Stream.empty();
  }

  /** How many times the error rises under a sum of one. */
  private static double costOfConstraint(Refit fit) {
    Dictionary plain = fit.dictionary();
    double error =
        ActiveSet.solve(
                new Dictionary(plain.atoms(), plain.norms(), plain.gram(), true),
                fit.correlations())
            .totalError();
    return Math.sqrt(
        error
            / Spectra.total(fit.correlations().energies())
            / Math.max(fit.error(), Math.pow(FitChecks.LEAST_ERROR, 2)));
  }

  /** A dark spectrum mends small misfits with large abundances. */
  static Stream<Doubt> phantoms(Subject subject, Refit fit) {
    if (leavesNoDoubt(subject, fit)) {
      return Stream.empty();
    }
    double[] norms = Arrays.stream(subject.mapped().spectra()).mapToDouble(Spectra::norm).toArray();
    double[] signal = new double[norms.length];
    int[] dominated = new int[norms.length];
    int count = subject.tally().sample().size();
    for (Tally.Pixel pixel : subject.tally().sample()) {
      double total = Spectra.dot(norms, pixel.abundances());
      for (int j = 0; j < norms.length && total > 0; j++) {
        double share = norms[j] * pixel.abundances()[j] / total;
        signal[j] += share / count;
        dominated[j] += share > 0.6 ? 1 : 0;
      }
    }
    double[] areas = subject.areas();
    double shade =
        subject.settings().get(AbundanceOptions.SUM_TO_ONE)
            ? 0.05 * Spectra.medianNorm(subject.mapped().spectra())
            : 0;

    return IntStream.range(0, norms.length)
        .filter(
            j ->
                norms[j] > shade
                    && areas[j] > LEAST_AREA
                    && FAINT * signal[j] < areas[j]
                    && 500 * dominated[j] < count)
        .mapToObj(
            j ->
                new Doubt(
                    areas[j] > 0.4,
                    "phantom-material",
                    subject
                        .settings()
                        .message(
                            "%s has %s of the abundances but only %s of the signal, and no pixel resembles it. A dark spectrum can stand in for shade or for any small misfit. Do not read it as area; %s.",
                            subject.quoted(j),
                            Subject.percent(areas[j]),
                            Subject.percent(signal[j]),
                            subject.settings().get(AbundanceOptions.COVER)
                                ? "leave it out if the scene has none"
                                : subject
                                    .settings()
                                    .message("%s holds it back", AbundanceOptions.COVER))));
  }

  /**
   * Few spectra that fit this well have no misfit to mend, and only a sum of one calls for shade.
   */
  private static boolean leavesNoDoubt(Subject subject, Refit fit) {
    return fit.error() < EXACT * EXACT
        && 2 * fit.spectra().length < fit.spectra()[0].length
        && !subject.settings().get(AbundanceOptions.SUM_TO_ONE)
        && !subject.settings().get(AbundanceOptions.COVER);
  }
}
