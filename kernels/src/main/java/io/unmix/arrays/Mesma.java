package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ArraySpectra;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.MesmaTask;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.RowPixels;
import java.util.Arrays;
import java.util.List;

/** Multiple endmember spectral mixture analysis of reflectance, as {@code unmix mesma} does it. */
public final class Mesma {
  private Settings settings = Settings.NONE;

  /** Starts with levels 2 and 3, and the bounds of VIPER Tools. */
  public Mesma() {}

  /**
   * The result, by pixel. A pixel that is invalid or has no model holds NaN, and no spectra.
   *
   * @param classes in alphabetical order
   * @param fractions by class, and then of shade unless it is normalized away
   * @param spectra by class, the library's row that the model holds, or -1
   */
  public record Result(
      List<String> classes, double[][] fractions, int[][] spectra, double[] rmse) {}

  /** Any option of the models, by the name of its flag in camel case. */
  public Mesma option(String name, Object value) {
    settings = settings.withNamed(RowOptions.among(MesmaTask.OPTIONS), name, value);
    return this;
  }

  /** Solves all pixels, given the class of each of the library's rows. */
  public Result solve(double[][] library, List<String> classes, double[][] pixels) {
    int bands = Checks.rectangular(pixels, "pixels")[0].length;
    Checks.finite(library, "library", bands);
    RowOptions given =
        new RowOptions(settings)
            .with(LibraryOptions.LIBRARY, new ArraySpectra("the library", library, classes));
    RowPixels rows = RowPixels.of(pixels, Wavelengths.NONE, settings);
    Fit fit = given.fit(new MesmaTask(given.settings()), rows, new Stages(Progress.SILENT));
    List<SolvedBlock> blocks = Unmixing.collect(fit);
    return new Result(
        fit.model().endmembers().classes().names(),
        Unmixing.byPixel(blocks, block -> block.abundances().values()),
        Arrays.stream(Unmixing.byPixel(blocks, SolvedBlock::layer))
            .map(numbers -> Arrays.stream(numbers).mapToInt(number -> (int) number - 1).toArray())
            .toArray(int[][]::new),
        Arrays.stream(Unmixing.byPixel(blocks, block -> block.abundances().errors()))
            .mapToDouble(error -> Math.sqrt(error[0] / bands))
            .toArray());
  }
}
