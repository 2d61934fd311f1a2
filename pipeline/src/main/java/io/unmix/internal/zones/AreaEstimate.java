package io.unmix.internal.zones;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.linalg.Spectra;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * One class in one zone, by the difference estimator: the map's mean, plus the mean of the truth
 * less the map at plots that were placed at random. That is unbiased however wrong the map is, and
 * a better map narrows its interval.
 *
 * @param mappedFraction the map's own mean
 * @param areaM2 null where {@link Areas} has no area either
 */
public record AreaEstimate(
    String zone,
    String name,
    int plots,
    double mappedFraction,
    Interval fraction,
    @Nullable Interval areaM2) {
  /** The errors at fewer plots are too far from normal in their mean. */
  public static final int LEAST_PLOTS = 20;

  /** Those of the {@link #cells}. */
  public static final List<String> TITLES =
      List.of("Zone", "Class", "Plots", "Mapped (%)", "Corrected (%)", "Corrected area");

  /** An estimate within its 95% interval. */
  public record Interval(double estimate, double low, double high) {
    private Interval times(double factor) {
      return new Interval(factor * estimate, factor * low, factor * high);
    }

    private String text(int decimals) {
      String number = "%,." + decimals + "f";
      return String.format(
          Locale.ROOT, number + " (" + number + " to " + number + ")", estimate, low, high);
    }
  }

  /** Corrects a row of the map's own table by the true and the mapped fractions at its plots. */
  public static AreaEstimate of(Areas.Row row, double[] truth, double[] mapped) {
    int count = truth.length;
    double[] errors = Spectra.difference(truth, mapped);
    double estimate = row.meanFraction() + Spectra.total(errors) / count;
    // The plots can miss the patches of a small class, and then show no error at all. So one more
    // error is assumed: a whole plot if they hold none of the class, and less the more they hold.
    double held = Math.max(0, Math.min(Spectra.total(truth), count - Spectra.total(truth)));
    double squares = Math.pow(Spectra.norm(Spectra.centred(errors)), 2) + 1 / (1 + held);
    double reach =
        new TDistribution(null, count - 1).inverseCumulativeProbability(0.975)
            * Math.sqrt(squares / (count - 1) / count);
    Interval fraction =
        new Interval(clip(estimate), clip(clip(estimate) - reach), clip(clip(estimate) + reach));
    boolean measured = row.seenFraction() >= Areas.WELL_SEEN && Double.isFinite(row.zoneArea());
    return new AreaEstimate(
        row.zone(),
        row.material(),
        count,
        row.meanFraction(),
        fraction,
        measured ? fraction.times(row.zoneArea()) : null);
  }

  /** As people read it. */
  public List<String> cells() {
    String area =
        areaM2 == null
            ? "-"
            : areaM2.high < 1e4 ? areaM2.text(1) + " m2" : areaM2.times(1e-4).text(2) + " ha";
    return List.of(
        zone,
        name,
        Integer.toString(plots),
        Text.format("%.1f", 100 * mappedFraction),
        fraction.times(100).text(1),
        area);
  }

  private static double clip(double fraction) {
    return Math.max(0, Math.min(1, fraction));
  }
}
