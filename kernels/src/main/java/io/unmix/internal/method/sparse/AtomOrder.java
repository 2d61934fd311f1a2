package io.unmix.internal.method.sparse;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelProblem;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The order in which a walk takes the atoms: by their weight in the tile's mean pixel. */
final class AtomOrder {
  /** The ratio of norms beyond which a sum of one needs the darkest endmember as its anchor. */
  private static final double UNEVEN = 4;

  private final Dictionary dictionary;
  private final boolean darkestFirst;
  private final boolean adaptive;
  private final int[] atoms;
  private final double[][] gram;
  private final double[] weights;
  private final Correlations mean;
  private final PixelProblem problem;
  private final ActiveSet nnls;

  /** Unless it is {@code adaptive}, or {@link #darkestFirst}, the order stays the dictionary's. */
  AtomOrder(Dictionary dictionary, boolean adaptive) {
    this.dictionary = dictionary;
    int rank = dictionary.rank();
    double[] norms = dictionary.norms();
    int[] byNorm = Spectra.largest(Spectra.scaled(norms, -1), rank);
    darkestFirst = dictionary.sumToOne() && norms[byNorm[rank - 1]] > UNEVEN * norms[byNorm[0]];
    this.adaptive = adaptive && !darkestFirst;
    atoms = darkestFirst ? byNorm : IntStream.range(0, rank).toArray();
    gram = adaptive || darkestFirst ? new double[rank][rank] : dictionary.gram();
    if (darkestFirst) {
      arrangeGram();
    }
    weights = new double[rank];
    mean = new Correlations(new double[rank][1], new double[1], new boolean[] {true});
    problem = PixelProblem.of(dictionary);
    nnls = new ActiveSet(problem);
  }

  /** Whether the atoms are in the order of their norms, whatever the pixels. */
  boolean darkestFirst() {
    return darkestFirst;
  }

  /** The dictionary's index of the atom at a position. */
  int atom(int position) {
    return atoms[position];
  }

  /** The Gram matrix in this order. */
  double[][] gram() {
    return gram;
  }

  /** Orders the atoms for some pixels of a block. */
  void fit(Correlations block, int first, int count) {
    if (!adaptive) {
      return;
    }
    for (int j = 0; j < atoms.length; j++) {
      mean.products()[j][0] = mean(block.products()[j], first, count);
    }
    mean.energies()[0] = mean(block.energies(), first, count);
    problem.load(mean, 0);
    nnls.clear();
    nnls.optimize();
    Arrays.fill(weights, 0);
    for (int i = 0; i < nnls.size(); i++) {
      weights[nnls.atom(i)] = nnls.value(i);
    }
    for (int j = 0; j < atoms.length; j++) {
      int at = j;
      for (; at > 0 && weights[atoms[at - 1]] < weights[j]; at--) {
        atoms[at] = atoms[at - 1];
      }
      atoms[at] = j;
    }
    arrangeGram();
  }

  private void arrangeGram() {
    for (int i = 0; i < atoms.length; i++) {
      for (int j = 0; j < atoms.length; j++) {
        gram[i][j] = dictionary.products().row(atoms[i])[atoms[j]];
      }
    }
  }

  private static double mean(double[] values, int first, int count) {
    double sum = 0;
    for (int p = first; p < first + count; p++) {
      sum += values[p];
    }
    return sum / count;
  }
}
