package io.unmix.internal.scene;

import io.unmix.internal.abundance.Totals;
import io.unmix.internal.linalg.Extremes;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.screening.Fill;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides which pixels of a block are measurements, from their stored numbers. */
final class Validity {
  /** What white and fill both are in eight bits. */
  private static final double BYTE_FILL = 255;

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

  /**
   * Clears the flags of the pixels that are not valid, among those that the mask has left. A
   * pixel's extremes settle that, unless they are suspicious and differ.
   *
   * @param numbers gives those of one pixel
   * @return the extremes, if they were needed
   */
  @Nullable Extremes check(
      Supplier<Extremes> bounds, IntFunction<double[]> numbers, boolean[] valid) {
    Extremes extremes = mayLack || scene.choices().guessFill() ? bounds.get() : null;
    for (int p = 0; extremes != null && p < valid.length; p++) {
      double low = extremes.low()[p];
      double high = extremes.high()[p];
      boolean plain =
          low > Fill.HIGHEST_MARKER && high < PixelBlock.HUGE && !(low <= noData && noData <= high);
      if (valid[p] && low == high) {
        valid[p] = checkFlat(low);
      } else if (valid[p] && !plain) {
        valid[p] = checkEach(numbers.apply(p));
      }
      if (valid[p]
          && low != high
          && scene.choices().guessFill()
          && (Fill.isCustomary(low) || Fill.isCustomary(high))) {
        gaps.partlyHeld.add(Fill.isCustomary(high) ? high : low);
      }
    }
    int count = Totals.count(valid);
    gaps.valid += count;
    if (count > 0) {
      Arrays.fill(bandHasData, true);
    }
    return extremes;
  }

  private boolean checkFlat(double value) {
    if (scene.choices().guessFill() && isFill(value)) {
      gaps.addFill(value);
      return false;
    }
    if (!present(value)) {
      explain(value);
    }
    return present(value);
  }

  private boolean checkEach(double[] stored) {
    int lacking = 0;
    boolean explained = false;
    for (int band = 0; band < stored.length; band++) {
      if (present(stored[band])) {
        bandHasData[band] = true;
        continue;
      }
      lacking++;
      if (!explained) {
        explain(stored[band]);
        explained = true;
      }
    }
    if (lacking > 0 && 2 * lacking <= stored.length) {
      gaps.partial++;
      for (int band = 0; band < stored.length; band++) {
        gaps.byBand[band] += present(stored[band]) ? 0 : 1;
      }
    }
    return lacking == 0;
  }

  /** Whether a pixel with this value in all bands is fill that nobody declared. */
  private boolean isFill(double value) {
    return value != noData
        && Math.abs(value) < PixelBlock.HUGE
        && (Fill.fills(value, bandHasData.length)
            || (value == BYTE_FILL && scene.info().type() == SampleType.UINT8));
  }

  private boolean present(double stored) {
    return Math.abs(stored) < PixelBlock.HUGE
        && stored != noData
        && !(scene.choices().guessFill() && Fill.isMarker(stored));
  }

  /** Notes a missing value if nobody has declared it. */
  private void explain(double value) {
    if (value != noData && Double.isFinite(value)) {
      gaps.addFill(value);
    }
  }
}
