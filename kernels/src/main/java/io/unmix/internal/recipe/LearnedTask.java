package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.alignment.Coverage;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Learned;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.LearnedSolver;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Maps pixels with a model that was learned from known fractions. */
public final class LearnedTask extends Task {
  private final Model model;

  LearnedTask(Model model, Settings settings, MaterialSource source) {
    super(model.kind().options(), settings, source);
    this.model = model;
  }

  @Override
  public List<Layer> layers() {
    return RunTask.layers(settings);
  }

  @Override
  public KnownSpectra align(
      Map<Option<?>, GivenSpectra> spectra, BandSet bands, Consumer<Notice> notices) {
    return super.align(spectra, on(model, bands, settings).bands(), notices);
  }

  /**
   * A learned model for pixels that have all of its bands, in any order and perhaps among others.
   * Unlike spectra, a regression cannot be resampled or do without a band, so it refuses the rest.
   */
  public static Model on(Model model, BandSet bands, Settings options) {
    Coverage moved = Coverage.of(model.endmembers(), model.bands(), bands, notice -> {});
    if (!moved.whole()) {
      throw moved.mismatch(
          "A learned model needs values in the very bands that it was trained on. Train on this image, or on just the bands that both have");
    }
    Learned learned = model.learned().orElseThrow();
    double[][] axes = learned.regression().embedding().axes();
    return new Model(
            model.endmembers().with(moved.spectra()),
            bands.using(moved.bands()),
            model.kind(),
            options)
        .with(learned.on(Coverage.of(axes, model.bands(), bands, notice -> {}).spectra()));
  }

  @Override
  public Fit fit(TaskInput input) {
    Pixels pixels = input.survey().pixels();
    Model own = on(model, pixels.bandSet(), settings);
    Learned learned = own.learned().orElseThrow();
    LearnedSolver solver = learned.solver(own);
    Blocks.Step<PixelBlock, BlockSample> sampler = input.sampler(pixels);
    Endmembers mapped = own.endmembers().mapped();
    return new Fit(
        own,
        pixels,
        StageReports.NONE.with(
            StageReports.TRAINING,
            new StageReports.Training(learned.plots(), learned.choice().toString())),
        new Fit.Mapping(
            mapped,
            "Mapping and writing fractions",
            settings,
            pixels
                .blocks()
                .mapPartitions(blocks -> Streams.map(blocks, solver.forOneThread(sampler))),
            tally -> true,
            tally ->
                Diagnostics.of("learned", false, 0, null, input.stages().notices())
                    .with(learned.accuracy(mapped.names())),
            tally -> StageReports.NONE));
  }
}
