package io.unmix.internal.method.refinement;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.method.h2nmf.Centroids;
import java.util.Arrays;

/**
 * Removes clusters that are defects rather than materials. A few glinting pixels can carry more
 * energy than a whole material, so no error criterion would pass them over.
 *
 * <p>A cluster of under 16 pixels is a defect if it is under 0.025% of the image, or more than
 * twice as bright as the bulk of the image. The bulk is all but the top 0.5% of the pixels, or the
 * top 16 if that is more.
 */
public final class OutlierScreen {
  private static final double MIN_SHARE = 0.00025;
  public static final int ENOUGH_PIXELS = 16;
  private static final double SMALL_SHARE = 0.005;
  private static final double GLARE = 2;

  private OutlierScreen() {}

  /** The clusters that may become materials; all of them if fewer than {@code rank} would stay. */
  public static Centroids apply(Centroids centroids, int rank) {
    long[] counts = centroids.counts();
    long pixels = Arrays.stream(counts).sum();
    double[] norms = Spectra.norms(centroids.spectra());

    double spare = Math.max(SMALL_SHARE * (double) pixels, Math.min(ENOUGH_PIXELS, pixels / 8.0));
    double usualNorm = ceiling(norms, counts, spare);

    Centroids kept =
        centroids.filter(
            i -> {
              boolean few = counts[i] < ENOUGH_PIXELS;
              boolean tiny = few && (double) counts[i] < MIN_SHARE * (double) pixels;
              boolean glare = few && norms[i] > GLARE * usualNorm;
              return !(tiny || glare);
            });
    return kept.size() >= rank && Subspace.of(kept.weighted(), rank).dimension() == rank
        ? kept
        : centroids;
  }

  /** The largest value once the clusters of the top {@code spare} pixels are set aside. */
  private static double ceiling(double[] values, long[] counts, double spare) {
    long passed = 0;
    for (int cluster : Spectra.largest(values, values.length)) {
      passed += counts[cluster];
      if ((double) passed > spare) {
        return values[cluster];
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
