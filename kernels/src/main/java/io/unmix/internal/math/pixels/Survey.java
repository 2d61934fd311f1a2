package io.unmix.internal.math.pixels;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Pixels of which some are known to be valid.
 *
 * @param probe a few valid ones, which follow from their numbers alone. They are zero only if all
 *     are
 * @param engine what computes where the pixels are
 */
public record Survey(Pixels pixels, double[][] probe, Engine engine) {
  private static final int PROBE_PIXELS = 48;
  private static final int PROBED_RUNS = 4;

  /** In few bands a defect shows only across many pixels, which then cost little. */
  private static final int FEW_BANDS = 12;

  private static final int PIXELS_OF_FEW_BANDS = 512;

  /** After finding nothing, the next look reads this many times as much. */
  private static final int WIDENING = 32;

  /** Pixels under keys that are as good as random. Of those that are zero, one has the last key. */
  private record Seen(NavigableMap<Long, double[]> pixels, int most, Engine engine)
      implements Serializable {
    Seen merge(Seen later) {
      later.pixels.forEach((key, spectrum) -> offer(key, () -> spectrum));
      return new Seen(pixels, most, engine.merge(later.engine));
    }

    void offer(long key, Supplier<double[]> spectrum) {
      if (pixels.size() < most || key < pixels.lastKey()) {
        pixels.put(key, spectrum.get());
      }
      if (pixels.size() > most) {
        pixels.pollLastEntry();
      }
    }
  }

  /** Reads a few runs of pixels, and all only if it must. Nothing if none is valid. */
  public static Optional<Survey> of(Pixels pixels) {
    int most = pixels.bands() < FEW_BANDS ? PIXELS_OF_FEW_BANDS : PROBE_PIXELS;
    for (int stride = (int) (pixels.runs() / PROBED_RUNS) | 1; ; stride = (stride / WIDENING) | 1) {
      Seen seen = pixels.every(stride).aggregate(blocks -> look(blocks, most), Seen::merge);
      Map<Long, double[]> nonzero = seen.pixels.headMap(Long.MAX_VALUE);
      if (!nonzero.isEmpty() || stride == 1) {
        double[][] probe =
            (nonzero.isEmpty() ? seen.pixels : nonzero).values().toArray(double[][]::new);
        return probe.length == 0
            ? Optional.empty()
            : Optional.of(new Survey(pixels, probe, seen.engine));
      }
    }
  }

  private static Seen look(Iterator<PixelBlock> blocks, int most) {
    Seen seen = new Seen(new TreeMap<>(), most, Engine.here());
    blocks.forEachRemaining(
        block ->
            IntStream.range(0, block.pixels())
                .filter(p -> block.valid()[p])
                .forEach(
                    p ->
                        seen.offer(
                            block.isNonzero(p)
                                ? new SplittableRandom(block.firstPixel() + p).nextLong()
                                : Long.MAX_VALUE,
                            () -> block.spectrum(p))));
    return seen;
  }

  /** Narrows this survey to some of its bands. Every pixel that was valid still is. */
  public Survey on(int[] bands) {
    return Arrays.equals(bands, bands())
        ? this
        : new Survey(
            pixels.on(bands), Spectra.columns(probe, pixels.bandSet().placesOf(bands)), engine);
  }

  /** The used bands, counted from 0. */
  public int[] bands() {
    return pixels.bandSet().used();
  }

  /** The median norm of the probe; 0 if all pixels are zero. */
  public double brightness() {
    return Spectra.medianNorm(probe);
  }
}
