package io.unmix.internal.method.minvolume;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.linalg.Whitening;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Pixels as points in the plane of their simplex, without the outliers.
 *
 * <p>Under constant illumination the pixels lie in that plane. Otherwise each is brought there
 * along its ray, which scales its noise too.
 *
 * @param origin the plane's origin, as a spectrum
 * @param axes orthonormal spectra that span it
 * @param points by pixel, its coordinates
 * @param gains by pixel, the factor that brought it there
 * @param noise for each coordinate and then the constant, how it answers to white noise of unit
 *     variance in the pixel, before the gain
 * @param weakest the strength of the weakest direction of the materials, over that of the noise
 * @param beyond the strength of the strongest further direction, over that of the noise
 */
record Cloud(
    double[] origin,
    double[][] axes,
    double[][] points,
    double[] gains,
    double[][] noise,
    boolean evenlyLit,
    double weakest,
    double beyond) {
  /** An outlier has this many times the median squared residual. */
  private static final double STRAY = 4;

  /** A direction that fewer pixels than this hold is that of outliers. */
  private static final double FEW = 8;

  private static final int TRIMMINGS = 3;

  /** No data is exact beyond this share of its values. */
  private static final double ROUNDING = 1e-6;

  /** A pixel with less than this share of the mean brightness has no reliable ray. */
  private static final double DARK = 0.02;

  /** Nothing if the pixels span fewer directions than the rank. */
  static Optional<Cloud> of(double[][] sample, int rank) {
    double[][] rows = sample;
    Subspace wide = Subspace.ofSample(rows, rank + 1);
    for (int round = 0; round < TRIMMINGS && wide.dimension() >= rank; round++) {
      double[][] kept = trimmed(rows, wide, rank);
      if (kept.length == rows.length || kept.length <= 2 * rank) {
        break;
      }
      rows = kept;
      wide = Subspace.ofSample(rows, rank + 1);
    }
    return wide.dimension() < rank ? Optional.empty() : Optional.of(flattened(rows, wide, rank));
  }

  private static double[][] trimmed(double[][] rows, Subspace wide, int rank) {
    double[][] coordinates = Products.pairwise(rows, Arrays.copyOf(wide.basis(), rank));
    double[] residuals = residuals(rows, coordinates);
    double limit =
        STRAY * Ranks.median(residuals) + ROUNDING * ROUNDING * wide.energies()[0] / rows.length;
    double[] energies = Spectra.energies(Spectra.transpose(coordinates));
    double leverage = Math.max(1 / FEW, 10.0 * rank / rows.length);
    return IntStream.range(0, rows.length)
        .filter(p -> residuals[p] <= limit || rows[0].length < rank + FEW)
        .filter(
            p ->
                IntStream.range(0, rank)
                        .mapToDouble(i -> coordinates[p][i] * coordinates[p][i] / energies[i])
                        .sum()
                    < leverage)
        .mapToObj(p -> rows[p])
        .toArray(double[][]::new);
  }

  private static double[] residuals(double[][] rows, double[][] coordinates) {
    return IntStream.range(0, rows.length)
        .mapToDouble(
            p ->
                Math.max(
                    0, Spectra.dot(rows[p], rows[p]) - Spectra.dot(coordinates[p], coordinates[p])))
        .toArray();
  }

  private static Cloud flattened(double[][] rows, Subspace wide, int rank) {
    int bands = rows[0].length;
    double[][] basis = Arrays.copyOf(wide.basis(), rank);
    double[][] coordinates = Products.pairwise(rows, basis);
    double[] mean = Spectra.mean(coordinates);
    double variance =
        Math.max(
            Spectra.total(residuals(rows, coordinates)) / rows.length / Math.max(1, bands - rank),
            ROUNDING * ROUNDING * Spectra.dot(mean, mean) / bands);
    double edge = variance * Whitening.edge(bands, rows.length);
    double[] light = Illumination.of(coordinates);
    Optional<Subspace> plane = Illumination.evenPlane(coordinates, light, edge);
    boolean even = plane.isPresent();
    double[] up = even ? new double[rank] : light;
    double[][] bright = Spectra.filter(coordinates, point -> even || Spectra.dot(point, up) > DARK);
    double[] gains =
        Arrays.stream(bright).mapToDouble(point -> even ? 1 : 1 / Spectra.dot(point, up)).toArray();
    double[][] inPlane =
        IntStream.range(0, bright.length)
            .mapToObj(p -> Spectra.scaled(bright[p], gains[p]))
            .toArray(double[][]::new);
    Subspace spread = plane.orElseGet(() -> Subspace.of(Spectra.less(inPlane, mean), rank));
    double[][] axes = Arrays.copyOf(spread.basis(), Math.min(rank - 1, spread.dimension()));
    double[][] noise =
        Spectra.map(
            Spectra.with(
                Spectra.map(
                    axes,
                    axis -> Spectra.difference(axis, Spectra.scaled(up, Spectra.dot(axis, mean)))),
                up),
            row -> Spectra.scaled(row, Math.sqrt(variance)));
    return new Cloud(
        Spectra.combine(basis, mean),
        Spectra.map(axes, axis -> Spectra.combine(basis, axis)),
        Products.pairwise(Spectra.less(inPlane, mean), axes),
        gains,
        noise,
        even,
        Arrays.stream(coordinates)
                .mapToDouble(point -> point[rank - 1] * point[rank - 1])
                .average()
                .orElseThrow()
            / edge,
        wide.dimension() > rank
            ? wide.energies()[rank]
                / Math.min(
                    rows.length,
                    bands > Subspace.LONG_SPECTRUM ? Subspace.LONG_SPECTRUM / 2 : rows.length)
                / edge
            : 0);
  }

  /** A copy with fewer points where they are crowded, so that they are spread more evenly. */
  Cloud thinned() {
    int[] kept = Thinning.of(points);
    return new Cloud(
        origin,
        axes,
        Spectra.select(points, kept),
        Spectra.select(gains, kept),
        noise,
        evenlyLit,
        weakest,
        beyond);
  }

  /** The spectrum at some coordinates. */
  double[] spectrum(double[] point) {
    return Spectra.sum(origin, Spectra.combine(axes, point));
  }
}
