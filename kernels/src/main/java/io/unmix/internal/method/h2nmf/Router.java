package io.unmix.internal.method.h2nmf;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.io.Serializable;

/**
 * A tree grown on a sample, through which all pixels are sent.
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
    double[] energies = Spectra.energies(sample);
    double energy = Spectra.total(energies) / sample.length;
    double[] misfits = tree.route(Spectra.transpose(coordinates), energies).misfits();
    double usual = Ranks.quantile(misfits, 0.99);
    return new Router(tree, Math.max(STRAY_FACTOR * usual, 1e-10 * energy));
  }
}
