package io.unmix.internal.zones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AreaEstimateTest {
  private static Areas.Row row(double mean, double seen) {
    return new Areas.Row("all", "water", 1000, mean, 0, 0, seen, 1e6, mean, "");
  }

  @Test
  void theIntervalIsStudentsWithOneMoreError() {
    double[] truth = IntStream.range(0, 20).mapToDouble(i -> i % 2 * 0.4).toArray();
    AreaEstimate area = AreaEstimate.of(row(0.35, 1), truth, Spectra.filled(20, 0.3));
    // Each error is 0.2 from their mean of -0.1, the plots hold 4, and t(19) is 2.093024.
    double reach = 2.093024 * Math.sqrt((20 * 0.04 + 0.2) / 19 / 20);
    assertThat(area.fraction().estimate()).isCloseTo(0.25, within(1e-12));
    assertThat(area.fraction().low()).isCloseTo(0.25 - reach, within(1e-6));
    assertThat(area.areaM2().high()).isCloseTo(1e6 * (0.25 + reach), within(1.0));
    assertThat(AreaEstimate.of(row(0.35, 0.8), truth, truth).areaM2()).isNull();
  }

  /** The class lies in whole pixels, of which the map finds some share, under some noise. */
  @ParameterizedTest
  @CsvSource({
    "50, 0.01, 0, 0",
    "50, 0.03, 0.3, 0.02",
    "50, 0.1, 0.5, 0.1",
    "50, 0.5, 0.8, 0.2",
    "50, 0.98, 0.9, 0.02",
    "20, 0.05, 0.3, 0.02",
    "20, 0.3, 0.7, 0.1"
  })
  void repeatedDrawsAreCovered(int plots, double share, double found, double noise) {
    Random random = new Random(1);
    double[] truth = IntStream.range(0, 5000).mapToDouble(p -> p < 5000 * share ? 1 : 0).toArray();
    double[] mapped =
        IntStream.range(0, 5000)
            .mapToDouble(p -> found * truth[p] + noise * random.nextDouble())
            .toArray();
    Areas.Row row = row(Spectra.total(mapped) / 5000, 1);
    long covered =
        IntStream.range(0, 2000)
            .mapToObj(draw -> random.ints(plots, 0, 5000).toArray())
            .map(at -> AreaEstimate.of(row, Spectra.select(truth, at), Spectra.select(mapped, at)))
            .filter(area -> area.fraction().low() <= share && share <= area.fraction().high())
            .count();
    assertThat(covered / 2000.0).isGreaterThanOrEqualTo(0.92);
  }
}
