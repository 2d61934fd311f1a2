package io.unmix.internal.stage.abundance;

import io.unmix.internal.method.salmon.FrontBlock;
import io.unmix.internal.method.salmon.PriceRange;
import io.unmix.internal.method.salmon.Selection;
import io.unmix.internal.method.sparse.Fronts;
import io.unmix.internal.method.sparse.Supports;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a selection needs of the fronts of a block.
 *
 * @param open the fronts of the pixels that are not settled
 * @param settled null if there are none
 */
record FittedBlock(long firstPixel, Fronts open, @Nullable Settled settled, Sums sums)
    implements Serializable {
  /**
   * The rest of a block, so that the final pass need not read it again.
   *
   * @param others the places of the open pixels
   */
  record Settled(Supports chosen, int[] others, ThinnedBlock pixels) implements Serializable {}

  /**
   * Sums over all pixels, and the others over the settled ones.
   *
   * @param open the values in the open pixels' fronts
   * @param least the errors at the ends of their fronts
   * @param uncapped the same for those under any cap of the range
   * @param capped the number of the others
   */
  record Sums(
      Totals totals,
      long open,
      long nonzeros,
      double error,
      double least,
      double uncapped,
      long capped)
      implements Serializable {
    static final Sums ZERO = new Sums(Totals.ZERO, 0, 0, 0, 0, 0, 0);

    Sums plus(Sums other) {
      return new Sums(
          totals.plus(other.totals),
          open + other.open,
          nonzeros + other.nonzeros,
          error + other.error,
          least + other.least,
          uncapped + other.uncapped,
          capped + other.capped);
    }
  }

  /** Leaves every pixel open. */
  static FittedBlock whole(CorrelatedBlock block, Fronts fronts) {
    long values = (fronts.depth() + 1L) * block.correlations().pixels();
    return new FittedBlock(
        block.firstPixel(), fronts, null, new Sums(totals(block, fronts), values, 0, 0, 0, 0, 0));
  }

  /**
   * Settles the pixels that take one point at all prices of a range.
   *
   * @param thin whether the final pass can do without their products with other atoms
   */
  static FittedBlock within(PriceRange prices, CorrelatedBlock block, Fronts fronts, boolean thin) {
    double[][] errors = fronts.errors();
    double[] floors = errors[fronts.depth()];
    FrontBlock choices = new FrontBlock(0, errors, prices.lowCap());
    int[] sizes = new int[floors.length];
    int[] places = new int[floors.length];
    int open = 0;
    long nonzeros = 0;
    long capped = 0;
    double error = 0;
    double least = 0;
    double uncapped = 0;
    for (int p = 0; p < floors.length; p++) {
      boolean under = floors[p] <= prices.lowCap();
      sizes[p] = choices.cheapest(p, prices.least(floors[p]));
      if ((!under && floors[p] < prices.highCap())
          || sizes[p] != choices.cheapest(p, prices.most(floors[p]))) {
        places[open++] = p;
        continue;
      }
      nonzeros += sizes[p];
      error += errors[sizes[p]][p];
      least += floors[p];
      uncapped += under ? floors[p] : 0;
      capped += under ? 0 : 1;
    }
    int[] unsettled = Arrays.copyOf(places, open);
    Supports chosen = fronts.supports(p -> sizes[p]);
    int[] complete = thin ? unsettled : IntStream.range(0, sizes.length).toArray();
    ThinnedBlock pixels =
        ThinnedBlock.of(block, chosen.completing(complete, block.correlations().products().length));
    return new FittedBlock(
        block.firstPixel(),
        fronts.at(unsettled),
        new Settled(chosen, unsettled, pixels),
        new Sums(
            totals(block, fronts),
            (long) open * errors.length,
            nonzeros,
            error,
            least,
            uncapped,
            capped));
  }

  private static Totals totals(CorrelatedBlock block, Fronts fronts) {
    return Totals.of(
        Totals.count(block.correlations().valid()),
        block.energy(),
        Misfit.of(fronts.errors()[fronts.depth()]));
  }

  /**
   * The open fronts. They are numbered as if they were the block's first, which keeps their order.
   */
  FrontBlock errors(double errorCap) {
    return new FrontBlock(firstPixel, open.errors(), errorCap);
  }

  /** This block with only what a selection looks at. */
  FittedBlock bare() {
    return new FittedBlock(firstPixel, open, null, sums);
  }

  /** Every pixel's support. */
  Supports supports(Selection selection, double errorCap) {
    int[] sizes = selection.sizes(errors(errorCap));
    Supports selected = open.supports(p -> sizes[p]);
    return settled == null ? selected : settled.chosen.replacing(settled.others, selected);
  }
}
