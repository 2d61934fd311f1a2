package io.unmix.internal.method.refinement;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.TabulatedPivoting;

/**
 * NNLS of some data by many small sets of candidates.
 *
 * @param atoms the candidates at unit norm
 * @param data their products with the data
 * @param mostTabulated the largest set whose supports are solved by table
 */
public record SubsetFits(double[][] atoms, Correlations data, int mostTabulated) {

  /** NNLS for every datum, with coefficients for the unit-norm atoms. */
  public Abundances fit(int[] set) {
    double[][] some = Spectra.select(atoms, set);
    Dictionary dictionary =
        new Dictionary(some, Spectra.filled(set.length, 1), Spectra.gram(some), false);
    Correlations own =
        new Correlations(Spectra.select(data.products(), set), data.energies(), data.valid());
    if (set.length == 0 || set.length > mostTabulated) {
      return ActiveSet.solve(dictionary, own);
    }
    Abundances solved = Abundances.zero(set.length, data.pixels());
    TabulatedPivoting.orActiveSet(dictionary).solveAll(own, solved);
    return solved;
  }

  /**
   * By candidate, the squared norm of the slopes at which it would lower the errors of a set's fit.
   */
  public double[] descents(int[] set, Abundances fit) {
    double[][] some = Spectra.select(atoms, set);
    double[][] coefficients =
        Spectra.transpose(Products.unflatten(fit.values(), data.pixels(), set.length));
    double[] descents = new double[atoms.length];
    for (int j = 0; j < atoms.length; j++) {
      double[] slopes = data.products()[j].clone();
      Planes.addCombination(
          Spectra.scaled(Spectra.products(some, atoms[j]), -1), coefficients, set.length, slopes);
      double[] falling = Spectra.clipped(slopes);
      descents[j] = Spectra.dot(falling, falling);
    }
    return descents;
  }
}
