package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.method.mesma.MesmaModels;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.option.Settings;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs MESMA with a job's options, and gives its fractions by class. */
public record MesmaSolver(MesmaModels mesma, Classes classes, boolean normalizesShade)
    implements Serializable {
  /** Takes spectra, one per row, and that of shade, which is usually zero. */
  public static MesmaSolver of(
      double[][] library, double[] shade, Classes classes, MesmaOptions options) {
    int[] sizes = options.sizes();
    Settings settings = options.settings();
    settings.refuseIf(
        sizes[sizes.length - 1] > Math.min(classes.size(), shade.length - 1),
        "level %d of %s needs %d classes and more bands than that, but there are %d classes and %d bands",
        sizes[sizes.length - 1] + 1,
        MesmaOptions.LEVELS,
        sizes[sizes.length - 1],
        classes.size(),
        shade.length);
    MesmaModels.Bounds bounds =
        new MesmaModels.Bounds(
            settings.get(MesmaOptions.MIN_FRACTION),
            settings.get(MesmaOptions.MAX_FRACTION),
            settings.get(MesmaOptions.MIN_SHADE),
            settings.get(MesmaOptions.MAX_SHADE),
            settings.get(MesmaOptions.MAX_RMSE),
            settings.get(MesmaOptions.FUSION));
    int[][] members =
        IntStream.range(0, classes.size()).mapToObj(classes::of).toArray(int[][]::new);
    return new MesmaSolver(
        MesmaModels.of(library, shade, members, sizes, bounds),
        classes,
        settings.get(MesmaOptions.NORMALIZE_SHADE));
  }

  /** The number of models that each pixel meets. */
  public double models() {
    return mesma.count();
  }

  /** The bands of the abundances: the classes, and shade unless it is normalized away. */
  public int rank() {
    return classes.size() + (normalizesShade ? 0 : 1);
  }

  /**
   * Solves a block. Pixels without a model are invalid in the result, whose layer holds each
   * class's spectrum, counted from 1.
   */
  public SolvedBlock solve(
      Lanes lanes, PixelBlock block, Blocks.Step<PixelBlock, BlockSample> sampler) {
    Correlations pixels = mesma.correlate(block);
    Abundances fractions = Abundances.zero(rank(), block.pixels());
    MesmaModels.@Nullable Winner[] models = mesma.choose(lanes, pixels);
    boolean[] modelled = new boolean[block.pixels()];
    double[] numbers = new double[block.pixels() * classes.size()];
    double[] energies = Spectra.norm(mesma.shade()) > 0 ? block.energies() : pixels.energies();
    double energy = 0;
    for (int p = 0; p < modelled.length; p++) {
      MesmaModels.Winner model = models[p];
      if (model != null) {
        modelled[p] = true;
        energy += energies[p];
        fractions.errors()[p] = model.error();
        store(model, p, fractions.values(), numbers);
      }
    }
    return new SolvedBlock(
        block.firstPixel(),
        modelled,
        fractions,
        energy,
        0,
        sampler.apply(block.only(modelled)),
        numbers,
        Totals.count(block.valid()) - Totals.count(modelled),
        new double[0]);
  }

  private void store(MesmaModels.Winner model, int pixel, double[] fractions, double[] numbers) {
    double sum = Spectra.total(model.fractions());
    for (int i = 0; i < model.spectra().length; i++) {
      int place = classes.members()[model.spectra()[i]];
      fractions[pixel * rank() + place] =
          model.fractions()[i] / (normalizesShade && sum != 0 ? sum : 1);
      numbers[pixel * classes.size() + place] = model.spectra()[i] + 1;
    }
    if (!normalizesShade) {
      fractions[pixel * rank() + classes.size()] = 1 - sum;
    }
  }
}
