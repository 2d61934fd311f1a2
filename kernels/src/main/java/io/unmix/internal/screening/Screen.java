package io.unmix.internal.screening;

import io.unmix.internal.linalg.Extremes;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.passes.BandValues;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.vectorization.Vectorization;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a sample tells of an image's defects, and how any of its pixels is cleaned of them. Pixels
 * with fill values or saturation are set aside, spikes are repaired, and noise bands become zero.
 *
 * @param noiseBands counted among the bands in use
 */
record Screen(Spikes spikes, Saturation saturation, int[] noiseBands) implements Serializable {
  /** A spike of this many times the image's ceiling is a fault even if it is the only one. */
  private static final double EXTREME = 2;

  static Screen of(double[][] sample, int[] noiseBands) {
    double[][] rows =
        Arrays.stream(sample)
            .filter(pixel -> !Fill.isIn(pixel))
            .map(pixel -> silenced(pixel, noiseBands))
            .toArray(double[][]::new);
    rows = rows.length == 0 ? sample : rows;
    Spikes spikes = Spikes.of(rows);
    double[][] repaired =
        Arrays.stream(Quantiles.scattered(rows, Saturation.MEASURED_PIXELS))
            .map(double[]::clone)
            .toArray(double[][]::new);
    for (int i = 0; i < repaired.length && spikes.faulty().length > 0; i++) {
      spikes.repair(repaired[i], Double.POSITIVE_INFINITY);
    }
    return new Screen(spikes, Saturation.of(repaired), noiseBands);
  }

  private static double[] silenced(double[] pixel, int[] bands) {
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
      if (spikes.faulty().length == 0 && !isExtreme(pixel)) {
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
    PixelBlock quiet =
        noiseBands.length == 0 ? block : block.with(block.values().silenced(noiseBands));
    boolean[] suspects = suspects(block);
    spikes.suspect(quiet.values(), suspects);
    boolean[] valid = block.valid().clone();
    Map<Integer, double[]> repaired = new HashMap<>();
    for (int p = 0; p < valid.length; p++) {
      if (suspects[p] && valid[p]) {
        double[] measured = quiet.spectrum(p);
        double[] pixel = measured.clone();
        valid[p] = clean(pixel, met);
        if (valid[p] && !Arrays.equals(pixel, measured)) {
          repaired.put(p, pixel);
        }
      }
    }
    return repaired.isEmpty() ? quiet.only(valid) : replacing(quiet.only(valid), repaired);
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

  private boolean[] suspects(PixelBlock block) {
    BandValues values = block.values();
    int[] signal =
        IntStream.range(0, values.bands())
            .filter(band -> Arrays.binarySearch(noiseBands, band) < 0)
            .toArray();
    Extremes extremes =
        (noiseBands.length == 0 ? values : values.on(signal)).extremes(block.valid());
    boolean[] suspects = new boolean[block.pixels()];
    for (int p = 0; p < suspects.length; p++) {
      suspects[p] = isExtreme(extremes.low()[p]) || isExtreme(extremes.high()[p]);
    }
    return suspects;
  }

  /** The sample is too small to repay compiling the vector loop. */
  private boolean isExtreme(double[] pixel) {
    double ceiling = saturation.ceiling();
    return !Vectorization.plain()
        .allWithin(
            pixel, pixel.length, Math.max(Fill.HIGHEST_MARKER, -ceiling), ceiling, Double.NaN);
  }

  /** Without faulty bands, a pixel that has no such value is sound. */
  private boolean isExtreme(double value) {
    return Math.abs(value) >= saturation.ceiling() || value <= Fill.HIGHEST_MARKER;
  }

  /** Repairs a pixel; returns whether it may shape endmembers. */
  private boolean clean(double[] pixel, Defects met) {
    if (Fill.isIn(pixel)) {
      met.filled++;
      return false;
    }
    int[] bands = spikes.repair(pixel, EXTREME * Math.abs(saturation.ceiling()));
    if (saturation.clips(pixel)) {
      met.saturated++;
      return false;
    }
    met.repaired += bands.length > 0 ? 1 : 0;
    Arrays.stream(bands).forEach(met.faultyBands::set);
    return true;
  }
}
