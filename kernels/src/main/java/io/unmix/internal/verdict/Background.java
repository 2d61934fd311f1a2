package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.abundance.Tally;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Recognizes dim pixels that hold a flat level, such as a camera's baseline around a specimen. They
 * can be most of an image, and are neither a misfit nor a material.
 */
final class Background {
  /** A pixel is dim below this share of the norm of the brightest few. */
  private static final double DIM = 0.15;

  private static final int FEW = 5;

  /** A flat level must leave less than these shares of their mean's error and norm. */
  private static final double OF_ERROR = 0.5;

  private static final double OF_NORM = 0.15;

  private Background() {}

  /**
   * The pixels that are not zero, and not such a background. They also lose that part of its level
   * which the spectra cannot fit, and which therefore does not change their abundances.
   */
  static List<Tally.Pixel> leftOut(List<Tally.Pixel> sample, double[][] spectra) {
    double[] norms = sample.stream().mapToDouble(pixel -> Spectra.norm(pixel.spectrum())).toArray();

    double dim = norms.length < FEW ? 0 : DIM * Ranks.select(norms.clone(), norms.length - FEW);
    double[] sum = new double[spectra[0].length];
    int count = 0;
    for (int p = 0; p < norms.length; p++) {
      if (norms[p] < dim) {
        Spectra.addScaled(sum, 1, sample.get(p).spectrum());
        count++;
      }
    }
    if (4 * count <= norms.length || !isLevel(sum, spectra)) {
      return IntStream.range(0, norms.length)
          .filter(p -> norms[p] > 0)
          .mapToObj(sample::get)
          .toList();
    }
    double[] unfitted = Spectra.scaled(residual(spectra, sum), -1.0 / count);
    return IntStream.range(0, norms.length)
        .filter(p -> norms[p] >= dim)
        .mapToObj(sample::get)
        .map(
            pixel ->
                new Tally.Pixel(
                    pixel.number(), Spectra.sum(pixel.spectrum(), unfitted), pixel.abundances()))
        .toList();
  }

  private static boolean isLevel(double[] mean, double[][] spectra) {
    double[][] more =
        Spectra.with(spectra, Spectra.filled(mean.length, Math.signum(Spectra.total(mean))));
    double left = Spectra.norm(residual(more, mean));
    return left < OF_NORM * Spectra.norm(mean)
        && left < OF_ERROR * Spectra.norm(residual(spectra, mean));
  }

  private static double[] residual(double[][] spectra, double[] pixel) {
    return Refit.residual(pixel, spectra, Dictionary.of(spectra).fit(pixel).pixel(0));
  }
}
