package io.unmix.internal.stage.abundance;

import io.unmix.internal.option.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The user's limit for a whole image.
 *
 * @param nonzeros the most nonzeros, or -1 if the limit is on the error
 * @param error the largest squared error
 * @param base the part of it that does not count when the slack is measured
 */
record Budget(long nonzeros, double error, double base) {
  /** The share of the image's energy left for the rounding of the final solve and of float32. */
  private static final double ROUNDING = 1e-13;

  /** No pixel counts towards the default budget with more than this many times the usual error. */
  private static final double ERROR_CAP = 8;

  /**
   * The default never drops a material that removes this many times a pixel's least squared error,
   * which noise seldom does even in a few bands. Where no abundance is small, the budget alone
   * would.
   */
  static final double HIGHEST_PRICE = 4;

  /** The most squared error that one pixel counts with; 0 under a budget that the user set. */
  static double errorCap(Settings settings, Totals dense) {
    boolean set =
        settings.has(AbundanceOptions.AVG_MATERIALS) || settings.has(AbundanceOptions.MAX_ERROR);
    return set ? 0 : ERROR_CAP * dense.misfit().usual();
  }

  /**
   * Refuses a limit that the least attainable squared error does not meet.
   *
   * @param capped that error with no pixel counting for more than the {@link #errorCap}
   */
  static Budget of(Settings settings, Totals totals, double least, double capped) {
    if (settings.has(AbundanceOptions.AVG_MATERIALS)) {
      BigDecimal average = BigDecimal.valueOf(settings.get(AbundanceOptions.AVG_MATERIALS));
      // In decimals, because 0.29 * 100 is just under 29 in binary.
      return new Budget(
          average.multiply(BigDecimal.valueOf(totals.validPixels())).longValue(), 0, 0);
    }
    Double percent = settings.find(AbundanceOptions.MAX_ERROR).orElse(null);
    double budget =
        percent == null
            ? least + capped * (Math.pow(AbundanceOptions.DEFAULT_ERROR_RATIO, 2) - 1)
            : totals.energy() * Math.pow(percent / 100, 2);
    double margin = ROUNDING * totals.energy();
    if (budget < least - margin) {
      BigDecimal reachable =
          BigDecimal.valueOf(totals.percent(least)).round(new MathContext(5, RoundingMode.CEILING));
      throw settings.refusal(
          "%s %s is unreachable: the least error with these endmembers%s is %s%%. Allow at least that, or use more materials",
          AbundanceOptions.MAX_ERROR,
          percent,
          settings
              .find(AbundanceOptions.MAX_MATERIALS)
              .map(most -> settings.message(" and %s %d", AbundanceOptions.MAX_MATERIALS, most))
              .orElse(""),
          reachable.toPlainString());
    }
    return new Budget(-1, Math.max(least, budget - margin), percent == null ? least : 0);
  }

  boolean limitsNonzeros() {
    return nonzeros >= 0;
  }

  /** The part of the budget that a result leaves unused, as a share; negative if it overspends. */
  double slack(Totals result) {
    double limit = limitsNonzeros() ? (double) nonzeros : error;
    double used = limitsNonzeros() ? (double) result.nonzeros() : result.error();
    return used == limit ? 0 : (limit - used) / (limit - base);
  }
}
