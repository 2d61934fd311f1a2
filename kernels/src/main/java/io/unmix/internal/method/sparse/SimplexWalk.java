package io.unmix.internal.method.sparse;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;

/**
 * The walk for abundances that add up to one. A support's first endmember is its anchor: with that
 * coefficient set to one less the others, what remains is an unconstrained fit of the pixel's
 * difference from the anchor by the other endmembers' differences from it. Rounding errors grow
 * with the anchor's norm, so {@link AtomOrder} puts dark endmembers first where the norms are far
 * apart.
 */
final class SimplexWalk extends SupportWalk {
  private final double[] norms;
  private final double scale;

  /** The squared norm that bounds the anchors of a dark pixel's best supports. */
  private final double anchorEnergy;

  /** The norms in the walk's order, as shares of the largest. */
  private final double[] lengths;

  private final double[][] differences;

  SimplexWalk(Lanes lanes, Dictionary dictionary, SizeRange wanted) {
    super(lanes, dictionary, wanted);
    norms = dictionary.norms();
    double largest = norms[Spectra.argmax(norms)];
    scale = largest > 0 ? largest : 1;
    double anchor = order.darkestFirst() ? norms[order.atom(0)] : scale;
    anchorEnergy = anchor * anchor;
    lengths = new double[rank];
    differences = new double[rank][rank];
  }

  @Override
  double gainUnit() {
    return scale * scale;
  }

  @Override
  double tie(double energy) {
    return super.tie(Math.max(energy, anchorEnergy));
  }

  @Override
  double pivotUnit(int atom) {
    return lengths[atom] * lengths[atom];
  }

  @Override
  void walkAll() {
    Arrays.fill(tile.bestGains, Double.NEGATIVE_INFINITY);
    Arrays.fill(tile.coefficients[1], 0, tile.width, 1);
    for (int j = 0; j < rank; j++) {
      lengths[j] = norms[order.atom(j)] / scale;
      for (int p = j * tile.width; p < (j + 1) * tile.width; p++) {
        tile.products[0][p] *= lengths[j] / scale;
      }
    }
    for (int anchor = 0; anchor < rank; anchor++) {
      fitAlone(anchor);
      if (sizes.max() > 1) {
        subtract(anchor);
        walk(1, anchor + 1, sizes.max());
      }
    }
  }

  private double product(int i, int j) {
    return lengths[i] * lengths[j] * order.gram()[i][j];
  }

  private void fitAlone(int anchor) {
    factorization.path[0] = anchor;
    int id = record(1);
    for (int p = 0; p < tile.width; p++) {
      double gain = 2 * tile.products[0][anchor * tile.width + p] - product(anchor, anchor);
      tile.gains[tile.width + p] = gain;
      if (gain > tile.bestGains[tile.width + p]) {
        tile.bestGains[tile.width + p] = gain;
        tile.bestIds[tile.width + p] = id;
      }
    }
  }

  private void subtract(int anchor) {
    int width = tile.width;
    double[] products = tile.products[0];
    for (int i = anchor + 1; i < rank; i++) {
      double shift = product(i, anchor) - product(anchor, anchor);
      for (int j = i; j < rank; j++) {
        differences[i][j] = product(i, j) - product(anchor, j) - shift;
      }
      for (int p = 0; p < width; p++) {
        tile.products[1][i * width + p] =
            products[i * width + p] - products[anchor * width + p] - shift;
      }
    }
    factorization.resetAnchored(anchor, differences);
  }
}
