package io.unmix.internal.abundance;

import io.unmix.error.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The user's limit for a whole image.
 *
 * @param nonzeros the most nonzeros, or -1 if the limit is on the error
 * @param error the largest squared error
 */
record Budget(long nonzeros, double error) {
  /** The share of the image's energy left for the rounding of the final solve and of float32. */
  private static final double ROUNDING = 1e-13;

  /** Refuses a limit that the least attainable squared error does not meet. */
  static Budget of(Sparsity sparsity, Totals totals, double least) {
    BigDecimal average = sparsity.avgMaterials();
    if (average != null) {
      // In decimals, because 0.29 * 100 is just under 29 in binary.
      return new Budget(average.multiply(BigDecimal.valueOf(totals.validPixels())).longValue(), 0);
    }
    Double percent = sparsity.maxErrorPercent();
    double budget =
        percent == null
            ? least * Math.pow(Sparsity.DEFAULT_ERROR_RATIO, 2)
            : totals.energy() * Math.pow(percent / 100, 2);
    double margin = ROUNDING * totals.energy();
    if (budget < least - margin) {
      BigDecimal reachable =
          BigDecimal.valueOf(totals.percent(least)).round(new MathContext(5, RoundingMode.CEILING));
      throw new BadInputException(
          "--max-error "
              + percent
              + " is unreachable: the least error with these endmembers"
              + (sparsity.maxMaterials() == null
                  ? ""
                  : " and --max-materials " + sparsity.maxMaterials())
              + " is "
              + reachable.toPlainString()
              + "%. Allow at least that, or use more materials");
    }
    return new Budget(-1, Math.max(least, budget - margin));
  }

  boolean limitsNonzeros() {
    return nonzeros >= 0;
  }

  /** The part of the budget that a result leaves unused, as a share; negative if it overspends. */
  double slack(Totals result) {
    double limit = limitsNonzeros() ? (double) nonzeros : error;
    double used = limitsNonzeros() ? (double) result.nonzeros() : result.error();
    return used == limit ? 0 : (limit - used) / limit;
  }
}
