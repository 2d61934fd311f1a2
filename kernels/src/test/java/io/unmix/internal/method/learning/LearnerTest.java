package io.unmix.internal.method.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LearnerTest {
  private static final double[][] NONE = new double[0][];
  private static final double[][] ENDMEMBERS = {
    {0.04, 0.08, 0.05, 0.5, 0.2}, {0.1, 0.15, 0.2, 0.28, 0.4}, {0.06, 0.05, 0.03, 0.02, 0.01}
  };

  /** Mixtures under changing light, with a product of two materials and some noise. */
  private record Plots(double[][] spectra, double[][] fractions) {
    static Plots draw(int count, long seed) {
      Random random = new Random(seed);
      Plots plots = new Plots(new double[count][], new double[count][]);
      for (int i = 0; i < count; i++) {
        double[] amounts = random.doubles(3).map(u -> u * u * u + 1e-3).toArray();
        double[] shares = Spectra.scaled(amounts, 1 / Spectra.total(amounts));
        double[] mixed = Spectra.combine(ENDMEMBERS, shares);
        double light = 0.9 + 0.2 * random.nextDouble();
        plots.fractions[i] = shares;
        plots.spectra[i] =
            Arrays.stream(mixed)
                .map(x -> light * x * (1 + shares[0] * shares[1]) + 0.003 * random.nextGaussian())
                .toArray();
      }
      return plots;
    }

    Learner.Outcome learn(double[][] estimates) {
      return Learner.fit(Embedding.of(spectra), spectra, fractions, estimates, inLine(size()));
    }

    int size() {
      return spectra.length;
    }
  }

  private static Folds inLine(int count) {
    return Folds.across(
        IntStream.range(0, count).mapToObj(i -> new double[] {i, 0}).toArray(double[][]::new));
  }

  private static double[][] predict(Regression regression, Lanes lanes, double[][] spectra) {
    double[] fractions = new double[3 * spectra.length];
    new Predictor(regression, lanes).predict(PixelBlock.of(0, spectra), fractions);
    return Products.unflatten(fractions, spectra.length, 3);
  }

  private static double rmse(double[][] one, double[][] other) {
    return Spectra.distance(
            Products.flatten(one, 0, one.length), Products.flatten(other, 0, one.length))
        / Math.sqrt(3.0 * one.length);
  }

  @Test
  void theFoldsForetellTheErrorAndTheIntervalsOnOtherPixels() {
    Plots plots = Plots.draw(300, 1);
    Plots others = Plots.draw(1000, 2);
    Learner.Outcome outcome = plots.learn(NONE);
    double[][] mapped = predict(outcome.regression(), Vectorization.plain(), others.spectra);
    double error = rmse(mapped, others.fractions);
    assertThat(error).isLessThan(0.12 * rmse(outcome.constant(), plots.fractions));
    assertThat(rmse(outcome.heldOut(), plots.fractions) / error).isBetween(0.85, 1.2);
    double[] flat = Products.flatten(mapped, 0, mapped.length);
    double[] truth = Products.flatten(others.fractions, 0, mapped.length);
    double[] deviations = outcome.regression().deviations(flat);
    assertThat(
            IntStream.range(0, flat.length)
                .filter(i -> Math.abs(flat[i] - truth[i]) <= 1.645 * deviations[i])
                .count())
        .isBetween(2600L, 2820L);
  }

  @Test
  void aPixelHasTheSameBitsInAnyLaneOfEitherKind() {
    Regression regression = Plots.draw(40, 3).learn(NONE).regression();
    double[][] spectra = Plots.draw(53, 4).spectra;
    spectra[0][2] = Double.NaN;
    spectra[20][0] = Double.NaN;
    double[][] together = predict(regression, Vectorization.chosen().lanes(), spectra);
    for (int p = 0; p < spectra.length; p++) {
      assertThat(together[p])
          .isEqualTo(predict(regression, Vectorization.plain(), new double[][] {spectra[p]})[0]);
      assertThat(Spectra.total(together[p])).isCloseTo(p == 0 || p == 20 ? 0 : 1, within(1e-14));
    }
  }

  @Test
  void theFoldsKeepCorrectOrIgnoreAnEstimate() {
    Plots plots = Plots.draw(60, 5);
    double[][] biased =
        Arrays.stream(plots.fractions)
            .map(shares -> Spectra.sum(Spectra.scaled(shares, 0.9), new double[] {0.1, 0, 0}))
            .toArray(double[][]::new);
    Learner.Outcome kept = plots.learn(plots.fractions);
    assertThat(kept.choice()).isEqualTo(Learner.Choice.UNCHANGED);
    assertThat(Spectra.energy(kept.regression().weights())).isZero();
    assertThat(plots.learn(biased).choice()).isEqualTo(Learner.Choice.CORRECTED);
    assertThat(plots.learn(Plots.draw(60, 6).fractions).choice()).isEqualTo(Learner.Choice.LEARNED);
  }

  @Test
  void fewPixelsLikeTheTrainingOnesAreBeyondTheReachAndAllOnAnotherScale() {
    Regression regression = Plots.draw(300, 7).learn(NONE).regression();
    double[][] alike = Plots.draw(500, 8).spectra;
    double[][] percent =
        Arrays.stream(alike).map(row -> Spectra.scaled(row, 100)).toArray(double[][]::new);
    Predictor predictor = new Predictor(regression, Vectorization.plain());
    assertThat(
            Arrays.stream(predictor.predict(PixelBlock.of(0, alike), new double[1500]))
                .filter(unlikeness -> unlikeness > 1)
                .count())
        .isBetween(3L, 40L);
    assertThat(Arrays.stream(predictor.predict(PixelBlock.of(0, percent), new double[1500])))
        .allMatch(unlikeness -> unlikeness > 10);
  }

  @Test
  void stripsCrossTheLongAxisAndKeepAPlotsDatesTogether() {
    double[][] places = new double[40][];
    Arrays.setAll(places, i -> new double[] {5e5 + i % 20 * 100, 4e6 - i % 20 * 90 + i % 2});
    Folds folds = Folds.across(places);
    assertThat(folds.places()).isEqualTo(20);
    int[] expected = IntStream.range(0, 40).map(i -> i % 20 / 4).toArray();
    assertThat(folds.of()).isEqualTo(expected);
  }

  @Test
  void equalPixelsLeaveNoAxes() {
    double[][] same = new double[30][];
    Arrays.fill(same, new double[] {0.1, 0.3, 0.7});
    assertThat(Embedding.of(same).axes()).isEmpty();
  }
}
