package io.unmix.internal.abundance;

import io.unmix.error.BadInputException;
import io.unmix.internal.selection.Salmon;
import io.unmix.internal.selection.Selection;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Turns the user's limit into Salmon's, and refuses one that cannot be met. */
final class Budget {
  /** The share of the image's energy left for the rounding of the final solve and of float32. */
  private static final double ROUNDING = 1e-13;

  private Budget() {}

  static Selection select(Salmon salmon, Sparsity sparsity, Totals totals) {
    BigDecimal average = sparsity.avgMaterials();
    if (average != null) {
      // In decimals, because 0.29 * 100 is just under 29 in binary.
      return salmon.withinNonzeros(
          average.multiply(BigDecimal.valueOf(totals.validPixels())).longValue());
    }
    double least = salmon.leastError();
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
    return salmon.withinError(Math.max(least, budget - margin));
  }
}
