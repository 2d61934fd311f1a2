package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.DetectTask;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.recipe.RowTraining;
import io.unmix.internal.recipe.RunTask;
import io.unmix.internal.recipe.TrainTask;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.RowPixels;
import java.util.List;

/** Finds, takes or chooses the materials and maps them, as {@code unmix run} does. */
public final class ArrayUnmixer {
  private RowOptions given = new RowOptions(Settings.NONE);
  private Wavelengths wavelengths = Wavelengths.NONE;

  /** Starts with the defaults of the command. */
  public ArrayUnmixer() {}

  /** Any option of the materials or of the abundances, by the name of its flag in camel case. */
  public ArrayUnmixer option(String name, Object value) {
    given =
        new RowOptions(
            given.settings().withNamed(RowOptions.among(RunTask.OPTIONS), name, value),
            given.spectra(),
            given.training());
    return this;
  }

  /** The wavelength of each band of the pixels, in nm or µm. Libraries are resampled to them. */
  public ArrayUnmixer wavelengths(double[] centres) {
    wavelengths = Wavelengths.of(centres);
    return this;
  }

  /** Known spectra, in place of finding them. */
  public ArrayUnmixer endmembers(SpectralLibrary spectra) {
    given = given.with(LibraryOptions.ENDMEMBERS, spectra.table());
    return this;
  }

  /** Known spectra that keep their names and values, while the other materials are found. */
  public ArrayUnmixer fixed(SpectralLibrary spectra) {
    given = given.with(LibraryOptions.FIXED, spectra.table());
    return this;
  }

  /** Candidate spectra, of which the pixels hold only some. */
  public ArrayUnmixer library(SpectralLibrary spectra) {
    given = given.with(LibraryOptions.LIBRARY, spectra.table());
    return this;
  }

  /** Spectra after which the endmembers that are found are named. */
  public ArrayUnmixer identify(SpectralLibrary spectra) {
    given = given.with(LibraryOptions.IDENTIFY, spectra.table());
    return this;
  }

  /**
   * Known fractions to learn the map from, as {@code unmix run --training} does. Runs of rows are
   * held out in turn, so give neighbours next to each other.
   *
   * @param spectra one per row, on the bands of the pixels
   * @param fractions for each of those, one for each class. They add up to 1
   */
  public ArrayUnmixer training(double[][] spectra, double[][] fractions, List<String> classes) {
    given = given.with(new RowTraining(List.copyOf(classes), spectra, fractions));
    return this;
  }

  /** Learns a model and maps the pixels, one per row. Those with fill or NaN are left out. */
  public Unmixing fit(double[][] pixels) {
    return new Unmixing(TrainTask.orRun(given.settings()), given, rows(pixels));
  }

  private RowPixels rows(double[][] pixels) {
    return RowPixels.of(Checks.rectangular(pixels, "pixels"), wavelengths, given.settings());
  }

  /**
   * By pixel, then target: the score that {@code unmix detect} gives; NaN for an invalid pixel. Of
   * the options, only nodata, the transform, the scale and the seed count.
   */
  public double[][] detect(SpectralLibrary targets, double[][] pixels) {
    RowOptions sought = given.with(LibraryOptions.TARGETS, targets.table());
    Fit fit =
        sought.fit(new DetectTask(sought.settings()), rows(pixels), new Stages(Progress.SILENT));
    return Unmixing.byPixel(Unmixing.collect(fit), block -> block.abundances().values());
  }
}
