package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ArraySpectra;
import io.unmix.internal.recipe.ExtractTask;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.RowPixels;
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
    return set(settings.with(ExtractionOptions.RANK, value));
  }

  /** One of fgnsr, spa, sspa, vca, svca, alls, snpa, xray, h2nmf, brassens and archetypal. */
  public EndmemberFinder extractor(String value) {
    return set(settings.withText(ExtractionOptions.EXTRACTOR, value));
  }

  /** Whether to choose among the "pixels" or the "centroids" of a preselection. */
  public EndmemberFinder candidates(String value) {
    return set(settings.withText(ExtractionOptions.CANDIDATES, value));
  }

  /** The size of the preselection. */
  public EndmemberFinder clusters(int value) {
    return set(settings.with(ExtractionOptions.CLUSTERS, value));
  }

  /** Whether to improve on the extractor as published. */
  public EndmemberFinder refine(boolean value) {
    return set(settings.with(ExtractionOptions.REFINE, value));
  }

  /** FGNSR's steps. */
  public EndmemberFinder fgnsrIterations(int value) {
    return set(settings.with(ExtractionOptions.FGNSR_ITERATIONS, value));
  }

  /** Whether FGNSR reads its solution by "spa" or by its "diagonal". */
  public EndmemberFinder postprocess(String value) {
    return set(settings.withText(ExtractionOptions.POSTPROCESS, value));
  }

  /** The residual in percent that FGNSR steers to, or that Brassens tolerates in a pixel. */
  public EndmemberFinder noiseLevel(double value) {
    return set(settings.with(ExtractionOptions.NOISE_LEVEL, value));
  }

  /** The pixels that make one endmember in sspa, svca and alls. */
  public EndmemberFinder smoothing(int value) {
    return set(settings.with(ExtractionOptions.SMOOTHING, value));
  }

  /** Whether sspa and svca take their "median" or their "mean". */
  public EndmemberFinder aggregation(String value) {
    return set(settings.withText(ExtractionOptions.AGGREGATION, value));
  }

  /** The random runs of vca, svca or alls, of which the one with the least error is kept. */
  public EndmemberFinder trials(int value) {
    return set(settings.with(ExtractionOptions.TRIALS, value));
  }

  /** The most materials that Brassens assumes in a pixel. */
  public EndmemberFinder pixelMaterials(int value) {
    return set(settings.with(ExtractionOptions.PIXEL_MATERIALS, value));
  }

  /** Seeds every random choice. */
  public EndmemberFinder seed(long value) {
    return set(settings.with(CommonOptions.SEED, value));
  }

  /** Any option of finding endmembers, by the name of its flag in camel case. */
  public EndmemberFinder option(String name, Object value) {
    return set(settings.withNamed(RowOptions.among(ExtractTask.OPTIONS), name, value));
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
            new RowOptions(settings)
                .with(LibraryOptions.LIBRARY, new ArraySpectra("the library", library, List.of())),
            pixels)
        .reports()
        .find(StageReports.LIBRARY)
        .orElseThrow()
        .best();
  }

  /** The endmembers, the most abundant first. Pixels with fill or NaN are left out. */
  public double[][] find(double[][] pixels) {
    Model model = fit(new RowOptions(settings), Checks.rectangular(pixels, "pixels")).model();
    return model.spectraOn(IntStream.range(0, pixels[0].length).toArray());
  }

  private Fit fit(RowOptions given, double[][] pixels) {
    RowPixels rows = RowPixels.of(pixels, Wavelengths.NONE, settings);
    return given.fit(new ExtractTask(given.settings()), rows, new Stages(progress));
  }

  private EndmemberFinder set(Settings changed) {
    settings = changed;
    return this;
  }
}
