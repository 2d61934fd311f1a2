package io.unmix.internal.math.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.linalg.LabelSums;
import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class StoredValuesTest {
  @Property(tries = 200, seed = "1")
  void storedNumbersActAsTheirDoublesDo(
      @ForAll long seed, @ForAll @IntRange(max = 2) int type, @ForAll boolean uniform) {
    SplittableRandom random = new SplittableRandom(seed);
    int bands = random.nextInt(2, 11);
    int pixels = random.nextInt(1, 70);
    double[] gains = uniform ? Spectra.filled(bands, 1e-4) : random.doubles(bands, -1, 1).toArray();
    double[] offsets = uniform ? Spectra.filled(bands, -0.2) : random.doubles(bands).toArray();
    NarrowPlanes numbers =
        type == 2
            ? NarrowPlanes.floats(bands, pixels)
            : NarrowPlanes.shorts(bands, pixels, type == 1);
    double[][] rows = new double[pixels][bands];
    for (int at = 0; at < pixels * bands; at++) {
      int band = at % bands;
      int value = random.nextInt(1 << 16) - (type == 1 ? 0 : 1 << 15);
      if (numbers instanceof NarrowPlanes.Shorts shorts) {
        shorts.planes()[band][at / bands] = (short) value;
      } else {
        ((NarrowPlanes.Floats) numbers).planes()[band][at / bands] = value;
      }
      rows[at / bands][band] =
          random.nextInt(30) == 0 ? Double.NaN : value * gains[band] + offsets[band];
    }
    PixelBlock wide = PixelBlock.of(0, rows);
    PixelBlock stored =
        wide.with(new StoredValues(numbers, gains, offsets, null, () -> new double[bands][pixels]));
    agree(stored, wide, random);
    int[] some = {0, bands - 1};
    agree(stored.with(stored.values().on(some)), wide.with(wide.values().on(some)), random);
    agree(
        stored.with(stored.values().silenced(some)),
        wide.with(wide.values().silenced(some)),
        random);
  }

  private static void agree(PixelBlock stored, PixelBlock wide, SplittableRandom random) {
    int bands = wide.values().bands();
    double[][] directions = Problems.uniform(random, 4, bands);
    assertThat(stored.project(directions)).isDeepEqualTo(wide.project(directions));
    assertThat(stored.energies()).isEqualTo(wide.energies());
    int[] picked =
        IntStream.range(0, wide.pixels()).filter(p -> wide.valid()[p] && p % 3 > 0).toArray();
    assertThat(stored.values().pick(picked).rows())
        .isDeepEqualTo(Arrays.stream(picked).mapToObj(stored::spectrum).toArray(double[][]::new));
    Extremes extremes = stored.values().extremes(stored.valid());
    int[] labels = new int[wide.pixels()];
    double[][] expected = new double[3][bands];
    for (int p = 0; p < labels.length; p++) {
      double[] spectrum = wide.spectrum(p);
      assertThat(stored.spectrum(p)).containsExactly(spectrum, within(0.0));
      assertThat(Spectra.column(stored.planes(), p)).containsExactly(spectrum, within(0.0));
      labels[p] = wide.valid()[p] ? random.nextInt(3) : 3;
      if (wide.valid()[p]) {
        assertThat(extremes.low()[p])
            .isCloseTo(Arrays.stream(spectrum).min().orElseThrow(), within(0.0));
        assertThat(extremes.high()[p])
            .isCloseTo(Arrays.stream(spectrum).max().orElseThrow(), within(0.0));
        Spectra.addScaled(expected[labels[p]], 1, spectrum);
      }
    }
    for (PixelBlock block : List.of(stored, wide)) {
      double[][] sums = new double[bands][4];
      LabelSums adding = new LabelSums(sums);
      block.values().addSums(labels, adding);
      adding.flush();
      for (int label = 0; label < 3; label++) {
        assertThat(Spectra.column(sums, label)).containsExactly(expected[label], within(1e-8));
      }
    }
  }
}
