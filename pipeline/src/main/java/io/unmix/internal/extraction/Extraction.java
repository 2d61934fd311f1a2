package io.unmix.internal.extraction;

import io.unmix.internal.clustering.Centroids;
import io.unmix.internal.clustering.Router;
import io.unmix.internal.endmembers.Fgnsr;
import io.unmix.internal.endmembers.OutlierScreen;
import io.unmix.internal.endmembers.Refinement;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.survey.Sample;
import java.util.Arrays;

/**
 * The endmembers found in a scene.
 *
 * @param clusters the clusters that they were chosen from
 * @param outlierPixels the pixels that were not allowed to become a material
 */
public record Extraction(
    Endmembers endmembers, long validPixels, int clusters, long outlierPixels) {
  /**
   * Samples the scene, grows the tree, routes every pixel through it and chooses the endmembers.
   */
  public static Extraction run(Passes passes, Scene scene, ExtractionOptions options) {
    int rank = options.rank();
    requireAtLeast(scene, rank, scene.bands().length, "band(s) in use");
    Sample sample =
        passes.stage("sample", "Sampling pixels", () -> Sample.draw(passes, scene, options.seed()));
    requireAtLeast(scene, rank, sample.litPixels(), "valid nonzero pixel(s)");
    Centroids all =
        passes.stage(
            "preselection",
            "Clustering pixels (H2NMF)",
            () -> {
              Router router = Router.grow(sample.rows(), rank, options.clustersFor(rank));
              return options.refine()
                  ? Preselection.means(passes, scene, router)
                  : Preselection.pixels(passes, scene, router);
            });
    Centroids centroids = options.refine() ? OutlierScreen.apply(all, rank) : all;
    requireAtLeast(
        scene, rank, Subspace.of(centroids.weighted(), rank).dimension(), "independent spectra");
    double[][] spectra =
        passes.stage(
            "extraction",
            "Choosing " + rank + " endmembers (FGNSR)",
            () -> choose(centroids, options));
    return new Extraction(
        Endmembers.of(Endmembers.defaultNames(rank), byPrevalence(spectra, centroids)),
        sample.validPixels(),
        centroids.size(),
        Arrays.stream(all.counts()).sum() - Arrays.stream(centroids.counts()).sum());
  }

  private static void requireAtLeast(Scene scene, int rank, long available, String what) {
    if (available < rank) {
      throw scene
          .info()
          .file()
          .refuse(
              "--rank "
                  + rank
                  + " is more than the data supports: it has only "
                  + available
                  + " "
                  + what
                  + (available > 0 ? ". Use --rank " + available + " or less" : ""));
    }
  }

  private static double[][] choose(Centroids centroids, ExtractionOptions options) {
    int[] chosen =
        Fgnsr.select(centroids.weighted(), options.rank(), options.fgnsr(), options.seed());
    return options.refine()
        ? Refinement.refine(centroids, chosen)
        : Spectra.select(centroids.spectra(), chosen);
  }

  /** The most abundant material first, so that names mean the same from one run to the next. */
  private static double[][] byPrevalence(double[][] spectra, Centroids centroids) {
    Dictionary dictionary = Dictionary.of(spectra);
    Abundances abundances = ActiveSet.solve(dictionary, dictionary.correlate(centroids.spectra()));
    double[] totals = new double[spectra.length];
    for (int i = 0; i < centroids.size(); i++) {
      Spectra.addScaled(totals, (double) centroids.counts()[i], abundances.pixel(i));
    }
    return Spectra.select(spectra, Spectra.largest(totals, totals.length));
  }
}
