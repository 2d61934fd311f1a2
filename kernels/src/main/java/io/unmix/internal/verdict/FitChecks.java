package io.unmix.internal.verdict;

import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks whether the error is more than the image's noise and variation account for. */
record FitChecks(FinishedFit finished, Refit fit, Floor floor, Foreground foreground) {
  /** No spectra from outside an image fit it much better than this, however clean it is. */
  static final double LEAST_ERROR = 0.01;

  /** The ratio of the error to the floor from which a fit is doubtful, and poor. */
  private static final double DOUBTFUL_RATIO = 2.8;

  private static final double POOR_RATIO = 5;

  /** Smaller errors are never poor: in a clean scene, and in one whose materials vary. */
  private static final double CLEAN_ERROR = 0.07;

  private static final double VARIED_ERROR = 0.125;

  /** A misfit that is not noise is doubtful, and poor, from this size on in any scene. */
  static final double DOUBTFUL_MISFIT = 0.1;

  static final double POOR_MISFIT = 0.25;

  /**
   * A smaller error of the mean pixel can come from noise, which abundances cannot follow below 0.
   */
  private static final double BIAS = 0.06;

  /** An error is not noise if it is this many times the most that noise could be. */
  private static final double OVER_NOISE = 1.4;

  /** An image's directions do not describe it if they leave this much of a smooth residual. */
  private static final double SHAPELESS = 0.09;

  /** From this error on, a map is too noisy to be sound, and from that one it is only noise. */
  private static final double NOISY = 0.3;

  private static final double SIGNALLESS = 0.9;

  /** The highest kurtosis of values that are uniform, as no noise is, and of normal noise. */
  private static final double UNIFORM = 2.6;

  private static final double NORMAL = 4;

  /** A residual in more directions than this may be noise, even if it is smooth. */
  private static final double DIFFUSE = 4;

  /** Limits and pixels outside the sample may add this error. */
  private static final double ADDED = 0.15;

  /** The one finding that best describes the error of plain NNLS. */
  Optional<Doubt> misfit() {
    return Stream.of(shapeless(), poorFit(), noisy())
        .flatMap(Optional::stream)
        .min(Comparator.comparing(doubt -> !doubt.grave()));
  }

  private boolean beyondNoise() {
    return Double.isFinite(floor.mostNoise())
        ? fit.binnedError() > OVER_NOISE * floor.mostNoise()
        : foreground.smoothness() > 0.5;
  }

  private Optional<Doubt> poorFit() {
    double least = Math.hypot(floor.error(), LEAST_ERROR);
    double error = fit.binnedError();
    // The directions follow photon noise, which is strongest in a few bands.
    boolean maybeNoise =
        foreground.bias() < foreground.error() / 3
            && (!beyondNoise() || fit.residualDirections() > DIFFUSE);
    boolean clean = floor.onlyNoise() || floor.error() < 0.7 * LEAST_ERROR;
    boolean poor =
        foreground.bias() > POOR_MISFIT
            || (!maybeNoise
                && (foreground.binnedError() > POOR_MISFIT
                    || (error > Math.max(POOR_RATIO * least, clean ? CLEAN_ERROR : VARIED_ERROR)
                        && foreground.binnedError() > DOUBTFUL_RATIO * least)));
    boolean doubtful =
        foreground.bias() > BIAS
            || (error > DOUBTFUL_RATIO * least && !(maybeNoise && foreground.photon() > 0));
    return Doubt.when(
        poor || doubtful,
        poor,
        "poor-fit",
        () ->
            finished.message(
                "The spectra explain the image poorly: at best they leave an error of %s, where the image's own directions leave %s. A material may be missing, the image may be radiance where the spectra are reflectance, or their bands may not line up. Compare the spectra with some pixels, or find more endmembers in the image itself with %s.",
                FinishedFit.percent(error),
                FinishedFit.percent(floor.error()),
                ExtractionOptions.RANK));
  }

  /** Any spectra that are found in a misread file fit it about as well as its own directions do. */
  private Optional<Doubt> shapeless() {
    double error = foreground.error();
    double unexplained =
        Math.max(floor.error(), Double.isFinite(floor.mostNoise()) ? floor.mostNoise() : 0);
    boolean random =
        error > NOISY && foreground.kurtosis() < (error > SIGNALLESS ? NORMAL : UNIFORM);
    // Noise that was smoothed along the spectrum is as smooth as a wrong interleave.
    boolean maybeNoise = foreground.smoothness() > 0.3 && foreground.bias() < DOUBTFUL_MISFIT;
    return Doubt.when(
        Math.min(unexplained, error) > SHAPELESS
            && foreground.photon() == 0
            && fit.dictionary().bands() >= 12
            && fit.sample().size() >= 60
            && (random || foreground.smoothness() > 0.5 || (error > NOISY && beyondNoise())),
        random || (error > POOR_MISFIT && beyondNoise() && !maybeNoise),
        "no-mixture",
        () ->
            "The pixels do not look like mixtures of a few materials: the spectra leave an error of "
                + FinishedFit.percent(error)
                + ", and the image's own leading directions do little better. The file may be misread. Check its interleave, its size, its byte order and the order of its axes against the preview in the report.");
  }

  private Optional<Doubt> noisy() {
    return Doubt.when(
        foreground.error() > NOISY && foreground.photon() == 0,
        false,
        "noisy",
        () ->
            finished.message(
                "The error is %s even without the darkest pixels. It looks like noise, so single pixels are uncertain; %s steadies them. If the image is not that noisy, a material is missing or the file is misread.",
                FinishedFit.percent(foreground.error()), AbundanceOptions.SPATIAL));
  }

  /**
   * The maps' own error takes in every pixel and every limit, which the refit does not.
   *
   * @param sampled the sample's squared relative error under the job's constraint
   */
  Optional<Doubt> ofMaps(double sampled) {
    Totals totals = finished.tally().totals();
    double error = totals.percent(totals.error()) / 100;
    return Doubt.when(
        error * error > 1.5 * (sampled + fit.background()) + ADDED * ADDED,
        false,
        "large-error",
        () ->
            "The maps leave an error of "
                + FinishedFit.percent(error)
                + ", though their spectra can fit the sampled pixels to "
                + FinishedFit.percent(Math.sqrt(sampled))
                + ". Either a limit or a penalty is too tight for the scene, or a few pixels are saturated or faulty. The residual map shows which: loosen the limit, or mask them.");
  }
}
