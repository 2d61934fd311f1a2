package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.rank.RankEstimate;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The figures that show spectra and the curves of a summary. */
final class CurveFigures {
  private static final int MOST_POINTS = 2500;

  /** A step between bands this many times the usual one is not bridged. */
  private static final double GAP = 3;

  private CurveFigures() {}

  static String spectra(Scene scene, double[][] spectra, List<String> names, int[] colours) {
    Wavelengths wavelengths = scene.wavelengths().inNanometres();
    double[] all =
        wavelengths.known()
            ? wavelengths.centres()
            : Arrays.stream(scene.bands()).mapToDouble(band -> band + 1).toArray();
    int[] order = withBreaks(all, scene.bands());
    double[] places =
        Arrays.stream(order).mapToDouble(band -> band < 0 ? Double.NaN : all[band]).toArray();
    Chart chart =
        new Chart(
                wavelengths.lengths()
                    ? "Wavelength (nm)"
                    : wavelengths.known() ? wavelengths.unit() : "Band",
                "Value")
            .wide();
    for (int i = 0; i < spectra.length; i++) {
      double[] spectrum = spectra[i];
      chart.line(
          places,
          Arrays.stream(order)
              .mapToDouble(band -> band < 0 ? Double.NaN : spectrum[band])
              .toArray(),
          colours[i],
          names.get(i));
    }
    return Html.figure("Spectra", chart.svg() + Html.legend(names, colours), "");
  }

  /** The bands from left to right, with -1 where the line breaks. Few bands are always joined. */
  private static int[] withBreaks(double[] places, int[] numbers) {
    int step = (places.length - 1) / MOST_POINTS + 1;
    int[] sorted = Spectra.largest(Spectra.scaled(places, -1), places.length);
    double usual = (places[sorted[sorted.length - 1]] - places[sorted[0]]) / places.length;
    IntStream.Builder order = IntStream.builder();
    for (int i = 0; i < sorted.length; i += step) {
      if (i > 0
          && numbers.length > 30
          && places[sorted[i]] - places[sorted[i - step]] > GAP * step * usual) {
        order.add(-1);
      }
      order.add(sorted[i]);
    }
    return order.build().toArray();
  }

  static double[] numbers(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  static String tradeOff(StageReports.TradeOff curve, double chosen, double error) {
    Chart chart =
        new Chart("Materials per pixel", "Relative error (%)")
            .logarithmic()
            .line(
                numbers(curve.materialsPerPixel()),
                numbers(curve.relativeErrorPercent()),
                Palette.ACCENT,
                "Least error")
            .point(chosen, error, Palette.material(3), "This result");
    return Html.figure(
        "Error against sparsity",
        chart.svg(),
        curve.sampledPixels() != null
            ? Text.format(
                "What a shared budget would reach, estimated on %,d pixels.", curve.sampledPixels())
            : "What other budgets would reach. Beyond the knee, more materials mostly fit noise.");
  }

  static String rank(RankEstimate estimate) {
    double[] strengths = estimate.strengths();
    double threshold = estimate.threshold();
    int rank = estimate.rank();
    Chart chart =
        new Chart("Direction", threshold > 0 ? "Eigenvalue over the noise" : "Eigenvalue")
            .logarithmic();
    chart.line(
        new double[] {0, strengths.length},
        new double[] {threshold, threshold},
        Palette.material(3),
        "The most that noise can give");
    for (int i = 0; i < strengths.length; i++) {
      chart.point(
          i + 1,
          strengths[i],
          i < rank ? Palette.ACCENT : Palette.OTHER,
          i + 1 == rank ? "Rank " + rank : "");
    }
    return Html.figure(
        "Number of materials",
        chart.svg(),
        rank
            + ", because "
            + estimate.reason()
            + "."
            + (threshold > 0 ? " The line is the most that noise can give." : ""));
  }

  static String cost(StageReports.Iterations factorization) {
    double[] iterations =
        Arrays.stream(factorization.curve().iteration()).asDoubleStream().toArray();
    Chart chart = new Chart("Iteration", "Cost").logarithmic();
    return Html.figure(
        "Cost",
        chart.line(iterations, factorization.curve().cost(), Palette.ACCENT, "Cost").svg(),
        "Stopped on the "
            + factorization.stop()
            + " after "
            + factorization.iterations()
            + " iterations.");
  }
}
