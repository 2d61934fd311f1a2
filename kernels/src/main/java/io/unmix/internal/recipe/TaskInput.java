package io.unmix.internal.recipe;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.nmf.AbundanceStore;
import io.unmix.internal.model.Model;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.CorrelatedBlock;
import io.unmix.internal.stage.known.KnownFractions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import java.util.Optional;

/**
 * All that a task gets for one image.
 *
 * @param survey the pixels, on those of the known spectra's bands that are valid
 * @param found the outcome of the task's search, if the front end has it already
 * @param learned the model that a {@link TrainTask} has learned for these pixels
 * @param fractions pixels whose true fractions are known, if the user has named any
 * @param picture nothing for pixels that are mere rows
 * @param store where a factorization keeps its abundances
 * @param stages announces and times the stages, and keeps the notices
 */
public record TaskInput(
    Survey survey,
    KnownSpectra known,
    Optional<FoundEndmembers> found,
    Optional<Model> learned,
    Optional<KnownFractions> fractions,
    Optional<Picture> picture,
    AbundanceStore store,
    Stages stages) {

  /** What needs the pixels' lines and samples, which only an image's file gives. */
  public interface Picture {
    /** Takes the report's preview colours from a block on these bands. */
    Blocks.Step<PixelBlock, double[]> colours(BandSet bands);

    /** Averages each pixel with its similar neighbours, and correlates it with the endmembers. */
    Blocks<CorrelatedBlock> steadied(
        Survey survey,
        double[][] endmembers,
        Transform transform,
        Blocks.Step<PixelBlock, BlockSample> sampler);
  }

  /** For pixels without a file, a checkpoint or neighbours. */
  TaskInput(Survey survey, KnownSpectra known, Stages stages) {
    this(survey, known, Optional.empty(), stages);
  }

  TaskInput(Survey survey, KnownSpectra known, Optional<Model> learned, Stages stages) {
    this(
        survey,
        known,
        Optional.empty(),
        learned,
        Optional.empty(),
        Optional.empty(),
        AbundanceStore.inMemory(),
        stages);
  }

  /** This input for another task, which knows other spectra. */
  TaskInput with(KnownSpectra others) {
    return new TaskInput(survey, others, found, learned, fractions, picture, store, stages);
  }

  /** Takes from each block what the report and the verdict need of its bands. */
  Blocks.Step<PixelBlock, BlockSample> sampler(Pixels pixels) {
    return BlockSample.of(
        pixels, picture.map(own -> own.colours(pixels.bandSet())).orElse(block -> new double[0]));
  }
}
