package io.unmix.internal.math.vectorization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LanesTest {
  private static final List<Lanes> BOTH =
      List.of(Vectorization.chosen().lanes(), Vectorization.plain());

  @Property(tries = 200, seed = "1")
  void wideningKeepsEveryValue(
      @ForAll short[] shorts, @ForAll float[] floats, @ForAll boolean unsigned) {
    for (Lanes lanes : BOTH) {
      double[] out = new double[3 + Math.max(shorts.length, floats.length)];
      lanes.widen(shorts, shorts.length, unsigned ? 0xffff : -1, out, 3);
      assertThat(IntStream.range(0, shorts.length))
          .allMatch(i -> out[3 + i] == (unsigned ? Short.toUnsignedInt(shorts[i]) : shorts[i]));
      lanes.widen(floats, floats.length, out, 3);
      assertThat(IntStream.range(0, floats.length)).allMatch(i -> out[3 + i] == floats[i]);
    }
  }

  @Property(tries = 100, seed = "2")
  void innerProductsAreRightAndHaveTheSameBitsInBoth(@ForAll long seed) {
    Random random = new Random(seed);
    int count = random.nextInt(40);
    double[][] left = new double[1 + random.nextInt(7)][];
    double[][] right = new double[1 + random.nextInt(5)][];
    Arrays.setAll(left, i -> random.doubles(count + 3).toArray());
    Arrays.setAll(right, i -> random.doubles(count + 3).toArray());
    double[][][] sums = new double[2][left.length][right.length];
    for (int k = 0; k < 4; k++) {
      BOTH.get(k % 2).addDots(left, right, count, sums[k % 2]);
    }
    assertThat(sums[0]).isDeepEqualTo(sums[1]);
    for (int at = 0; at < left.length * right.length; at++) {
      int i = at / right.length;
      int j = at % right.length;
      double dot = IntStream.range(0, count).mapToDouble(p -> left[i][p] * right[j][p]).sum();
      assertThat(sums[0][i][j]).isCloseTo(2 * dot, within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, -1, 1, 0.5, Double.POSITIVE_INFINITY})
  void oneValueOutOfRangeIsSeenAtAnyPlace(double odd) {
    for (Lanes lanes : BOTH) {
      for (int place = 0; place < 21; place++) {
        double[] values = new double[21];
        values[place] = odd;
        assertThat(lanes.allWithin(values, 20, -1, 1, 0.5)).isEqualTo(place == 20);
      }
    }
  }

  @Property(tries = 100, seed = "3")
  void tilesGiveTheBitsOfPlanesOfDoubles(
      @ForAll long seed, @ForAll boolean floats, @ForAll boolean unsigned) {
    Random random = new Random(seed);
    int bands = 1 + random.nextInt(20);
    short[][] shorts = new short[bands][2 * Lanes.TILE];
    float[][] singles = new float[bands][2 * Lanes.TILE];
    double[][] planes = new double[bands][2 * Lanes.TILE];
    double[] gains = random.doubles(bands, -1, 1).toArray();
    double[] offsets = random.doubles(bands, -1, 1).toArray();
    for (int at = 0; at < bands * 2 * Lanes.TILE; at++) {
      int band = at % bands;
      int p = at / bands;
      shorts[band][p] = (short) random.nextInt();
      singles[band][p] = (float) random.nextGaussian();
      double stored =
          floats
              ? singles[band][p]
              : unsigned ? Short.toUnsignedInt(shorts[band][p]) : shorts[band][p];
      planes[band][p] = stored * gains[band] + offsets[band];
    }
    double[][] directions = new double[1 + random.nextInt(14)][];
    Arrays.setAll(directions, j -> random.doubles(bands).toArray());
    for (Lanes lanes : BOTH) {
      double[] tile = new double[bands * Lanes.TILE];
      double[] energies = new double[2 * Lanes.TILE];
      double[][] products = new double[directions.length][2 * Lanes.TILE];
      for (int first = 0; first < energies.length; first += Lanes.TILE) {
        if (floats) {
          lanes.fillTile(singles, first, gains, offsets, tile, energies);
        } else {
          lanes.fillTile(shorts, unsigned ? 0xffff : -1, first, gains, offsets, tile, energies);
        }
        lanes.projectTile(tile, directions, products, first);
      }
      assertThat(products).isDeepEqualTo(Planes.project(directions, planes, energies.length));
      assertThat(energies).isEqualTo(Planes.energies(planes, energies.length));
    }
  }

  @Property(tries = 100, seed = "4")
  void cosinesAreRightAndHaveTheSameBitsInBoth(@ForAll long seed) {
    Random random = new Random(seed);
    int width = ClusterLanes.ROW * (1 + random.nextInt(3));
    double[][] rows = new double[9][];
    Arrays.setAll(rows, i -> Spectra.unit(random.doubles(width, -1, 1).toArray()));
    rows[0] = new double[width];
    double[] flat = Products.flatten(rows, 0, rows.length);
    int[] picked = random.ints(20, 0, rows.length).toArray();
    int[] axes = random.ints(rows.length, 0, rows.length).toArray();
    long[][] out = new long[2][picked.length];
    for (int k = 0; k < 2; k++) {
      BOTH.get(k).clusters().cosines(width, flat, picked, picked.length, flat, axes, out[k]);
    }
    assertThat(out[0]).isEqualTo(out[1]);
    for (int i = 0; i < picked.length; i++) {
      assertThat(out[0][i] * ClusterLanes.STEP)
          .isCloseTo(
              Spectra.dot(rows[picked[i]], rows[axes[picked[i]]]),
              within(picked[i] == 0 ? 0 : width * ClusterLanes.STEP));
    }
  }

  @Property(tries = 100, seed = "5")
  void sumsByLabelAndExtremesAreExactInBoth(@ForAll long seed, @ForAll boolean signed) {
    Random random = new Random(seed);
    int[] labels = random.ints(1 + random.nextInt(100), 0, 5).toArray();
    short[][] planes = NarrowPlanes.shorts(1 + random.nextInt(70), labels.length, !signed).planes();
    for (short[] plane : planes) {
      IntStream.range(0, plane.length).forEach(p -> plane[p] = (short) random.nextInt());
    }
    short flip = signed ? Short.MIN_VALUE : 0;
    int length = ClusterLanes.rowLength(planes.length);
    for (Lanes lanes : BOTH) {
      long[] rows = new long[5 * length];
      lanes.clusters().addByLabel(planes, flip, labels, rows);
      for (int at = 0; at < 5 * planes.length; at++) {
        int band = at / 5;
        int label = at % 5;
        assertThat(
                (int)
                    (rows[label * length + ClusterLanes.place(band, length)]
                        >>> ClusterLanes.shift(band)))
            .isEqualTo(
                IntStream.range(0, labels.length)
                    .filter(p -> labels[p] == label)
                    .map(
                        p ->
                            signed ? planes[band][p] + 32768 : Short.toUnsignedInt(planes[band][p]))
                    .sum());
      }
      short[] low = planes[0].clone();
      short[] high = planes[0].clone();
      short[] last = planes[planes.length - 1];
      lanes.enclose(last, labels.length, flip, low, high);
      assertThat(IntStream.range(0, labels.length))
          .allMatch(
              p ->
                  low[p] == Math.min(planes[0][p], last[p] ^ flip)
                      && high[p] == Math.max(planes[0][p], last[p] ^ flip));
    }
  }
}
