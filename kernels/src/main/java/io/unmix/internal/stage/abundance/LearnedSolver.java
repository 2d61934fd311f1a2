package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.learning.Predictor;
import io.unmix.internal.method.learning.Regression;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.Settings;
import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Maps pixels with a learned regression.
 *
 * @param classes one spectrum for each. They only measure the error of the fractions' mixture
 * @param cover gives the fractions that the regression corrects, if it corrects any
 */
public record LearnedSolver(
    Regression regression, Dictionary classes, @Nullable TunedSolver cover, boolean uncertainty)
    implements Serializable {
  /** The solver of ground cover for a library, whose spectra are summed in some classes. */
  public static TunedSolver cover(double[][] spectra, Classes classes, BandSet bands) {
    Settings settings =
        new AbundanceOptions(Settings.NONE.with(AbundanceOptions.COVER, true)).settings();
    return Price.NONE.solverFor(
        Projector.of(spectra, bands, Weighting.NONE, settings), classes, settings);
  }

  /** A solver of blocks for one thread. */
  public Function<PixelBlock, SolvedBlock> forOneThread(
      Blocks.Step<PixelBlock, BlockSample> sampler) {
    Predictor predictor = new Predictor(regression, Vectorization.chosen().lanes());
    Function<PixelBlock, SolvedBlock> first = cover == null ? null : cover.forSinglePixels();
    return block -> {
      Abundances fractions =
          first == null
              ? Abundances.zero(classes.rank(), block.pixels())
              : first.apply(block).abundances();
      double[] unlikeness = predictor.predict(block, fractions.values());
      Correlations products = classes.correlate(block);
      CorrelatedBlock measured =
          new CorrelatedBlock(block.firstPixel(), products, products, sampler.apply(block));
      measured.restoreErrors(classes, fractions);
      return measured
          .solved(fractions, 0)
          .with(uncertainty ? regression.deviations(fractions.values()) : new double[0])
          .withUnlikeness(unlikeness);
    };
  }
}
