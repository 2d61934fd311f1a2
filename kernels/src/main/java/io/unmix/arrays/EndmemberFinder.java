package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.Ingredients;
import io.unmix.internal.recipe.RowFit;
import io.unmix.internal.recipe.Tabulated;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the spectra of the materials among pixels, as {@code unmix extract} does. */
public final class EndmemberFinder {
  private Settings settings = Settings.NONE;
  private Progress progress = Progress.SILENT;

  /** Starts with refined FGNSR and an estimated rank. */
  public EndmemberFinder() {}

  /** The number of materials. */
  public EndmemberFinder rank(int value) {
    settings = settings.with(ExtractionOptions.RANK, value);
    return this;
  }

  /** One of fgnsr, spa, sspa, vca, svca, alls, snpa, xray, h2nmf, brassens and archetypal. */
  public EndmemberFinder extractor(String value) {
    settings = settings.withText(ExtractionOptions.EXTRACTOR, value);
    return this;
  }

  /** Whether to choose among the "pixels" or the "centroids" of a preselection. */
  public EndmemberFinder candidates(String value) {
    settings = settings.withText(ExtractionOptions.CANDIDATES, value);
    return this;
  }

  /** The size of the preselection. */
  public EndmemberFinder clusters(int value) {
    settings = settings.with(ExtractionOptions.CLUSTERS, value);
    return this;
  }

  /** Whether to improve on the extractor as published. */
  public EndmemberFinder refine(boolean value) {
    settings = settings.with(ExtractionOptions.REFINE, value);
    return this;
  }

  /** FGNSR's steps. */
  public EndmemberFinder fgnsrIterations(int value) {
    settings = settings.with(ExtractionOptions.FGNSR_ITERATIONS, value);
    return this;
  }

  /** Whether FGNSR reads its solution by "spa" or by its "diagonal". */
  public EndmemberFinder postprocess(String value) {
    settings = settings.withText(ExtractionOptions.POSTPROCESS, value);
    return this;
  }

  /** The residual in percent that FGNSR steers to, or that Brassens tolerates in a pixel. */
  public EndmemberFinder noiseLevel(double value) {
    settings = settings.with(ExtractionOptions.NOISE_LEVEL, value);
    return this;
  }

  /** The pixels that make one endmember in sspa, svca and alls. */
  public EndmemberFinder smoothing(int value) {
    settings = settings.with(ExtractionOptions.SMOOTHING, value);
    return this;
  }

  /** Whether sspa and svca take their "median" or their "mean". */
  public EndmemberFinder aggregation(String value) {
    settings = settings.withText(ExtractionOptions.AGGREGATION, value);
    return this;
  }

  /** The random runs of vca, svca or alls, of which the one with the least error is kept. */
  public EndmemberFinder trials(int value) {
    settings = settings.with(ExtractionOptions.TRIALS, value);
    return this;
  }

  /** The most materials that Brassens assumes in a pixel. */
  public EndmemberFinder pixelMaterials(int value) {
    settings = settings.with(ExtractionOptions.PIXEL_MATERIALS, value);
    return this;
  }

  /** Seeds every random choice. */
  public EndmemberFinder seed(long value) {
    settings = settings.with(CommonOptions.SEED, value);
    return this;
  }

  /** Any option of finding endmembers, by the name of its flag in camel case. */
  public EndmemberFinder option(String name, Object value) {
    settings =
        settings.withNamed(
            Ingredients.ofRows(
                ExtractionOptions.GROUP, CommonOptions.GROUP, TransformOptions.GROUP),
            name,
            value);
    return this;
  }

  /** Receives what was estimated or assumed, in words. */
  public EndmemberFinder notices(Consumer<String> value) {
    progress = notice -> value.accept(notice.text());
    return this;
  }

  /**
   * The rows of a library that the pixels hold, the most abundant first, as {@code --library} does.
   */
  public int[] choose(double[][] library, double[][] pixels) {
    Checks.finite(library, "library", Checks.rectangular(pixels, "pixels")[0].length);
    return fit(
            new Ingredients(settings)
                .with(LibraryOptions.LIBRARY, new Tabulated("the library", library, List.of())),
            pixels)
        .reports()
        .find(StageReports.LIBRARY)
        .orElseThrow()
        .best();
  }

  /** The endmembers, the most abundant first. Pixels with fill or NaN are left out. */
  public double[][] find(double[][] pixels) {
    Model model = fit(new Ingredients(settings), Checks.rectangular(pixels, "pixels")).model();
    return model.spectraOn(IntStream.range(0, pixels[0].length).toArray());
  }

  private Fit fit(Ingredients given, double[][] pixels) {
    RowPixels rows = RowPixels.of(pixels, Wavelengths.NONE, settings);
    return RowFit.of(given.recipe(Task.EXTRACT), rows, new Stages(progress)).fit();
  }
}
