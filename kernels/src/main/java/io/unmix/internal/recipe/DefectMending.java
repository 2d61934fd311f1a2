package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.Sampled;
import io.unmix.internal.stage.screening.MendedPixels;
import io.unmix.internal.stage.screening.SpanScreen;
import java.util.Optional;

/** Keeps the values that are known to be defective out of the maps. */
final class DefectMending {
  private DefectMending() {}

  /** The pixels without the bands of noise, mended as they are read. */
  static Survey leftOut(TaskInput input, Materials materials, Settings settings) {
    return leftOut(input, materials, settings, true);
  }

  /**
   * The same for any materials.
   *
   * @param spanning whether they span the sound pixels, so that a misfit shows a defect. Targets
   *     and the start of a factorization do not
   */
  static Survey leftOut(TaskInput input, Materials materials, Settings settings, boolean spanning) {
    Survey survey = withoutNoise(input, materials);
    if (settings.get(ExtractionOptions.NO_SCREEN)) {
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
    Optional<SpanScreen> span =
        !spanning
            ? Optional.empty()
            : SpanScreen.of(materials.endmembers().spectra(), usual, clips)
                .filter(test -> test.tellsAlone() || sample.isPresent());
    if (span.isEmpty() && sample.isEmpty()) {
      return survey;
    }
    String off = settings.message("%s", ExtractionOptions.NO_SCREEN);
    return new Survey(
        new MendedPixels(pixels, sample, span, clips, off, input.stages()),
        survey.probe(),
        survey.engine());
  }

  /** The pixels without the bands in which the search for the materials found only noise. */
  static Survey withoutNoise(TaskInput input, Materials materials) {
    return input.survey().on(materials.reports().withoutNoise(input.survey().bands()));
  }
}
