package io.unmix.internal.stage.extraction;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.method.purepixel.Aggregation;
import io.unmix.internal.method.purepixel.Pick;
import io.unmix.internal.method.purepixel.Vca;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.progress.Stages;
import java.util.List;

/**
 * What an extractor is given.
 *
 * @param pixels the candidates: the image's own pixels, or its weighted centroids
 * @param sample a sample of them
 * @param rank the number of endmembers to find, or 0 if the extractor decides
 */
record ExtractorInput(Pixels pixels, Sample sample, int rank, Settings settings, Stages stages) {

  private static final int PIXELS_PER_SMOOTHED = 200;
  private static final int MOST_DEFAULT_SMOOTHING = 1000;
  private static final long MOST_GATHERED_VALUES = 1 << 25;

  /** Runs VCA, or one of its smoothed forms. */
  List<Pick> vca(int smoothing, boolean oneSided, Aggregation aggregation) {
    return new Vca(pixels, smoothing, oneSided, aggregation)
        .extract(Subspace.ofSample(sample.rows(), rank), trials(), seed());
  }

  /** The pixels that make one smoothed endmember. */
  int smoothing() {
    int count =
        settings
            .find(ExtractionOptions.SMOOTHING)
            .orElse(
                (int)
                    Math.max(
                        1,
                        Math.min(
                            MOST_DEFAULT_SMOOTHING, sample.population() / PIXELS_PER_SMOOTHED)));
    if (count > 1 && 2L * count > sample.population()) {
      throw refusal(
          "%s %d is over half of the valid pixels, so the endmembers would be alike. Lower it",
          ExtractionOptions.SMOOTHING, count);
    }
    settings.refuseIf(
        (double) count * trials() * pixels.bands() > MOST_GATHERED_VALUES,
        "%s times %s times the bands is past the limit of 2^25. Lower one of them",
        ExtractionOptions.SMOOTHING,
        ExtractionOptions.TRIALS);
    return count;
  }

  private int trials() {
    return settings.get(ExtractionOptions.TRIALS);
  }

  Aggregation aggregation() {
    return settings.get(ExtractionOptions.AGGREGATION);
  }

  long seed() {
    return settings.get(CommonOptions.SEED);
  }

  /** An exception that names the pixels' source, and options as their giver does. */
  BadInputException refusal(String template, Object... arguments) {
    return pixels.refuse(settings.message(template, arguments));
  }
}
