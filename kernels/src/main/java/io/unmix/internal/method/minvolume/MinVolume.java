package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Endmembers for a scene without pure pixels: the corners of the most likely simplex around a
 * sample. It needs no weight, since the noise says how far pixels may lie outside. It does need
 * pixels along every facet, that is, pixels that lack each material.
 *
 * <p>From SPA's pixels it descends several times, with ever less blur, so that the first steps are
 * long and outliers are told apart only at the end.
 *
 * @param spectra one per row
 * @param costs the negative log-likelihood per pixel, at each step of the last descent
 * @param evenlyLit whether the abundances add up to one
 * @param failed the assumptions that the scene breaks, in words
 * @param impossible whether the pixels vary so that the corners lie beyond any spectrum
 */
public record MinVolume(
    double[][] spectra,
    double[] costs,
    boolean converged,
    boolean evenlyLit,
    List<String> failed,
    boolean impossible) {
  public static final int MOST_MATERIALS = 30;
  public static final int MOST_PIXELS = 1 << 14;
  private static final int EARLY_PIXELS = 1 << 12;

  private static final double[] BLURS = {0.01, 0.002, 0.0002};

  /** The most by which the last descent may change a pure pixel's abundance. */
  private static final double POLISH = 0.3;

  /** A pixel this many times the noise outside a facet is an outlier. */
  private static final double FAR = 6;

  /** Outliers are few: beyond this share, those that are less far out count all the same. */
  private static final double MOST_OUTLIERS = 0.03;

  /** Takes a sample, one pixel per row. Nothing if it mixes fewer materials than the rank. */
  public static Optional<MinVolume> fit(double[][] rows, int rank, int steps, double tolerance) {
    return Cloud.of(rows, rank)
        .filter(cloud -> cloud.axes().length == rank - 1)
        .map(cloud -> descend(cloud, rank, steps, tolerance, rows));
  }

  private static MinVolume descend(
      Cloud all, int rank, int steps, double tolerance, double[][] rows) {
    Cloud even = all.thinned();
    Simplex simplex = start(even, rank);
    Descent descent =
        Descent.on(likelihood(even, simplex, 1, BLURS[0], EARLY_PIXELS), rank, steps, tolerance);
    for (int round = 1; round < BLURS.length; round++) {
      simplex = simplex.changed(descent.change());
      descent =
          Descent.on(
              likelihood(even, simplex, BLURS[round - 1], BLURS[round], EARLY_PIXELS),
              rank,
              steps,
              tolerance);
    }
    simplex = simplex.changed(descent.change());
    // Thinning favours the tails of the noise, which swells the simplex a little. All pixels
    // put that right, unless they are so uneven that they pull it far.
    double blur = BLURS[BLURS.length - 1];
    Descent polish =
        Descent.on(likelihood(all, simplex, blur, blur, MOST_PIXELS), rank, steps, tolerance);
    if (IntStream.range(0, rank).allMatch(j -> Math.abs(polish.change()[j][j] - 1) < POLISH)) {
      simplex = simplex.changed(polish.change());
      descent = polish;
    }
    // Along a direction of mere noise, all pixels would look like a peak.
    simplex = all.weakest() < Assumptions.FAINT ? simplex : Settling.of(all, simplex, blur);
    double[][] spectra = spectra(all, simplex);
    long negative =
        Assumptions.areSigned(rows)
            ? 0
            : Arrays.stream(spectra).filter(Assumptions::isSigned).count();
    return new MinVolume(
        Spectra.map(
            spectra,
            spectrum -> Assumptions.isSigned(spectrum) ? spectrum : Spectra.clipped(spectrum)),
        descent.costs(),
        descent.converged(),
        all.evenlyLit(),
        Assumptions.failed(rows, even, simplex, negative, descent.converged()),
        negative > 0 && Assumptions.varies(even));
  }

  /** That of about so many points, among those that are no outliers under the blur before. */
  private static Likelihood likelihood(
      Cloud cloud, Simplex simplex, double before, double blur, int points) {
    int stride = (cloud.points().length - 1) / points + 1;
    int[] some =
        Arrays.stream(inliers(cloud, simplex, before)).filter(p -> p % stride == 0).toArray();
    return new Likelihood(
        simplex.abundances(Spectra.select(cloud.points(), some)),
        Spectra.select(cloud.gains(), some),
        simplex.covariance(cloud.noise(), blur));
  }

  private static int[] inliers(Cloud cloud, Simplex simplex, double blur) {
    double[][] abundances = simplex.abundances(cloud.points());
    double[][] noise = simplex.covariance(cloud.noise(), blur);
    double[] depths =
        IntStream.range(0, cloud.gains().length)
            .mapToDouble(
                p ->
                    IntStream.range(0, noise.length)
                        .mapToDouble(
                            j -> abundances[j][p] / Math.sqrt(noise[j][j]) / cloud.gains()[p])
                        .min()
                        .orElseThrow())
            .toArray();
    double limit =
        Math.min(-FAR, Ranks.select(depths.clone(), (int) (MOST_OUTLIERS * depths.length)));
    return IntStream.range(0, depths.length).filter(p -> depths[p] >= limit).toArray();
  }

  /** SPA, on coordinates of equal spread so that it sees the thin directions too. */
  private static Simplex start(Cloud cloud, int rank) {
    double[][] even =
        Spectra.transpose(Spectra.map(Spectra.transpose(cloud.points()), Spectra::unit));
    double[][] lifted = Simplex.lifted(even, 1 / Math.sqrt(even.length));
    // A dark pixel is noisy, and extreme for that reason alone.
    Arrays.setAll(lifted, p -> Spectra.scaled(lifted[p], 1 / Math.max(1, cloud.gains()[p])));
    return Simplex.of(Spectra.select(cloud.points(), Spa.select(lifted, rank)));
  }

  /** The most abundant first. */
  private static double[][] spectra(Cloud cloud, Simplex simplex) {
    double[][] spectra = Spectra.map(simplex.corners(), cloud::spectrum);
    double[][] abundances = simplex.abundances(cloud.points());
    return Spectra.select(
        spectra,
        Spectra.largest(
            Arrays.stream(abundances).mapToDouble(Spectra::total).toArray(), spectra.length));
  }
}
