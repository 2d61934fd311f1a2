package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.Arrays;
import java.util.Optional;

/** How brightly the pixels are lit, apart from their materials. */
final class Illumination {
  /** It varies if the pixels leave a plane by this many times the noise's variance. */
  private static final double UNEVEN = 1.5;

  /** Noise in thin directions can feign this much variation. */
  private static final double FLICKER = 0.04;

  /** It is judged on this share of the pixels, so that outliers have no say. */
  private static final double USUAL = 0.99;

  private Illumination() {}

  /**
   * The linear function of a pixel that varies least, and is 1 on average. That is its
   * illumination, if this has nothing to do with the materials.
   */
  static double[] of(double[][] pixels) {
    double[] mean = Spectra.mean(pixels);
    Subspace moments = Subspace.of(pixels, mean.length);
    double[] along = moments.coordinates(mean);
    Arrays.setAll(along, i -> along[i] / moments.energies()[i]);
    double[] light = moments.spectrum(along);
    return Spectra.scaled(light, 1 / Spectra.dot(light, mean));
  }

  /**
   * The directions of the plane in which the pixels lie, if they are evenly lit.
   *
   * @param edge the most variance that noise gives to a direction
   */
  static Optional<Subspace> evenPlane(double[][] pixels, double[] light, double edge) {
    double[] deviations =
        Arrays.stream(pixels)
            .mapToDouble(pixel -> -Math.pow(Spectra.dot(pixel, light) - 1, 2))
            .toArray();
    int[] usual = Spectra.largest(deviations, (int) Math.ceil(USUAL * pixels.length));
    double[][] some = Spectra.select(pixels, usual);
    int rank = light.length;
    Subspace spread = Subspace.of(Spectra.less(some, Spectra.mean(some)), rank);
    double flicker =
        Math.sqrt(-Arrays.stream(usual).mapToDouble(p -> deviations[p]).average().orElseThrow());
    // A faint material leaves a thin direction too, so the plane must also keep clear of the
    // origin.
    boolean thin =
        spread.dimension() < rank || spread.energies()[rank - 1] / some.length < UNEVEN * edge;
    return Optional.of(spread)
        .filter(
            plane ->
                thin
                    && flicker
                        < Math.max(FLICKER, 2 * UNEVEN * Math.sqrt(edge) * Spectra.norm(light)));
  }
}
