package io.unmix.internal.method.salmon;

import java.io.Serializable;

/**
 * Bounds on what a selection will come to. A pixel that takes the same point of its front
 * throughout them is settled, and its other points need not be known.
 *
 * @param low the least price of a material, as a slope
 * @param high the greatest
 * @param lowCap the least {@link FrontBlock#errorCap}
 * @param highCap the greatest
 */
public record PriceRange(double low, double high, double lowCap, double highCap)
    implements Serializable {
  /** Errors that are computed again may differ from the first by this share of a slope. */
  public static final double ROUNDING = 1e-9;

  /** One price, with room for rounding. */
  public static PriceRange at(double price, double errorCap) {
    return new PriceRange(price * (1 - ROUNDING), price * (1 + ROUNDING), errorCap, errorCap);
  }

  /** The narrowest range that holds both. */
  public PriceRange with(PriceRange other) {
    return new PriceRange(
        Math.min(low, other.low),
        Math.max(high, other.high),
        Math.min(lowCap, other.lowCap),
        Math.max(highCap, other.highCap));
  }

  /** This range with each bound moved outwards by a factor. */
  public PriceRange widened(double factor) {
    return new PriceRange(low / factor, high * factor, lowCap / factor, highCap * factor);
  }

  /** Whether it holds all of another. */
  public boolean holds(PriceRange other) {
    return low <= other.low
        && other.high <= high
        && lowCap <= other.lowCap
        && other.highCap <= highCap;
  }

  /**
   * The least squared error that a material must save in a pixel whose front ends at some error.
   */
  public double least(double floor) {
    return low * FrontBlock.unit(lowCap, floor);
  }

  /** The most that it must save. */
  public double most(double floor) {
    return high * FrontBlock.unit(highCap, floor);
  }
}
