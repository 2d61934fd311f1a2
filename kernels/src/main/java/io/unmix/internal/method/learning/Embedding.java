package io.unmix.internal.method.learning;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The space in which spectra are compared: principal components of their square roots, half way to
 * being whitened. The root gives dark surfaces a say, and the weak components keep theirs without
 * drowning the others in noise.
 *
 * @param floor is added to each value, or to zero in place of a negative one, before the root
 * @param axes one for each coordinate
 * @param origin is subtracted from the products with them
 */
public record Embedding(double floor, double[][] axes, double[] origin) implements Serializable {
  public static final int MOST_AXES = 24;

  /** Of the sample's root mean square. */
  private static final double FLOOR = 0.05;

  /** The sample's spread around its mean. The kernel has a length of 1. */
  static final double SPREAD = Math.sqrt(3) / 4;

  /** From a sample of the image. It has no axes if all of those pixels are alike. */
  public static Embedding of(double[][] sample) {
    int count = sample.length;
    double floor = FLOOR * Math.sqrt(Spectra.energy(sample) / count / sample[0].length);
    double[][] roots = roots(sample, floor);
    // Equal pixels then differ from their mean by exactly zero.
    double[] first = roots[0].clone();
    Arrays.setAll(roots, i -> Spectra.difference(roots[i], first));
    double[] mean = Spectra.combine(roots, Spectra.filled(count, 1.0 / count));
    Arrays.setAll(roots, i -> Spectra.difference(roots[i], mean));
    Subspace components = Subspace.of(roots, MOST_AXES);
    double[] deviations =
        Arrays.stream(components.energies()).map(energy -> Math.sqrt(energy / count)).toArray();
    double total = Spectra.total(deviations);
    double[][] axes = new double[deviations.length][];
    Arrays.setAll(
        axes,
        i -> Spectra.scaled(components.basis()[i], SPREAD / Math.sqrt(deviations[i] * total)));
    return new Embedding(floor, axes, Spectra.products(axes, Spectra.sum(first, mean)));
  }

  private static double[][] roots(double[][] spectra, double floor) {
    return Arrays.stream(spectra)
        .map(row -> Arrays.stream(row).map(x -> Math.sqrt(Math.max(x, 0) + floor)).toArray())
        .toArray(double[][]::new);
  }

  /** One row for each spectrum. */
  double[][] coordinates(double[][] spectra) {
    return Arrays.stream(Products.pairwise(roots(spectra, floor), axes))
        .map(products -> Spectra.difference(products, origin))
        .toArray(double[][]::new);
  }
}
