package io.unmix.internal.volume;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.linalg.Spectra;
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

  /** One notice for each that fails. */
  static List<Notice> failed(Cloud cloud, Simplex simplex, double[][] spectra) {
    int rank = spectra.length;
    double[][] abundances = simplex.abundances(cloud.points());
    double[][] noise = simplex.covariance(cloud.noise(), 0);
    long faint = IntStream.range(0, rank).filter(j -> noise[j][j] > NOISY * NOISY).count();
    long bare = IntStream.range(0, rank).filter(j -> isBare(abundances[j], rank)).count();
    long signed = Arrays.stream(spectra).filter(Assumptions::isSigned).count();
    List<String> causes = new ArrayList<>();
    if (cloud.beyond() > FURTHER) {
      causes.add(
          "the pixels vary in more ways than "
              + rank
              + " materials and noise explain, so materials are missing or vary themselves");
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
    if (signed > 0) {
      causes.add(signed + " of the spectra have clearly negative values");
    }
    return causes.stream()
        .map(
            cause ->
                Notice.note(
                    "simplex-assumption",
                    "The smallest simplex may not give the true spectra: " + cause + "."))
        .toList();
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
