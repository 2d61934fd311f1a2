package io.unmix.ml;

import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.Sampled;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.screening.MendedPixels;
import io.unmix.internal.stage.screening.SpanScreen;
import java.util.Optional;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;

/** What a fit has learned about fill and defects, which a single row cannot show. */
final class ScreenParams {
  private ScreenParams() {}

  static BooleanParam zeroIsData(UnmixerModel stage) {
    return new BooleanParam(stage.uid(), "zeroIsData", "whether a row of zeros is a measurement");
  }

  static DoubleArrayParam values(UnmixerModel stage) {
    return new DoubleArrayParam(stage, "fillValues", "further values that mark a gap in a band");
  }

  static DoubleArrayParam limits(UnmixerModel stage) {
    return new DoubleArrayParam(stage, "residualLimits", "the residuals that may show a defect");
  }

  static void set(UnmixerModel stage, Fit fit) {
    if (fit.pixels() instanceof MendedPixels mended) {
      mended.span().ifPresent(span -> stage.set(limits(stage), span.limits()));
    }
    Fill fill = fit.measured().fill();
    if (fill.zeroIsData()) {
      stage.set(zeroIsData(stage), true);
    }
    if (fill.learned().length > 0) {
      stage.set(values(stage), fill.learned());
    }
  }

  /** Nothing unless the fit has seen pixels on the bands of these spectra. */
  static Optional<SpanScreen> screen(UnmixerModel stage, double[][] spectra, Settings settings) {
    return Optional.of(limits(stage))
        .filter(param -> stage.isSet(param) && !settings.get(ExtractionOptions.NO_SCREEN))
        .map(stage::getOrDefault)
        .flatMap(limits -> SpanScreen.withLimits(spectra, limits, Sampled.maySaturate(settings)));
  }

  static Fill fill(UnmixerModel stage, boolean guessed) {
    return new Fill(
        guessed,
        stage.isSet(zeroIsData(stage)) && (Boolean) stage.getOrDefault(zeroIsData(stage)),
        false,
        stage.isSet(values(stage)) ? stage.getOrDefault(values(stage)) : new double[0]);
  }
}
