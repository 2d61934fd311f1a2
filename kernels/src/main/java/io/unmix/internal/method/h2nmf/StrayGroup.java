package io.unmix.internal.method.h2nmf;

import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;

/** Similar pixels that the tree fits badly. They become a cluster of their own. */
final class StrayGroup implements Serializable {
  private static final long serialVersionUID = 1;

  /** The first member, which stands for the group when pixels are compared with it. */
  final double[] founder;

  /** The leaf that takes the members back if the group loses its place. */
  final int leaf;

  final double[] sum;
  long count = 1;

  /** The squared error that the members would have in their leaves. */
  double misfit;

  private final double energy;

  StrayGroup(double[] pixel, int leaf, double misfit) {
    founder = pixel;
    sum = pixel.clone();
    energy = Spectra.dot(pixel, pixel);
    this.leaf = leaf;
    this.misfit = misfit;
  }

  /** The squared distance of another group's founder from the ray of this one's. */
  double distance(StrayGroup other) {
    double along = Math.max(0, Spectra.dot(founder, other.founder));
    return other.energy - along * along / energy;
  }

  void absorb(StrayGroup other) {
    Spectra.addScaled(sum, 1, other.sum);
    count += other.count;
    misfit += other.misfit;
  }
}
