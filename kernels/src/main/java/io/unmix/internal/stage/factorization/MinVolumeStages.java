package io.unmix.internal.stage.factorization;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.minvolume.MinVolume;
import io.unmix.internal.method.rank.RankEstimate;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.Sampled;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.ScreenedPixels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stages of the minimum-volume method, which fits only the spectra and leaves the abundances to
 * the usual solvers.
 */
public record MinVolumeStages(
    MinVolume fit, @Nullable RankEstimate estimate, ScreenedPixels.@Nullable Findings screen) {
  /** The options of finding endmembers that mean something here. */
  public static final List<Option<?>> OPTIONS =
      List.of(ExtractionOptions.RANK, ExtractionOptions.NO_SCREEN);

  private static final int STEPS = 1000;
  private static final int PIXELS_PER_MATERIAL = 10;

  /** Refuses the options that choose a start. */
  public static void check(Settings settings) {
    ExtractionOptions.GROUP.check(settings);

    settings.refuseIf(
        settings.changes(NmfOptions.INIT),
        "%s chooses a start, and %s min-volume makes its own",
        NmfOptions.INIT,
        NmfOptions.METHOD);
  }

  /** Runs the stages. */
  public static MinVolumeStages run(Pixels pixels, Settings settings, Stages stages) {
    Sampled image = Sampled.of(pixels, settings, stages);
    RankEstimate estimate =
        settings.find(ExtractionOptions.RANK).isEmpty() ? image.estimateRank(stages) : null;
    if (estimate != null) {
      stages.notice(ExtractionOptions.rankNotice(estimate.rank(), estimate.reason(), settings));
    }
    int rank = estimate == null ? settings.get(ExtractionOptions.RANK) : estimate.rank();
    double[][] rows = Spectra.spread(image.sample().rows(), MinVolume.MOST_PIXELS);
    if (rank < 2
        || rank > Math.min(MinVolume.MOST_MATERIALS, rows[0].length - 1)
        || rows.length < PIXELS_PER_MATERIAL * rank) {
      throw pixels.refuse(
          settings.message(
              "min-volume needs from 2 to %d materials, more bands than that, and %d pixels for each; got %d materials, %d bands and %d pixels",
              MinVolume.MOST_MATERIALS, PIXELS_PER_MATERIAL, rank, rows[0].length, rows.length));
    }
    int steps = settings.find(NmfOptions.ITERATIONS).orElse(STEPS);
    MinVolume fit =
        stages
            .run(
                "factorization",
                "Fitting the smallest simplex",
                () -> MinVolume.fit(rows, rank, steps, settings.get(NmfOptions.TOLERANCE)))
            .orElseThrow(
                () ->
                    pixels.refuse(
                        "its pixels mix fewer than " + rank + " materials. Lower the rank"));
    return new MinVolumeStages(fit, estimate, image.report(settings, stages));
  }

  /**
   * The options of the abundances. Unless the user has set any that decide them, they are plain
   * NNLS, and add up to one where the illumination is constant.
   */
  public static AbundanceOptions abundances(Settings given, boolean evenlyLit, Stages stages) {
    if (AbundanceOptions.GROUP.options().stream()
        .anyMatch(
            option -> given.changes(option) && !option.equals(AbundanceOptions.UNCERTAINTY))) {
      return new AbundanceOptions(given);
    }
    stages.notice(
        Notice.note(
            "illumination",
            evenlyLit
                ? given.message(
                    "The illumination is constant, so the abundances are fitted to add up to one. %s lifts that.",
                    AbundanceOptions.DENSE)
                : given.message(
                    "The illumination varies, so the abundances add up to one only on average. %s rescales them.",
                    AbundanceOptions.FRACTIONS)));
    return new AbundanceOptions(
        given.with(AbundanceOptions.DENSE, true).with(AbundanceOptions.SUM_TO_ONE, evenlyLit));
  }
}
