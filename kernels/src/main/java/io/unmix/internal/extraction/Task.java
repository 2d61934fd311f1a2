package io.unmix.internal.extraction;

import io.unmix.error.BadInputException;
import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Sample;
import io.unmix.internal.passes.Stages;
import java.util.Objects;

/**
 * What an extractor is given.
 *
 * @param pixels the candidates: the image's own pixels, or its weighted centroids
 * @param sample a sample of them
 * @param rank the number of endmembers to find, or 0 if the extractor decides
 */
record Task(Pixels pixels, Sample sample, int rank, Tuning tuning, long seed, Stages stages) {
  /** A squared residual below this share of the longest pixel's is rounding error. */
  static final double EXHAUSTED = 1e-13;

  private static final int PIXELS_PER_SMOOTHED = 200;
  private static final int MOST_DEFAULT_SMOOTHING = 1000;
  private static final long MOST_GATHERED_VALUES = 1 << 25;

  Blocks<PixelBlock> blocks() {
    return pixels.blocks();
  }

  /** The pixels that make one smoothed endmember. */
  int smoothing() {
    int count =
        Objects.requireNonNullElse(
            tuning.smoothing(),
            (int)
                Math.max(
                    1,
                    Math.min(MOST_DEFAULT_SMOOTHING, sample.population() / PIXELS_PER_SMOOTHED)));
    if (count > 1 && 2L * count > sample.population()) {
      throw pixels.refuse(
          "--smoothing "
              + count
              + " is over half of the valid pixels, so the endmembers would be alike. Lower it");
    }
    if ((double) count * trials() * pixels.bands() > MOST_GATHERED_VALUES) {
      throw new BadInputException(
          "--smoothing times --trials times the bands is past the limit of 2^25. Lower one of them");
    }
    return count;
  }

  int trials() {
    return Objects.requireNonNullElse(tuning.trials(), 1);
  }

  Aggregation aggregation() {
    return Objects.requireNonNullElse(tuning.aggregation(), Aggregation.MEDIAN);
  }
}
