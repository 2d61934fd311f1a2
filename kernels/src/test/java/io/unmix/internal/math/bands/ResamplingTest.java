package io.unmix.internal.math.bands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResamplingTest {
  @Test
  void aGaussianResponseAddsItsVarianceToAParabola() {
    double[] wavelengths = IntStream.range(0, 2001).mapToDouble(i -> 600 - 0.1 * i).toArray();
    double[] parabola = Arrays.stream(wavelengths).map(w -> (w - 500) * (w - 500)).toArray();
    assertThat(new Resampling(wavelengths).value(parabola, 510, 23.548))
        .isCloseTo(100 + 100, within(0.2));
  }

  @Test
  void aFlatResponseAveragesOverItsWidthAlone() {
    double[] wavelengths = IntStream.range(0, 2001).mapToDouble(i -> 600 - 0.1 * i).toArray();
    double[][] parabola = {Arrays.stream(wavelengths).map(w -> (w - 500) * (w - 500)).toArray()};
    Wavelengths bands =
        new Wavelengths(new double[] {0.51, 0.7}, new double[] {0.06, 0.02}, "um", true);
    double[] moved = new Resampling(wavelengths).apply(parabola, bands.inNanometres())[0];
    assertThat(moved[0]).isCloseTo(100 + 60 * 60 / 12.0, within(0.01));
    assertThat(moved[1]).isNaN();
  }

  @Test
  void nothingIsInventedInGapsOrBeyondTheEnds() {
    double[] wavelengths = {400, 410, 420, 430, 600, 610, 620, 630};
    Resampling resampling = new Resampling(wavelengths);
    assertThat(resampling.value(wavelengths, 415, 0)).isEqualTo(415);
    assertThat(resampling.value(wavelengths, 500, 0)).isNaN();
    assertThat(resampling.value(wavelengths, 640, 10)).isNaN();
  }
}
