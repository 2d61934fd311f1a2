package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.rank.RankEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Tells where a scene is not the noisy simplex that {@link MinVolume} takes it for. */
final class Assumptions {
  /** A further direction this many times as strong as noise can be is signal. */
  private static final double FURTHER = 2;

  /** A direction under this many times as strong as noise can be is none of a material. */
  static final double FAINT = 1.05;

  /** A material whose abundance has more noise than this is hardly there. */
  private static final double NOISY = 0.2;

  /** The abundance below which a pixel lies along a facet. */
  private static final double NEAR = 0.03;

  /**
   * A facet is bare with less than this share of the pixels that an even spread would put there.
   */
  private static final double BARE = 0.3;

  /** A spectrum is signed if its negative part has more than this share of its norm. */
  private static final double NEGATIVE = 0.05;

  private Assumptions() {}

  /** Those that fail, given the number of spectra that are negative although no pixel is. */
  static List<String> failed(
      double[][] pixels, Cloud cloud, Simplex simplex, long negative, boolean converged) {
    int rank = simplex.corners().length;
    double[][] abundances = simplex.abundances(cloud.points());
    double[][] noise = simplex.covariance(cloud.noise(), 0);
    long faint = IntStream.range(0, rank).filter(j -> noise[j][j] > NOISY * NOISY).count();
    long bare = IntStream.range(0, rank).filter(j -> isBare(abundances[j], rank)).count();
    List<String> causes = new ArrayList<>();
    // Noise that differs between the bands looks like variation too, but not to the estimate.
    if (varies(cloud) && RankEstimate.of(pixels, Products::scatter).rank() > rank) {
      causes.add("the pixels vary in more ways than " + rank + " materials and noise explain");
    }
    if (faint > 0 || cloud.weakest() < FAINT) {
      causes.add(
          Math.max(1, faint)
              + " material(s) differ from mixtures of the others by hardly more than the noise, so the rank may be too high");
    }
    if (bare > 0) {
      causes.add(
          bare
              + " material(s) are in nearly every pixel, so the pixels do not outline the simplex");
    }
    if (negative > 0) {
      causes.add(
          negative
              + " of the spectra have clearly negative values"
              + (varies(cloud) ? ", since materials are missing or vary from pixel to pixel" : ""));
    }
    if (!converged) {
      causes.add("it was still moving after the last iteration");
    }
    return causes;
  }

  /** Whether the pixels vary in more ways than the materials and white noise explain. */
  static boolean varies(Cloud cloud) {
    return cloud.beyond() > FURTHER;
  }

  /** Whether enough pixels are negative for a material to be so. */
  static boolean areSigned(double[][] pixels) {
    return 100 * Arrays.stream(pixels).filter(Assumptions::isSigned).count() > pixels.length;
  }

  private static boolean isBare(double[] abundances, int rank) {
    double even = 1 - Math.pow(1 - NEAR, rank - 1);
    return (double) Arrays.stream(abundances).filter(share -> share < NEAR).count()
        < BARE * even * abundances.length;
  }

  static boolean isSigned(double[] spectrum) {
    return Spectra.distance(spectrum, Spectra.clipped(spectrum))
        > NEGATIVE * Spectra.norm(spectrum);
  }
}
