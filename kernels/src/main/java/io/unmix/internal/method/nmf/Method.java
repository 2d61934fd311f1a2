package io.unmix.internal.method.nmf;

import io.unmix.internal.math.pixels.PixelBlock;
import java.io.Serializable;
import java.util.SplittableRandom;

/**
 * One way to alternate between the factors. The abundances of a block are improved where the pixels
 * are; the spectra are improved on the driver, from sums over all blocks.
 */
public interface Method extends Serializable {
  /** Spectra that meet the method's constraints, from any that it is given. */
  double[][] feasible(double[][] spectra, int rank, SplittableRandom random);

  /** The factor by which the mean of so many pixels stands for all of them in the cost. */
  double weight(long pixels);

  /** A block's first abundances, by material and then pixel. */
  double[][] start(double[][] spectra, PixelBlock block);

  /** Improves a block's abundances in place, and adds what they then give to the sums. */
  void improve(Factor factor, PixelBlock block, double[][] abundances, Sums sums);

  /** The cost of these spectra with the abundances behind the sums. */
  double cost(Factor factor, Sums sums);

  /** Better spectra for the abundances behind the sums. */
  Factor improve(Factor factor, Sums sums);
}
