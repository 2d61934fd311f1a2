package io.unmix.internal.method.refinement;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;

/**
 * Moves each endmember from its vertex to the mean of the nearly pure clusters around it.
 *
 * <p>A real material varies, and the least error is reached at its most extreme variant rather than
 * at its typical one. The error is almost flat between the two, whereas it rises at once when the
 * neighbours are true mixtures. So each mean takes in as many clusters as a small rise allows.
 */
final class Averaging {
  /** The rise of the squared error over the centroids that one endmember may cause. */
  private static final double TOLERANCE = 0.03;

  /** The share of an endmember from which a cluster counts as nearly pure. */
  private static final double PURE = 0.75;

  /** The search ends once the rise is this many times what is allowed. */
  private static final double HOPELESS = 3;

  private final Centroids candidates;
  private final double[][] planes;
  private final boolean[] valid;

  /** Each candidate stands for the datum with the same index. */
  Averaging(Centroids candidates, double[][] data) {
    this.candidates = candidates;
    planes = Spectra.transpose(data);
    valid = new boolean[data.length];
    Arrays.fill(valid, true);
  }

  /** The endmembers, one per row, from the candidates at these indices. */
  double[][] apply(int[] chosen) {
    double[][] endmembers = Spectra.select(candidates.spectra(), chosen);
    Abundances start = fit(endmembers);
    for (int place = 0; place < chosen.length; place++) {
      int[] neighbours = neighbours(endmembers[place], start.shares(place));
      endmembers[place] = widestMean(endmembers, place, neighbours, TOLERANCE * start.totalError());
    }
    return endmembers;
  }

  /** The nearly pure clusters, by their angle to the endmember. */
  private int[] neighbours(double[] endmember, double[] shares) {
    double[] cosines =
        Arrays.stream(candidates.spectra())
            .mapToDouble(spectrum -> Spectra.dot(Spectra.unit(spectrum), endmember))
            .toArray();
    return Arrays.stream(Spectra.largest(cosines, cosines.length))
        .filter(cluster -> shares[cluster] > PURE)
        .toArray();
  }

  private double[] widestMean(double[][] endmembers, int place, int[] neighbours, double allowed) {
    double[][] trial = endmembers.clone();
    double error = fit(trial).totalError();
    double[] widest = endmembers[place];
    double[] sum = new double[widest.length];
    double pixels = 0;
    double rise = 0;
    for (int i = 0; i < neighbours.length && rise <= HOPELESS * allowed; i++) {
      double count = (double) candidates.counts()[neighbours[i]];
      Spectra.addScaled(sum, count, candidates.spectra()[neighbours[i]]);
      pixels += count;
      trial[place] = Spectra.scaled(sum, 1 / pixels);
      rise = fit(trial).totalError() - error;
      if (rise <= allowed) {
        widest = trial[place];
      }
    }
    return widest;
  }

  /**
   * Coefficients are those of unit-norm endmembers, so that dark materials weigh as bright ones.
   */
  private Abundances fit(double[][] endmembers) {
    Dictionary dictionary = Dictionary.of(Spectra.map(endmembers, Spectra::unit));
    return ActiveSet.solve(dictionary, dictionary.correlate(planes, valid));
  }
}
