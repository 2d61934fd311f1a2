package io.unmix.internal.stage.abundance;

import java.io.Serializable;

/**
 * Sums over the valid pixels of an image.
 *
 * @param energy their squared norm
 * @param error the squared norm of their residual
 * @param unproven those whose solution is not proven optimal
 * @param empty those that differ from zero and yet have no material
 * @param unmodelled further valid pixels, which no model of MESMA fits and which no other sum
 *     counts
 */
public record Totals(
    long validPixels,
    double energy,
    double error,
    long nonzeros,
    long unproven,
    long empty,
    long unmodelled,
    Misfit misfit)
    implements Serializable {
  public static final Totals ZERO = of(0, 0, Misfit.NONE);

  /** Those of pixels for which no solution has been chosen. */
  public static Totals of(long validPixels, double energy, Misfit misfit) {
    return new Totals(validPixels, energy, 0, 0, 0, 0, 0, misfit);
  }

  /** The number of true flags. */
  public static int count(boolean[] flags) {
    int count = 0;
    for (boolean flag : flags) {
      count += flag ? 1 : 0;
    }
    return count;
  }

  /** The sums of both. */
  public Totals plus(Totals other) {
    return new Totals(
        validPixels + other.validPixels,
        energy + other.energy,
        error + other.error,
        nonzeros + other.nonzeros,
        unproven + other.unproven,
        empty + other.empty,
        unmodelled + other.unmodelled,
        misfit.plus(other.misfit));
  }

  /** A squared error as a percentage of the image's norm; 0 for an image of zeros. */
  public double percent(double squaredError) {
    return energy > 0 ? 100 * Math.sqrt(squaredError / energy) : 0;
  }
}
