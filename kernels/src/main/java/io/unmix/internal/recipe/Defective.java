package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.Sampled;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.MendedPixels;
import io.unmix.internal.stage.screening.ScreenedPixels;
import io.unmix.internal.stage.screening.SpanScreen;
import java.util.Optional;

/** Keeps the values that are known to be defective out of the maps. */
final class Defective {
  private Defective() {}

  /** The survey of pixels that are mended as they are read. */
  static Survey leftOut(
      Survey survey, Materials materials, FitKind kind, Settings settings, Stages stages) {
    if (settings.get(ExtractionOptions.NO_SCREEN)) {
      return survey;
    }
    String off = settings.message("%s", ExtractionOptions.NO_SCREEN);
    if (kind instanceof EndmembersOnly) {
      materials
          .reports()
          .find(StageReports.SCREEN)
          .filter(found -> materials.reports().hasDefects())
          .ifPresent(found -> stages.notice(keptOut(found, off)));
      return survey;
    }
    Pixels pixels = survey.pixels();
    boolean clips = Sampled.maySaturate(settings);
    Optional<Sample> sample =
        materials.reports().hasDefects()
            ? Optional.of(Sample.draw(pixels, settings.get(CommonOptions.SEED)))
                .filter(drawn -> drawn.rows().length > 0)
            : Optional.empty();
    double[][] usual =
        sample
            .map(Sample::rows)
            .filter(rows -> SpanScreen.isFew(pixels.bands()))
            .orElse(survey.probe());
    // Targets and the start of a factorization do not span the pixels.
    Optional<SpanScreen> span =
        kind instanceof Detect || kind instanceof Factorize
            ? Optional.empty()
            : SpanScreen.of(materials.endmembers().spectra(), usual, clips)
                .filter(test -> test.tellsAlone() || sample.isPresent());
    if (span.isEmpty() && sample.isEmpty()) {
      return survey;
    }
    return new Survey(
        new MendedPixels(pixels, sample, span, clips, off, stages),
        survey.probe(),
        survey.engine());
  }

  private static Notice keptOut(ScreenedPixels.Findings found, String off) {
    return Notice.note(
        "defects",
        found.excludedPixels()
            + " saturated pixel(s), and the spikes or faulty detector elements of "
            + found.repairedPixels()
            + " pixel(s), do not shape the endmembers. "
            + off
            + " lets them.");
  }
}
