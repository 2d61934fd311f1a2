package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.PixelBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The loop that SPA, SNPA and XRAY share. They differ in the set that they measure from. */
final class Farthest {
  /** A squared residual below this share of the longest pixel's is rounding error. */
  private static final double EXHAUSTED = 1e-13;

  private Farthest() {}

  /**
   * Adds an endmember for the pixel that lies farthest from those so far, until there are {@code
   * rank} or no pixel is left.
   *
   * @param distances gives, for some endmembers, the squared distances of a block's pixels
   * @param choice makes the next endmember of those so far and the farthest pixel
   */
  static List<Pick> repeat(
      Blocks<PixelBlock> blocks,
      int rank,
      Function<double[][], Blocks.Step<PixelBlock, double[]>> distances,
      BiFunction<double[][], Pick, Pick> choice) {
    List<Pick> found = new ArrayList<>();
    double floor = 0;
    while (found.size() < rank) {
      double[][] spectra = Pick.spectra(found);
      Leaders.Leader farthest = Leaders.best(blocks, distances.apply(spectra)).orElse(null);
      if (farthest == null || farthest.score() <= floor) {
        break;
      }
      floor = Math.max(floor, EXHAUSTED * farthest.score());
      found.add(choice.apply(spectra, Pick.of(farthest)));
    }
    return found;
  }
}
