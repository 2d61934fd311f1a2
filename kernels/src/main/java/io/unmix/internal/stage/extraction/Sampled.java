package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.h2nmf.Preselection;
import io.unmix.internal.method.h2nmf.Router;
import io.unmix.internal.method.rank.RankEstimate;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.ScreenedPixels;
import io.unmix.internal.stage.transform.Slopes;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.stage.transform.TransformedPixels;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An image and a sample of it, as every search for endmembers starts from them.
 *
 * @param pixels screened for defects, unless the user has said otherwise, and then transformed
 * @param measured both before the transform, if there is one
 */
public record Sampled(Pixels pixels, Sample sample, @Nullable Sampled measured) {
  /** Draws the sample, learns the defects from it, and applies the transform. */
  public static Sampled of(Pixels image, Settings settings, Stages stages) {
    Sample raw =
        stages.run(
            "sample",
            "Sampling pixels",
            () -> Sample.draw(image, settings.get(CommonOptions.SEED)));
    Sampled sampled = new Sampled(image, raw, null);
    if (!settings.get(ExtractionOptions.NO_SCREEN) && raw.rows().length > 0) {
      ScreenedPixels screened =
          stages.run(
              "screen",
              "Screening for defects",
              () -> new ScreenedPixels(image, raw, maySaturate(settings)));
      sampled = new Sampled(screened, screened.sample(), null);
    }
    if (settings.changes(TransformOptions.TRANSFORM)) {
      sampled = sampled.transformed(settings);
    }
    if (sampled.sample.rows().length == 0) {
      throw image.refuse(
          "no valid pixel is sound and differs from zero, so there are no materials to find");
    }
    return sampled;
  }

  /** In transmitted light, a pixel at the ceiling is clear glass. */
  public static boolean maySaturate(Settings settings) {
    return !TransformOptions.chosen(settings, TransformOptions.Name.ABSORBANCE);
  }

  private Sampled transformed(Settings settings) {
    TransformedPixels seen =
        TransformedPixels.of(
            pixels,
            settings,
            pixels instanceof ScreenedPixels screened ? screened.silenced() : new int[0]);
    double[][] rows = Spectra.filter(seen.apply(sample.rows()), row -> Spectra.norm(row) > 0);
    return new Sampled(seen, new Sample(rows, sample.population()), this);
  }

  /** Runs the stage that estimates the number of materials. */
  public RankEstimate estimateRank(Stages stages) {
    return stages.run(
        "rank",
        "Estimating the number of materials",
        () ->
            measured != null && pixels instanceof TransformedPixels seen && seen.removesContinuum()
                ? RankEstimate.ofVariation(
                    Slopes.levelled(
                        Spectra.columns(measured.sample.rows(), seen.places()),
                        seen.transformedBands()))
                : RankEstimate.of(sample));
  }

  /** Runs the stage that clusters the image; a cluster stands for its mean or a typical pixel. */
  public Centroids preselect(int rank, int clusters, boolean means, Stages stages) {
    return clustering(
        rank,
        clusters,
        stages,
        router -> means ? Preselection.means(pixels, router) : Preselection.pixels(pixels, router));
  }

  /** Runs that stage with any use of the tree. */
  <T> T clustering(int rank, int clusters, Stages stages, Function<Router, T> use) {
    return stages.run(
        "preselection",
        "Clustering pixels (H2NMF)",
        () -> use.apply(Router.grow(sample.rows(), rank, clusters)));
  }

  boolean metDefects() {
    return (measured == null ? pixels : measured.pixels) instanceof ScreenedPixels screened
        && screened.metDefects();
  }

  /** Tells of the defects that the passes so far have met; null without a screen. */
  public ScreenedPixels.@Nullable Findings report(Settings settings, Stages stages) {
    return (measured == null ? pixels : measured.pixels) instanceof ScreenedPixels screened
        ? screened.report(settings, ExtractionOptions.NO_SCREEN, stages)
        : null;
  }
}
