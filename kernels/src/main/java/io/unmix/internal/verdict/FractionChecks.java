package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Cover;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.text.Words;
import java.util.Optional;

/**
 * Asks whether the abundances can add up to one, where the settings make them.
 *
 * @param constrained the sample's squared relative error under the job's constraint
 */
record FractionChecks(FinishedFit finished, Refit fit, Foreground foreground, double constrained) {
  /** How far the usual sum may be from one under a constraint, and under a pull towards one. */
  private static final double CONSTRAINED = 1.4;

  private static final double PULLED = 3;

  /** Spectra are in other units if they are off by this factor. */
  private static final double OTHER_UNITS = 20;

  /** A pixel is nearly pure if one spectrum gives this share of its signal. */
  private static final double PURE = 0.7;

  Optional<Doubt> sums() {
    Settings settings = finished.settings();
    if (settings.get(AbundanceOptions.SUM_TO_ONE)) {
      return underConstraint();
    }
    if (!settings.get(AbundanceOptions.COVER)) {
      // Rescaling undoes any factor that the spectra or the bands of a pixel share.
      return AbundanceOptions.rescales(settings) ? unequalScales() : Optional.empty();
    }
    double usual =
        foreground.usualSum(
            Cover.of(fit.dictionary(), settings).solve(fit.dictionary(), fit.correlations()));
    double off = Math.max(usual, 1 / usual);
    return Doubt.when(off > PULLED, off > OTHER_UNITS, "sums", () -> farFromOne(usual));
  }

  /** A spectrum of shade makes up any sum at no cost, so it is the added error that counts. */
  private Optional<Doubt> underConstraint() {
    double usual = foreground.usualSum(fit.abundances());
    double off = Math.max(usual, 1 / usual);
    double cost =
        Math.sqrt(constrained / Math.max(fit.error(), Math.pow(FitChecks.LEAST_ERROR, 2)));
    int free = Math.max(1, fit.dictionary().bands() - fit.dictionary().rank());
    // The constraint also gives up one direction of noise, which may be the noisiest.
    double added = Math.sqrt(Math.max(0, constrained - fit.error() * (1 + 8.0 / free)));
    boolean scaled = off > CONSTRAINED && cost > CONSTRAINED;
    return Doubt.when(
        scaled || added > FitChecks.DOUBTFUL_MISFIT,
        added > FitChecks.POOR_MISFIT || (scaled && off > PULLED),
        "sums",
        () ->
            off > CONSTRAINED
                ? farFromOne(usual)
                : finished.message(
                    "%s raises the error from %s to %s. The illumination varies, or the spectra do not share one scale. Use %s or %s in its place, or add a spectrum of shade.",
                    AbundanceOptions.SUM_TO_ONE,
                    FinishedFit.percent(Math.sqrt(fit.error())),
                    FinishedFit.percent(Math.sqrt(constrained)),
                    AbundanceOptions.COVER,
                    AbundanceOptions.FRACTIONS));
  }

  private String farFromOne(double usual) {
    return finished.message(
        "Left free, a pixel's abundances add up to about %s, far from one. Image and spectra may be in different units, or a material may be missing or nearly black. %s multiplies the spectra.",
        Words.rounded(usual, 2), LibraryOptions.SCALE);
  }

  /**
   * A spectrum on a smaller scale is far darker than another, and its pure pixels hold far more of
   * it. A dark material shows only the first, and a bright dye only the second.
   */
  private Optional<Doubt> unequalScales() {
    double[] norms = fit.dictionary().norms();
    double[] amounts = new double[norms.length];
    double[] weights = new double[norms.length];
    for (int p : foreground.members()) {
      double[] x = fit.abundances().pixel(p);
      double signal = Spectra.dot(x, norms);
      for (int j = 0; j < x.length; j++) {
        double weight = x[j] * norms[j] > PURE * signal ? signal * signal : 0;
        amounts[j] += weight * x[j];
        weights[j] += weight;
      }
    }
    double factor = 0;
    for (int j = 0; j < norms.length; j++) {
      for (int k = 0; k < norms.length && weights[j] > 0; k++) {
        double more = weights[k] > 0 ? amounts[j] / weights[j] / (amounts[k] / weights[k]) : 0;
        factor = Math.max(factor, Math.min(more, norms[k] / norms[j]));
      }
    }
    String times = Words.rounded(factor, 1);
    return Doubt.when(
        factor > OTHER_UNITS,
        factor > 2 * OTHER_UNITS,
        "sums",
        () ->
            finished.message(
                "The spectra do not share one scale: the pure pixels of one hold about %s times as much as those of another, whose spectrum is that much brighter. Bring them to one scale, or give %s once for each file.",
                times, LibraryOptions.SCALE));
  }
}
