package io.unmix.internal.math.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelSumsTest {
  private static NarrowPlanes.Shorts filled(int pixels, boolean unsigned, int value) {
    NarrowPlanes.Shorts numbers = NarrowPlanes.shorts(3, pixels, unsigned);
    Arrays.stream(numbers.planes()).forEach(plane -> Arrays.fill(plane, (short) value));
    return numbers;
  }

  @ParameterizedTest
  @ValueSource(ints = {2048, 65_536, 70_000})
  void theLargestNumbersNeverOverflowAndEachBlockKeepsItsOwnUnits(int pixels) {
    double[][] sums = new double[3][2];
    LabelSums adding = new LabelSums(sums);
    int[] labels = new int[pixels];
    double[] ones = {1, 1, 1};
    for (int block = 0; block < 40; block++) {
      adding.add(filled(pixels, true, 65_535), ones, new double[3], labels);
    }
    adding.add(filled(pixels, false, -32_768), ones, new double[3], labels);
    adding.add(filled(pixels, false, 10), new double[] {1, 2, 3}, new double[3], labels);
    adding.add(filled(pixels, false, 0), new double[] {1, 2, 3}, ones, labels);
    adding.flush();
    for (int band = 0; band < 3; band++) {
      assertThat(sums[band])
          .containsExactly(pixels * (40.0 * 65_535 - 32_768 + 10 * (band + 1) + 1), 0);
    }
  }
}
