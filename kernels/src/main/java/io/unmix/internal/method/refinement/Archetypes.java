package io.unmix.internal.method.refinement;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Turns extreme endmembers into typical ones.
 *
 * <p>As in archetypal analysis (Cutler and Breiman, Archetypal Analysis), each becomes a convex
 * combination of the data, here of clusters. The weights are not fitted, since the least error lies
 * at a material's most extreme variant. A cluster counts by its pixels, by its purity, and by its
 * nearness, measured against how much the material varies: the residual of its purest clusters,
 * less their noise. In a cleanly mixed scene that is nil, so nothing moves inwards.
 */
public final class Archetypes {
  /** The share of an endmember, by unit-norm spectra, from which a cluster starts to count. */
  private static final double PURE = 0.6;

  /** A cluster counts up to this many times the material's variation away. */
  private static final double REACH = 4;

  /** The power of the share by which a cluster speaks for a material's variation. */
  private static final int SHARPNESS = 6;

  private Archetypes() {}

  /** The typical spectra, one per row and on the clusters' scale. */
  public static double[][] of(Centroids centroids, double[][] endmembers) {
    double[][] clusters = Spectra.map(centroids.spectra(), Spectra::unit);
    double[][] atoms = Spectra.map(endmembers, Spectra::unit);
    Abundances fit = Dictionary.of(atoms).fit(clusters);
    double[] variations = new double[clusters.length];
    Arrays.setAll(
        variations,
        i -> withoutNoise(Spectra.difference(clusters[i], Spectra.combine(atoms, fit.pixel(i)))));
    double[][] typical = new double[atoms.length][];
    for (int j = 0; j < atoms.length; j++) {
      double[] shares = fit.shares(j);
      double[] say = new double[shares.length];
      Arrays.setAll(say, i -> (double) centroids.counts()[i] * Math.pow(shares[i], SHARPNESS));
      double reach = REACH * REACH * Spectra.dot(say, variations) / Spectra.total(say);
      double[] weights = new double[shares.length];
      for (int i = 0; i < weights.length; i++) {
        double distance = Math.pow(Spectra.distance(clusters[i], atoms[j]), 2);
        weights[i] =
            distance < reach && shares[i] > PURE
                ? (double) centroids.counts()[i] * (shares[i] - PURE) * (1 - distance / reach)
                : 0;
      }
      typical[j] =
          Spectra.total(weights) > 0 ? mean(centroids.spectra(), clusters, weights) : endmembers[j];
    }
    return typical;
  }

  /** The squared norm of what neighbouring bands share, to which white noise adds nothing. */
  private static double withoutNoise(double[] residual) {
    return IntStream.range(1, residual.length)
        .mapToDouble(band -> residual[band] * residual[band - 1])
        .sum();
  }

  /** The mean shape, at the mean brightness. */
  private static double[] mean(double[][] spectra, double[][] shapes, double[] weights) {
    double brightness = Spectra.norm(Spectra.combine(spectra, weights)) / Spectra.total(weights);
    return Spectra.scaled(Spectra.unit(Spectra.combine(shapes, weights)), brightness);
  }
}
