package io.unmix.internal.stage.abundance;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.LocalBlocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.method.salmon.PriceRange;
import io.unmix.internal.method.sparse.FrontSolver;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Brackets the price that a budget will come to, by meeting that budget on each of several small
 * samples of a large image. The selection checks the bracket, so a wrong one costs only time.
 */
final class PriceEstimate {
  /** A smaller image has its whole fronts computed. */
  static final long LEAST_PIXELS = 1 << 18;

  /** The true price lies outside all of so many estimates once in 128 images. */
  private static final int SAMPLES = 8;

  /** The samples take one run in so many, within two limits. Larger ones narrow the bracket. */
  private static final int STRIDE = 128;

  private static final int LEAST_RUNS = 48;
  private static final int MOST_RUNS = 384;

  private static final int PIXELS_PER_RUN = 128;
  private static final double MARGIN = 1.05;

  private PriceEstimate() {}

  /** Nothing if the image is small or the samples are too few. */
  static Optional<PriceRange> of(Pixels pixels, TunedSolver solver) {
    if (pixels.count() < LEAST_PIXELS
        || solver.settings().get(AbundanceOptions.SPATIAL)
        || solver.projector().weighting().weighs()) {
      return Optional.empty();
    }
    long wanted = Math.max(LEAST_RUNS, Math.min(MOST_RUNS, pixels.runs() / STRIDE));
    List<FittedBlock> runs =
        pixels
            .every((int) (pixels.runs() / wanted) | 1)
            .aggregate(blocks -> fit(blocks, solver), Streams::append);
    return runs.size() < SAMPLES
        ? Optional.empty()
        : IntStream.range(0, SAMPLES)
            .mapToObj(
                sample ->
                    IntStream.range(0, runs.size())
                        .filter(run -> run % SAMPLES == sample)
                        .mapToObj(runs::get)
                        .toList())
            .map(sample -> price(sample, solver))
            .reduce(PriceRange::with)
            .map(range -> range.widened(MARGIN));
  }

  private static List<FittedBlock> fit(Iterator<PixelBlock> blocks, TunedSolver solver) {
    FrontSolver search = solver.fronts();
    List<FittedBlock> fitted = new ArrayList<>();
    blocks.forEachRemaining(
        block -> {
          double[][] some =
              IntStream.range(0, block.pixels())
                  .filter(
                      p ->
                          p % Math.max(1, block.pixels() / PIXELS_PER_RUN) == 0 && block.valid()[p])
                  .mapToObj(block::spectrum)
                  .toArray(double[][]::new);
          if (some.length > 0) {
            CorrelatedBlock few =
                solver.correlate(PixelBlock.of(block.firstPixel(), some), BlockSample.NONE);
            fitted.add(FittedBlock.whole(few, search.solve(solver.posed(few))));
          }
        });
    return fitted;
  }

  private static PriceRange price(List<FittedBlock> sample, TunedSolver solver) {
    FittedBlock.Sums sums =
        sample.stream()
            .map(FittedBlock::sums)
            .reduce(FittedBlock.Sums.ZERO, FittedBlock.Sums::plus);
    try {
      return FrontSelection.select(LocalBlocks.of(List.of(sample)), sums, solver.settings())
          .orElseThrow()
          .prices();
    } catch (BadInputException unreachable) {
      // The limit on the error is below this sample's least.
      return PriceRange.at(0, 0);
    }
  }
}
