package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.BandValues;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.math.vectorization.Vectorization;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a sample tells of an image's defects, and how any of its pixels is cleaned of them. Pixels
 * that are saturated are set aside, spikes are repaired, and noise bands become zero.
 *
 * @param lone the test for spikes by their residuals, if the sample has any
 * @param noiseBands counted among the bands in use
 */
record Screen(Spikes spikes, @Nullable LoneValues lone, Saturation saturation, int[] noiseBands)
    implements Serializable {
  /** A spike of this many times the image's ceiling is a fault even if it is the only one. */
  private static final double EXTREME = 2;

  private static final int FEW_SPIKES = 5;

  static Screen of(double[][] sample, int[] noiseBands, boolean clips) {
    double[][] rows = Spectra.map(sample, pixel -> silenced(pixel, noiseBands));
    Spikes spikes = Spikes.of(rows);
    LoneValues lone = SpikeSearch.in(rows).orElse(null);
    double[][] some = Spectra.scattered(rows, Saturation.MEASURED_PIXELS);
    for (int i = 0; i < some.length && (lone != null || spikes.faulty().length > 0); i++) {
      double[] mended = some[i].clone();
      if (lone != null) {
        lone.mend(mended);
      }
      spikes.repair(mended, Double.POSITIVE_INFINITY);
      // Mending would lift a short plateau above the ceiling that it shows.
      some[i] = Saturation.peak(mended) < Saturation.peak(some[i]) ? mended : some[i];
    }
    return new Screen(spikes, lone, Saturation.of(some, clips), noiseBands);
  }

  /**
   * The screen for all pixels of the image. A few spikes in a sample of a larger one may be all
   * that it shows of a rare material, which the clusters can tell better.
   */
  Screen beyond(Sample sample) {
    if (lone == null || sample.population() < 2L * sample.rows().length) {
      return this;
    }
    Defects met = new Defects();
    apply(sample.rows(), met);
    return met.repaired < FEW_SPIKES ? new Screen(spikes, null, saturation, noiseBands) : this;
  }

  static double[] silenced(double[] pixel, int[] bands) {
    double[] quiet = bands.length == 0 ? pixel : pixel.clone();
    for (int band : bands) {
      quiet[band] = 0;
    }
    return quiet;
  }

  /** The rows that may shape endmembers, cleaned. */
  double[][] apply(double[][] rows, Defects met) {
    List<double[]> kept = new ArrayList<>();
    for (double[] row : rows) {
      double[] pixel = silenced(row, noiseBands);
      if (spikes.faulty().length == 0 && lone == null && !isExtreme(pixel)) {
        kept.add(pixel);
        continue;
      }
      pixel = pixel.clone();
      if (clean(pixel, met)) {
        kept.add(pixel);
      }
    }
    return kept.stream()
        .filter(pixel -> noiseBands.length == 0 || Spectra.norm(pixel) > 0)
        .toArray(double[][]::new);
  }

  /** Screens a block for defects and records them in {@code met}. The given block is unchanged. */
  PixelBlock apply(PixelBlock block, Defects met) {
    return apply(block, pixel -> clean(pixel, met));
  }

  /** The same, but pixels that seem saturated stay as they are. */
  PixelBlock repair(PixelBlock block, Defects met) {
    return apply(block, pixel -> saturation.clips(pixel) || clean(pixel, met));
  }

  private PixelBlock apply(PixelBlock block, Predicate<double[]> clean) {
    PixelBlock quiet =
        noiseBands.length == 0 ? block : block.with(block.values().silenced(noiseBands));
    boolean[] suspects = suspects(block);
    spikes.suspect(quiet.values(), suspects);
    if (lone != null) {
      double[] energies = new double[block.pixels()];
      double[] spanned = Planes.energies(quiet.project(lone.basis(), energies), block.pixels());
      for (int p = 0; p < suspects.length; p++) {
        suspects[p] |= lone.suspects(energies[p], spanned[p]);
      }
    }
    return cleaned(quiet, p -> suspects[p], clean);
  }

  /**
   * The block with some of its pixels cleaned; the very same one if that changes nothing.
   *
   * @param clean repairs a spectrum, and tells whether its pixel stays valid
   */
  static PixelBlock cleaned(PixelBlock block, IntPredicate suspect, Predicate<double[]> clean) {
    boolean[] valid = block.valid().clone();
    Map<Integer, double[]> repaired = new HashMap<>();
    for (int p = 0; p < valid.length; p++) {
      if (valid[p] && suspect.test(p)) {
        double[] measured = block.spectrum(p);
        double[] pixel = measured.clone();
        valid[p] = clean.test(pixel);
        if (valid[p] && !Arrays.equals(pixel, measured)) {
          repaired.put(p, pixel);
        }
      }
    }
    PixelBlock kept = Arrays.equals(valid, block.valid()) ? block : block.only(valid);
    return repaired.isEmpty() ? kept : replacing(kept, repaired);
  }

  private static PixelBlock replacing(PixelBlock block, Map<Integer, double[]> pixels) {
    double[][] shared = block.planes();
    double[][] planes = shared.clone();
    pixels.forEach(
        (p, pixel) -> {
          for (int band = 0; band < planes.length; band++) {
            if (pixel[band] != planes[band][p]) {
              planes[band] = planes[band] == shared[band] ? shared[band].clone() : planes[band];
              planes[band][p] = pixel[band];
            }
          }
        });
    return new PixelBlock(block.firstPixel(), planes, block.valid());
  }

  /** Without faulty bands, a pixel that has no extreme value is sound. */
  private boolean[] suspects(PixelBlock block) {
    BandValues values = block.values();
    int[] signal =
        IntStream.range(0, values.bands())
            .filter(band -> Arrays.binarySearch(noiseBands, band) < 0)
            .toArray();
    Extremes extremes =
        (noiseBands.length == 0 ? values : values.on(signal)).extremes(block.valid());
    boolean[] suspects = new boolean[block.pixels()];
    double ceiling = saturation.suspicious();
    for (int p = 0; p < suspects.length; p++) {
      suspects[p] = -extremes.low()[p] >= ceiling || extremes.high()[p] >= ceiling;
    }
    return suspects;
  }

  /** The sample is too small to repay compiling the vector loop. */
  private boolean isExtreme(double[] pixel) {
    double ceiling = saturation.suspicious();
    return !Vectorization.plain().allWithin(pixel, pixel.length, -ceiling, ceiling, Double.NaN);
  }

  /** Repairs a pixel; returns whether it may shape endmembers. */
  private boolean clean(double[] pixel, Defects met) {
    int[] struck = lone == null || saturation.clips(pixel) ? new int[0] : lone.mend(pixel);
    int[] faulty = spikes.repair(pixel, EXTREME * Math.abs(saturation.ceiling()));
    if (saturation.clips(pixel)) {
      met.saturated++;
      return false;
    }
    met.addRepair(IntStream.concat(Arrays.stream(struck), Arrays.stream(faulty)).toArray());
    return true;
  }
}
