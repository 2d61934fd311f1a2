package io.unmix.internal.clustering;

import io.unmix.error.BadInputException;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import io.unmix.internal.passes.PixelBlock;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Sends blocks of pixels through a tree grown on a sample.
 *
 * @param tolerance the squared distance from its leaf's ray beyond which a pixel is a stray
 */
public record Router(ClusterTree tree, double tolerance) implements Serializable {
  /** A stray lies this many times as far out, squared, as all but a hundredth of the sample. */
  private static final double STRAY_FACTOR = 3;

  private static final int MIN_DIMENSION = 12;
  private static final int DIMENSIONS_PER_MATERIAL = 2;

  /** Grows the tree for an image of about {@code rank} materials on a sample of its pixels. */
  public static Router grow(double[][] sample, int rank, int clusters) {
    Subspace signal =
        Subspace.ofSample(sample, Math.max(MIN_DIMENSION, DIMENSIONS_PER_MATERIAL * rank));
    if (signal.dimension() == 0) {
      throw new BadInputException("every valid pixel is zero, so there are no materials to find");
    }
    double[][] coordinates = signal.coordinates(sample);
    ClusterTree tree = H2nmf.grow(signal, coordinates, clusters);
    double[] misfits = new double[sample.length];
    int[] leaves = tree.route(coordinates);
    double energy = 0;
    for (int i = 0; i < sample.length; i++) {
      double own = Spectra.dot(sample[i], sample[i]);
      misfits[i] = tree.misfit(leaves[i], coordinates[i], own);
      energy += own / sample.length;
    }
    Arrays.sort(misfits);
    double usual = misfits[(int) (0.99 * (misfits.length - 1))];
    return new Router(tree, Math.max(STRAY_FACTOR * usual, 1e-10 * energy));
  }

  /**
   * Adds a block's valid pixels to the sums.
   *
   * @return each pixel's leaf, or the number of leaves for one that went to none
   */
  public int[] route(PixelBlock block, ClusterSums sums) {
    double[] energies = new double[block.pixels()];
    double[][] projected = block.project(tree.signal().basis(), energies);
    double[][] coordinates = Spectra.transpose(projected);
    int[] leaves = tree.route(coordinates);
    for (int p = 0; p < leaves.length; p++) {
      double misfit = tree.misfit(leaves[p], coordinates[p], energies[p]);
      if (misfit > tolerance) {
        sums.addStray(block.spectrum(p), leaves[p], misfit);
      }
      // Zero pixels have no direction, and would only darken the cluster that they fell into.
      if (misfit > tolerance || energies[p] == 0) {
        leaves[p] = tree.leaves();
      }
    }
    sums.add(block, leaves);
    return leaves;
  }
}
