package io.unmix.internal.scene;

import io.unmix.internal.abundance.Totals;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.screening.Fill;
import io.unmix.internal.vectorization.Lanes;
import io.unmix.internal.vectorization.Vectorization;
import java.util.Arrays;
import java.util.BitSet;

/** Decides which pixels of a block are measurements, from their stored numbers. */
final class Validity {
  /** What white and fill both are in eight bits. */
  private static final double BYTE_FILL = 255;

  private final Lanes lanes = Vectorization.chosen().lanes();
  private final Scene scene;
  private final double noData;
  private final boolean mayLack;
  private final boolean[] bandHasData;
  private final Gaps gaps;

  Validity(Scene scene) {
    this.scene = scene;
    SampleType type = scene.info().type();
    noData = type.asStored(scene.noData());
    boolean signed =
        type != SampleType.UINT8 && type != SampleType.UINT16 && type != SampleType.UINT32;
    mayLack =
        !type.integral()
            || !Double.isNaN(noData)
            || (signed && scene.choices().guessFill())
            || scene.raster().hasGaps()
            || !scene.info().calibration().missing().isEmpty();
    gaps = new Gaps(scene.bands().length);
    bandHasData = gaps.bandHasData;
  }

  Gaps gaps() {
    return gaps;
  }

  /** Starts on a block, whose planes are yet to be filled. */
  Check check(double[][] planes, int pixels) {
    return new Check(planes, pixels);
  }

  /** Sees the bands of one block in their order, each while it is in the processor's cache. */
  final class Check {
    private final double[][] planes;
    private final int pixels;
    private final BitSet incomplete = new BitSet();
    private double[] firstBand = {};

    /** The pixels that have held one value in all bands so far. */
    private int[] flat = {};

    private int flatCount;

    private Check(double[][] planes, int pixels) {
      this.planes = planes;
      this.pixels = pixels;
    }

    /** Whether no pixel can lack this band. If so, its stored numbers are not needed again. */
    boolean isComplete(int band) {
      if (scene.choices().guessFill()) {
        keepFlat(band);
      }
      if (mayLack
          && !lanes.allWithin(planes[band], pixels, Fill.HIGHEST_MARKER, PixelBlock.HUGE, noData)) {
        incomplete.set(band);
      }
      return !incomplete.get(band);
    }

    private void keepFlat(int band) {
      if (band == 0) {
        firstBand = Arrays.copyOf(planes[0], pixels);
        flat = new int[pixels];
        Arrays.setAll(flat, p -> p);
        flatCount = pixels;
      }
      int kept = 0;
      for (int i = 0; i < flatCount; i++) {
        if (planes[band][flat[i]] == firstBand[flat[i]]) {
          flat[kept++] = flat[i];
        }
      }
      flatCount = kept;
    }

    /**
     * Clears the flags of the pixels that are not valid, among those that the mask has left.
     *
     * @return the bands that were not complete
     */
    int[] finish(boolean[] valid) {
      for (int i = 0; i < flatCount; i++) {
        double value = firstBand[flat[i]];
        if (valid[flat[i]] && isFill(value)) {
          valid[flat[i]] = false;
          gaps.addFill(value);
        }
      }
      for (int band = 0; band < planes.length; band++) {
        for (int p = 0; p < pixels && !bandHasData[band]; p++) {
          bandHasData[band] = valid[p] && (!incomplete.get(band) || present(planes[band][p]));
        }
      }
      int[] bands = incomplete.stream().toArray();
      if (bands.length > 0) {
        dropLacking(planes, bands, valid);
      }
      gaps.valid += Totals.count(valid);
      return bands;
    }
  }

  /** Whether a pixel with this value in all bands is fill that nobody declared. */
  private boolean isFill(double value) {
    return value != noData
        && Math.abs(value) < PixelBlock.HUGE
        && (Fill.fills(value, bandHasData.length)
            || (value == BYTE_FILL && scene.info().type() == SampleType.UINT8));
  }

  private void dropLacking(double[][] planes, int[] bands, boolean[] valid) {
    int[] lacking = new int[valid.length];
    for (int band : bands) {
      countLacking(planes[band], lacking);
    }
    for (int p = 0; p < valid.length; p++) {
      if (valid[p] && lacking[p] > 0) {
        valid[p] = false;
        explain(planes, bands, p, lacking[p]);
      }
    }
  }

  private void countLacking(double[] plane, int[] lacking) {
    for (int p = 0; p < lacking.length; p++) {
      double value = plane[p];
      if (!(value > Fill.HIGHEST_MARKER && value < PixelBlock.HUGE && value != noData)
          && !present(value)) {
        lacking[p]++;
      }
    }
  }

  private boolean present(double stored) {
    return Math.abs(stored) < PixelBlock.HUGE
        && stored != noData
        && !(scene.choices().guessFill() && Fill.isMarker(stored));
  }

  private void explain(double[][] planes, int[] bands, int pixel, int lacking) {
    boolean partly = 2 * lacking <= planes.length;
    boolean explained = false;
    for (int i = 0; i < bands.length && (partly || !explained); i++) {
      int band = bands[i];
      double value = planes[band][pixel];
      if (!present(value)) {
        gaps.byBand[band] += partly ? 1 : 0;
        if (!explained && value != noData && !Double.isNaN(value) && Double.isFinite(value)) {
          gaps.addFill(value);
        }
        explained = true;
      }
    }
    gaps.partial += partly ? 1 : 0;
  }
}
