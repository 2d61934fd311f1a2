package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.learning.Predictor;
import io.unmix.internal.method.learning.Regression;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.stream.Stream;

/** Checks that the pixels of a learned map are like those that it was trained on. */
final class TrainingChecks {
  /** One in twenty held-out training pixels has an unlikeness above 1. */
  private static final double MANY = 0.25;

  /** An offset moves all pixels a little, where few need pass 1. This is a ratio of medians. */
  private static final double SHIFTED = 1.5;

  /** A usual pixel this far out is on another scale, or of other ground altogether. */
  private static final double FOREIGN = 3;

  private TrainingChecks() {}

  static Stream<Doubt> of(FinishedFit finished, Regression regression) {
    double[][] sample = finished.tally().spectra();
    double[] unlikeness =
        new Predictor(regression, Vectorization.chosen().lanes())
            .predict(
                PixelBlock.of(0, sample), new double[sample.length * finished.mapped().rank()]);
    double share = (double) Arrays.stream(unlikeness).filter(u -> u > 1).count() / sample.length;
    double median = Ranks.select(unlikeness, sample.length / 2);
    return Doubt.when(
        share > MANY || median > SHIFTED * regression.usual(),
        median > FOREIGN,
        "unlike-training",
        () ->
            "The pixels are unlike the training pixels: their median unlikeness is %s, and %s are above 1. Held-out training pixels had %s and 5%%. The stated accuracy does not hold here. Check the image's scale, offset and clouds, or train on plots of this ground and season too."
                .formatted(
                    Words.rounded(median, 2),
                    FinishedFit.percent(share),
                    Words.rounded(regression.usual(), 2)))
        .stream();
  }
}
