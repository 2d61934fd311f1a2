package io.unmix.internal.method.nnls;

/** Nonnegative abundances: the dictionary's own Gram matrix serves every pixel. */
final class ConeProblem extends PixelProblem {
  ConeProblem(Dictionary dictionary) {
    super(dictionary);
  }

  @Override
  public void load(Correlations block, int pixel) {
    for (int j = 0; j < products.length; j++) {
      products[j] = block.products()[j][pixel];
    }
    energy = block.energies()[pixel];
  }

  @Override
  public double[] gramRow(int atom) {
    return dictionary.products().row(atom);
  }

  @Override
  public double error(double objective) {
    return Math.max(0, objective);
  }

  @Override
  void abundances(int[] atoms, double[] values, int size, double[] out, int offset) {
    for (int i = 0; i < size; i++) {
      out[offset + atoms[i]] = values[i] / dictionary.norms()[atoms[i]];
    }
  }
}
