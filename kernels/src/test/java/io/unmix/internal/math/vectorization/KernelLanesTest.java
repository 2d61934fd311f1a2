package io.unmix.internal.math.vectorization;

import static io.unmix.internal.math.vectorization.BandLanes.TILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class KernelLanesTest {
  private static final List<KernelLanes> BOTH =
      List.of(Vectorization.chosen().lanes().kernels(), Vectorization.plain().kernels());

  @Property(tries = 100, seed = "1")
  void theKernelIsThatOfTheJdksExponentialWithTheSameBitsInBoth(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] squares = new double[1 + random.nextInt(9)][];
    Arrays.setAll(
        squares, j -> random.doubles(TILE, -9, 8).map(power -> Math.pow(10, power)).toArray());
    squares[0][0] = 0;
    squares[0][1] = -1e-16;
    squares[0][2] = 1e40;
    double[][] tiles = new double[2][squares.length * TILE];
    double[][] least = new double[2][TILE];
    for (int k = 0; k < 2; k++) {
      BOTH.get(k).matern(squares, tiles[k], least[k]);
    }
    assertThat(tiles[0]).isEqualTo(tiles[1]);
    assertThat(least[0]).isEqualTo(least[1]);
    for (int p = 0; p < TILE; p++) {
      double[] distances =
          Arrays.stream(Spectra.column(squares, p)).map(Math::abs).map(Math::sqrt).toArray();
      assertThat(least[0][p]).isEqualTo(Arrays.stream(distances).min().orElseThrow());
      for (int j = 0; j < distances.length; j++) {
        assertThat(tiles[0][j * TILE + p])
            .isCloseTo((1 + distances[j]) * Math.exp(-distances[j]), within(1e-11));
      }
    }
  }

  @Property(tries = 100, seed = "2")
  void theSimplexIsReachedAsBySortingWithTheSameBitsInBoth(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] given = new double[1 + random.nextInt(12)][];
    Arrays.setAll(given, j -> random.ints(TILE, -12, 24).mapToDouble(i -> i / 13.0).toArray());
    double[][][] moved = new double[2][][];
    for (int k = 0; k < 2; k++) {
      moved[k] = Arrays.stream(given).map(double[]::clone).toArray(double[][]::new);
      BOTH.get(k).toSimplex(moved[k]);
    }
    assertThat(moved[0]).isDeepEqualTo(moved[1]);
    for (int p = 0; p < TILE; p++) {
      double[] sorted = Arrays.stream(Spectra.column(given, p)).sorted().toArray();
      double level = Double.NEGATIVE_INFINITY;
      for (int from = 0; from < sorted.length; from++) {
        double sum = Arrays.stream(sorted, from, sorted.length).sum();
        level = Math.max(level, (sum - 1) / (sorted.length - from));
      }
      for (int j = 0; j < given.length; j++) {
        assertThat(moved[0][j][p]).isCloseTo(Math.max(0, given[j][p] - level), within(1e-14));
      }
    }
  }

  @Property(tries = 20, seed = "3")
  void rootsTakeNegativeValuesForZero(@ForAll long seed) {
    double[] values = new Random(seed).doubles(3 * TILE, -1, 2).toArray();
    for (KernelLanes lanes : BOTH) {
      double[] tile = values.clone();
      lanes.roots(tile, tile.length, 0.25);
      assertThat(tile)
          .isEqualTo(Arrays.stream(values).map(x -> Math.sqrt(Math.max(x, 0) + 0.25)).toArray());
    }
  }
}
