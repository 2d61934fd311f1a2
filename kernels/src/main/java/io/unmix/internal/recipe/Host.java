package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.nmf.AbundanceStore;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.CorrelatedBlock;
import io.unmix.internal.stage.abundance.Projector;
import io.unmix.internal.stage.known.KnownFractions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Stages;
import java.util.Optional;
import java.util.function.Supplier;

/** Where a recipe runs. A front end adds what only it has: files, neighbours and a report. */
public interface Host {
  /** What hears of the stages and keeps the notices. */
  Stages stages();

  /** Runs a search, unless an earlier run or a batch has its outcome. */
  default FoundEndmembers remembering(Supplier<FoundEndmembers> search) {
    return search.get();
  }

  /** Pixels whose true fractions are known, if the user has named any. */
  default Optional<KnownFractions> calibration() {
    return Optional.empty();
  }

  /** Where a factorization keeps its abundances. */
  default AbundanceStore store() {
    return AbundanceStore.inMemory();
  }

  /** What the solved blocks of some pixels keep of their bands. */
  default Blocks.Step<PixelBlock, BlockSample> sampler(Pixels pixels) {
    return BlockSample.of(pixels, block -> new double[0]);
  }

  /** The pixels as their neighbours steady them. */
  default Blocks<CorrelatedBlock> steadied(
      Survey survey, double[][] endmembers, Projector projector) {
    stages()
        .notice(
            Notice.note(
                "no-neighbours",
                "These pixels have no neighbours, so the model's spatial average is left out."));
    return projector.correlate(survey.pixels(), sampler(survey.pixels()));
  }
}
