package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** What the step on the spectra needs of the pixels V and their abundances H. */
final class Sums implements Serializable {
  private static final long serialVersionUID = 1;

  /** By material, then band: H V', or under Kullback-Leibler H (V / WH)'. */
  final double[][] cross;

  /** H H'; not kept under Kullback-Leibler. */
  final double[][] gram;

  /** By material, the sum of its abundances. */
  final double[] totals;

  /** The pixels' squared norm, or under Kullback-Leibler their sum. */
  double scale;

  /** The pixels' part of the cost, with the penalty on their abundances. */
  double cost;

  /** The residual of the pixel that is fitted worst, where a method keeps it. */
  double[] worst;

  double worstError;

  /** By a partition's first pixel, the key of its abundances on the store. */
  final Map<Long, String> keys = new HashMap<>();

  Sums(int rank, int bands) {
    cross = new double[rank][bands];
    gram = new double[rank][rank];
    totals = new double[rank];
    worst = new double[bands];
  }

  /** Adds the products that a Frobenius cost needs. */
  void addProducts(PixelBlock block, double[][] abundances) {
    Lanes lanes = Vectorization.chosen().lanes();
    lanes.addDots(abundances, block.planes(), block.pixels(), cross);
    lanes.addDots(abundances, abundances, block.pixels(), gram);
  }

  Sums merge(Sums later) {
    for (int j = 0; j < totals.length; j++) {
      Spectra.addScaled(cross[j], 1, later.cross[j]);
      Spectra.addScaled(gram[j], 1, later.gram[j]);
    }
    Spectra.addScaled(totals, 1, later.totals);
    scale += later.scale;
    cost += later.cost;
    if (later.worstError > worstError) {
      worst = later.worst;
      worstError = later.worstError;
    }
    keys.putAll(later.keys);
    return this;
  }
}
