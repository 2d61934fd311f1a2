package io.unmix.internal.method.rank;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.refinement.OutlierScreen;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Adds to an estimated number of materials while one is plainly missing.
 *
 * <p>The estimate counts directions by their share of the variation, and so passes over materials
 * that are dark or cover little. Their clusters fit far worse than the rest, and a few more
 * endmembers end that. The variants of a material fit badly too, but their misfit only fades.
 */
public final class RankGrowth {
  /** A relative error up to which no material is missing. */
  private static final double SLIGHT = 0.08;

  /** The worst misfit must fall by this factor. */
  private static final double FALL = 2.5;

  /** If that takes several endmembers, by this one, by another for each, and to a good fit. */
  private static final double LONG_FALL = 3.2;

  private static final double FALL_EACH = 1.4;

  private static final double GOOD = 0.06;
  private static final int MOST_STEPS = 8;

  /** A darker cluster's error counts against this share of the usual brightness. */
  private static final double DARK = 0.33;

  private static final double LEAST_PIXELS = 4;
  private static final double LEAST_SHARE = 0.002;

  private final Centroids clusters;
  private final double[] norms;
  private final double pixels;

  /**
   * How some endmembers fit.
   *
   * @param worst the relative error that enough pixels reach to be a material
   * @param usual that of the median pixel
   * @param cluster the one among those pixels that has most of their error
   */
  private record Misfit(double worst, double usual, int cluster) {
    boolean isEndedBy(Misfit after, int steps) {
      return after.worst * FALL <= worst
          && (steps == 1
              || (after.worst * Math.max(LONG_FALL, Math.pow(FALL_EACH, steps)) <= worst
                  && after.worst <= Math.max(GOOD, 2 * after.usual)));
    }
  }

  public RankGrowth(Centroids clusters) {
    this.clusters = clusters;
    pixels = (double) Arrays.stream(clusters.counts()).sum();
    double dark = DARK * Math.sqrt(Spectra.energy(clusters.weighted()) / pixels);
    norms =
        Arrays.stream(clusters.spectra())
            .mapToDouble(s -> Math.max(dark, Spectra.norm(s)))
            .toArray();
  }

  /**
   * The endmembers, or more of them. Clusters that the search passes over even then are added.
   *
   * @param most the highest rank
   * @param search finds as many as it is asked for
   */
  public double[][] grow(double[][] found, int most, IntFunction<double[][]> search) {
    Misfit before = misfit(found);
    if (before.worst <= SLIGHT) {
      return found;
    }
    double[][] more = found;
    Misfit latest = before;
    while (more.length < Math.min(most, found.length + MOST_STEPS)) {
      more = Spectra.with(more, clusters.spectra()[latest.cluster]);
      latest = misfit(more);
      if (before.isEndedBy(latest, more.length - found.length)) {
        for (int rank = found.length + 1; rank <= more.length; rank++) {
          double[][] searched = search.apply(rank);
          if (searched.length == rank && before.isEndedBy(misfit(searched), rank - found.length)) {
            return grow(searched, most, search);
          }
        }
        return grow(more, most, search);
      }
    }
    return found;
  }

  private Misfit misfit(double[][] endmembers) {
    double[] errors = Dictionary.of(endmembers).fit(clusters.spectra()).errors();
    Arrays.setAll(errors, i -> Math.sqrt(errors[i]) / norms[i]);
    long[] counts = clusters.counts();
    double enough =
        Math.max(LEAST_PIXELS, Math.min(OutlierScreen.ENOUGH_PIXELS, LEAST_SHARE * pixels));
    int[] order = Spectra.largest(errors, errors.length);
    int cluster = order[0];
    double worst = 0;
    double usual = 0;
    double passed = 0;
    for (int i : order) {
      if (passed < enough) {
        worst = errors[i];
        cluster =
            errors[i] * Math.sqrt((double) counts[i] / (double) counts[cluster]) > errors[cluster]
                ? i
                : cluster;
      }
      usual = passed < pixels / 2 ? errors[i] : usual;
      passed += (double) counts[i];
    }
    return new Misfit(worst, usual, cluster);
  }
}
