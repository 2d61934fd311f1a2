package io.unmix.internal.abundance;

import io.unmix.error.BadInputException;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.sparse.SizeRange;
import java.io.Serializable;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How many materials the pixels may hold. With nothing set, the image gets the fewest nonzeros
 * whose error is at most {@link #DEFAULT_ERROR_RATIO} times that of plain NNLS.
 *
 * @param maxMaterials a limit for each pixel
 * @param avgMaterials a limit for the image's nonzeros, per valid pixel
 * @param maxErrorPercent a limit for the image's relative error
 * @param dense no limit at all
 */
public record Sparsity(
    @Nullable Integer maxMaterials,
    @Nullable BigDecimal avgMaterials,
    @Nullable Double maxErrorPercent,
    boolean dense)
    implements Serializable {
  public static final double DEFAULT_ERROR_RATIO = 1.01;
  public static final Sparsity DEFAULT = new Sparsity(null, null, null, false);
  public static final Sparsity DENSE = new Sparsity(null, null, null, true);

  /** Refuses impossible values and combinations. */
  public Sparsity {
    if (maxMaterials != null && maxMaterials < 1) {
      throw new BadInputException("--max-materials must be at least 1, got " + maxMaterials);
    }
    if (avgMaterials != null
        && !(avgMaterials.doubleValue() > 0 && avgMaterials.doubleValue() <= 1e6)) {
      throw new BadInputException(
          "--avg-materials must be above 0 and at most a million, got " + avgMaterials);
    }
    if (maxErrorPercent != null && !(maxErrorPercent >= 0 && Double.isFinite(maxErrorPercent))) {
      throw new BadInputException(
          "--max-error must be a percentage of 0 or more, got " + maxErrorPercent);
    }
    if (dense && (maxMaterials != null || avgMaterials != null || maxErrorPercent != null)) {
      throw new BadInputException(
          "--dense sets no limit, so it cannot be combined with --max-materials, --avg-materials or --max-error");
    }
    if (avgMaterials != null && maxErrorPercent != null) {
      throw new BadInputException(
          "--avg-materials and --max-error are two budgets for one choice. Give one of them");
    }
  }

  /** An average in the decimals that it was most likely written in. */
  public static BigDecimal average(double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException("--avg-materials must be a number, got " + value);
    }
    return BigDecimal.valueOf(value);
  }

  /** Whether the pixels share a budget, so that Salmon must divide it. */
  public boolean matrixWise() {
    return !dense && (maxMaterials == null || avgMaterials != null || maxErrorPercent != null);
  }

  /** The part of each front that is needed. */
  SizeRange sizes(Dictionary dictionary) {
    int max = maxMaterials == null ? dictionary.rank() : maxMaterials;
    return new SizeRange(matrixWise() ? 1 : max, max).within(dictionary);
  }
}
