package io.unmix.internal.job;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.recipe.TaskInput;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.AveragedScene;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.CorrelatedBlock;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.text.Words;

/** The previews and the neighbours of a scene's pixels. */
record ScenePicture(Scene scene, Stages stages) implements TaskInput.Picture {
  @Override
  public Blocks.Step<PixelBlock, double[]> colours(BandSet bands) {
    return PreviewPlan.of(scene.withBands(bands.used()))::colours;
  }

  @Override
  public Blocks<CorrelatedBlock> steadied(
      Survey survey,
      double[][] endmembers,
      Transform transform,
      Blocks.Step<PixelBlock, BlockSample> sampler) {
    AveragedScene steadied =
        stages.run(
            "noise",
            "Measuring the noise",
            () ->
                AveragedScene.of(survey.pixels(), survey.probe(), endmembers, transform, sampler));
    stages.note(
        "spatial",
        "Neighbours that differ by no more than the noise of "
            + Words.rounded(steadied.average().noise(), 2)
            + " steady each pixel. Optimality refers to the steadied pixels; the error and the residual describe the original ones.");
    return steadied.blocks();
  }
}
