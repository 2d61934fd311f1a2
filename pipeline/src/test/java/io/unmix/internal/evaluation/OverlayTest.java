package io.unmix.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.scene.Region;
import io.unmix.internal.stage.abundance.Score;
import java.io.Reader;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;

class OverlayTest {
  private static final Region BOX = new Region(3, 150, 2, 9000);

  /** A value for each pixel, or none for about one in ten. */
  private record Noise(double offset, double gain, int seed) implements PixelValues {
    double at(int line, int sample) {
      double own = new SplittableRandom(seed + 100_000L * line + sample).nextDouble();
      return own < 0.1 ? Double.NaN : offset + gain * (own + line % 7);
    }

    @Override
    public int size() {
      return 1;
    }

    @Override
    public Reader open(int endLine) {
      return (line, sample, count, planes) ->
          IntStream.range(0, count).forEach(p -> planes[0][p] = at(line, sample + p));
    }
  }

  private static Score score(Noise truth, Noise map, PlaceSample points, int cores) {
    ForkJoinPool pool = new ForkJoinPool(cores);
    try {
      Overlay overlay = Overlay.ofPixels(BOX, truth, map, 16);
      return pool.submit(() -> overlay.gather(() -> new Scores(new int[][] {{0}}, points)))
          .join()
          .byClass()
          .get(0);
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void scoresAreThoseOfARegressionOverEachValidPixel() {
    Noise truth = new Noise(1000, 0.1, 0);
    Noise map = new Noise(1000.2, 0.05, 50_000);
    SimpleRegression expected = new SimpleRegression();
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    double squares = 0;
    for (int line = BOX.line(); line < BOX.line() + BOX.lines(); line++) {
      for (int sample = BOX.sample(); sample < BOX.sample() + BOX.samples(); sample++) {
        double error = map.at(line, sample) - truth.at(line, sample);
        if (!Double.isNaN(error)) {
          expected.addData(truth.at(line, sample), map.at(line, sample));
          errors.accept(error);
          squares += error * error;
        }
      }
    }
    Score score = score(truth, map, new PlaceSample(0), 2);
    assertThat(score.count()).isEqualTo(expected.getN());
    assertThat(score.bias()).isCloseTo(errors.getAverage(), within(1e-9));
    assertThat(score.rmse()).isCloseTo(Math.sqrt(squares / expected.getN()), within(1e-9));
    assertThat(score.r2()).isCloseTo(expected.getRSquare(), within(1e-9));
    assertThat(score.constantRmse())
        .isCloseTo(Math.sqrt(expected.getXSumSquares() / expected.getN()), within(1e-9));
  }

  @Test
  void scoresAndSampleAreTheSameOnAnyNumberOfCores() {
    Noise truth = new Noise(0, 0.1, 0);
    Noise map = new Noise(0, 0.2, 50_000);
    PlaceSample one = new PlaceSample(100);
    PlaceSample many = new PlaceSample(100);
    assertThat(score(truth, map, many, 5)).isEqualTo(score(truth, map, one, 1));
    assertThat(many.rows()).hasSize(100).containsExactlyElementsOf(one.rows());
  }

  @Test
  void aConstantTruthHasNoCorrelation() {
    Score score = score(new Noise(0.1, 0, 0), new Noise(0, 1, 9), new PlaceSample(0), 2);
    assertThat(score.constantRmse()).isZero();
    assertThat(score.r2()).isNaN();
  }
}
