package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Spectra;

/**
 * One pixel's problem in the form that the scalar solvers take: minimize {@code energy - 2 c'x +
 * x'Gx} over {@code x >= 0}, where {@code G} has a unit diagonal. It is reloaded for each pixel.
 */
public abstract sealed class PixelProblem permits ConeProblem, SimplexProblem {
  final Dictionary dictionary;
  final double[] products;
  double energy;

  PixelProblem(Dictionary dictionary) {
    this.dictionary = dictionary;
    products = new double[dictionary.rank()];
  }

  /** The problem that the dictionary's constraints call for. */
  public static PixelProblem of(Dictionary dictionary) {
    return dictionary.sumToOne() ? new SimplexProblem(dictionary) : new ConeProblem(dictionary);
  }

  /** The number of atoms. */
  public int rank() {
    return products.length;
  }

  /** The objective at zero. */
  public double energy() {
    return energy;
  }

  /** An entry of {@code c}. */
  public double product(int atom) {
    return products[atom];
  }

  /** Adds twice these costs per unit of each atom to the objective, until the next load. */
  public void penalize(double[] costs) {
    Spectra.addScaled(products, -1, costs);
  }

  /** Makes this the problem of one pixel of a block. */
  public abstract void load(Correlations block, int pixel);

  /** A row of {@code G}, which the caller must not change. */
  public abstract double[] gramRow(int atom);

  /** The pixel's squared residual norm at a solution with this objective. It keeps their order. */
  public abstract double error(double objective);

  /** Writes the abundances that a solution stands for to {@code out}, from {@code offset}. */
  abstract void abundances(int[] atoms, double[] values, int size, double[] out, int offset);
}
