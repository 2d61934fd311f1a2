package io.unmix.internal.stage.transform;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The smooth factors by which a continuum differs from pixel to pixel. */
public final class Slopes {
  private Slopes() {}

  /**
   * By power from 0 to a degree, then band: that power of the band's position, which runs from -1
   * to 1.
   */
  public static double[][] powers(BandSet bands, int degree) {
    double[] places = Continuum.positionsOf(bands);
    DoubleSummaryStatistics range = Arrays.stream(places).summaryStatistics();
    double width = Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin());
    return IntStream.rangeClosed(0, degree)
        .mapToObj(
            power ->
                Arrays.stream(places)
                    .map(place -> Math.pow(2 * (place - range.getMin()) / width - 1, power))
                    .toArray())
        .toArray(double[][]::new);
  }

  /**
   * Evens out the slopes of some spectra, each by a straight line that it is divided by. Unlike a
   * hull, such a line does not follow the noise, so that stays independent from band to band.
   * Spectra that no line suits are left out.
   */
  public static double[][] levelled(double[][] spectra, BandSet bands) {
    double[] places = powers(bands, 1)[1];
    double[] mean = Spectra.mean(spectra);
    double[] sloped =
        IntStream.range(0, mean.length).mapToDouble(band -> mean[band] * places[band]).toArray();
    double[][] gram = Spectra.gram(new double[][] {mean, sloped});
    List<double[]> levelled = new ArrayList<>();
    for (double[] spectrum : spectra) {
      // Least squares for (level + slope * place) * mean, by Cramer's rule.
      double flat = Spectra.dot(mean, spectrum);
      double tilted = Spectra.dot(sloped, spectrum);
      double level = gram[1][1] * flat - gram[0][1] * tilted;
      double slope = gram[0][0] * tilted - gram[0][1] * flat;
      if (Math.abs(slope) < 0.9 * level) {
        levelled.add(
            IntStream.range(0, mean.length)
                .mapToDouble(band -> spectrum[band] / (1 + slope / level * places[band]))
                .toArray());
      }
    }
    return levelled.isEmpty() ? spectra : levelled.toArray(double[][]::new);
  }
}
