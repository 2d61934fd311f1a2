package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.pixels.PixelBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Decides which pixels of a block are measurements, from their stored numbers. */
public final class Validity implements Serializable {
  private static final long serialVersionUID = 1;

  /** Eight bits are so few that sound pixels reach their end. */
  private static final double BYTE_WHITE = 255;

  private final Fill fill;
  private final Declared declared;
  private final Gaps gaps;

  /**
   * What the source of the numbers says about them.
   *
   * @param noData the number that marks a missing value, or NaN
   * @param least the smallest valid number
   * @param most the largest valid number
   * @param white the greatest number of a type of 8 or 16 bits, or NaN
   */
  public record Declared(double noData, double least, double most, double white)
      implements Serializable {
    /** For doubles, of which one may mark a missing value. */
    public static Declared marking(double noData) {
      return new Declared(noData, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN);
    }

    boolean admits(double low, double high) {
      return low >= least && high <= most && !(low <= noData && noData <= high);
    }
  }

  /** For pixels of so many bands. */
  public Validity(Fill fill, Declared declared, int bands) {
    this.fill = fill;
    this.declared = declared;
    gaps = new Gaps(bands);
  }

  /** Why pixels were invalid so far. */
  public Gaps gaps() {
    return gaps;
  }

  /**
   * Clears the flags of the pixels that are not valid. A pixel's extremes settle that, unless they
   * are suspicious and differ.
   *
   * @param extremes null if every number of the type is a measurement
   * @param numbers gives those of one pixel
   */
  public void check(@Nullable Extremes extremes, IntFunction<double[]> numbers, boolean[] valid) {
    int count = 0;
    for (int p = 0; p < valid.length; p++) {
      if (valid[p] && extremes != null) {
        double low = extremes.low()[p];
        double high = extremes.high()[p];
        if (low == high) {
          valid[p] = checkFlat(low);
        } else if (!(low > Fill.HIGHEST_MARKER && high < PixelBlock.HUGE)
            || !declared.admits(low, high)
            || (fill.guessed() && (Fill.isCustomary(low) || Fill.isCustomary(high)))) {
          valid[p] = checkEach(numbers.apply(p));
        }
      }
      count += valid[p] ? 1 : 0;
    }
    gaps.valid += count;
    if (count > 0) {
      Arrays.fill(gaps.bandHasData, true);
    }
  }

  private boolean checkFlat(double value) {
    boolean filled = fill.fills(value, gaps.byBand.length, declared.white) || !present(value);
    if (filled && isUndeclared(value)) {
      gaps.addFill(value);
    }
    return !filled;
  }

  private boolean checkEach(double[] stored) {
    double clipped = isClipped(stored) ? declared.white : Double.NaN;
    IntPredicate lacks = band -> !present(stored[band]) || stored[band] == clipped;
    int lacking = 0;
    int first = -1;
    for (int band = 0; band < stored.length; band++) {
      if (lacks.test(band)) {
        first = lacking++ == 0 ? band : first;
      } else {
        gaps.bandHasData[band] = true;
        if (fill.guessed() && Fill.isCustomary(stored[band])) {
          gaps.partlyHeld.add(stored[band]);
        }
      }
    }
    if (lacking == 0) {
      return true;
    }
    if (stored[first] == clipped && present(clipped)) {
      gaps.clipped++;
    } else if (isUndeclared(stored[first])) {
      gaps.addFill(stored[first]);
    }
    if (2 * lacking <= stored.length) {
      gaps.partial++;
      for (int band = 0; band < stored.length; band++) {
        gaps.byBand[band] += lacks.test(band) ? 1 : 0;
      }
    }
    return false;
  }

  /**
   * Whether the pixel has run into the end of its 16 bits. An image that was stretched to that end
   * reaches it too, but in one band, with others close by.
   */
  private boolean isClipped(double[] stored) {
    if (!fill.guessed() || fill.whiteIsData() || !(declared.white > BYTE_WHITE)) {
      return false;
    }
    int white = 0;
    double next = 0;
    for (double value : stored) {
      white += value == declared.white ? 1 : 0;
      next = value < declared.white && value > next ? value : next;
    }
    return white > 1 || (white == 1 && 2 * next < declared.white);
  }

  private boolean present(double stored) {
    return Math.abs(stored) < PixelBlock.HUGE
        && declared.admits(stored, stored)
        && !fill.marks(stored);
  }

  private boolean isUndeclared(double value) {
    return Double.isFinite(value) && declared.admits(value, value);
  }
}
