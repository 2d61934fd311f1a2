package io.unmix.internal.extraction;

import io.unmix.internal.clustering.Centroids;
import io.unmix.internal.clustering.Router;
import io.unmix.internal.endmembers.OutlierScreen;
import io.unmix.internal.endmembers.Refinement;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.passes.ArrayPixels;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Sample;
import io.unmix.internal.passes.Stages;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the endmembers of an image: their number if need be, the candidates, and the choice. */
public final class Extraction {
  private final Pixels pixels;
  private final ExtractionOptions options;
  private final Stages stages;

  /** Whether fewer materials than the rank will do. */
  private final boolean atMost;

  private @Nullable Sample sample;
  private @Nullable RankEstimate estimate;

  private Extraction(Pixels pixels, ExtractionOptions options, boolean atMost, Stages stages) {
    this.atMost = atMost || options.rank() == null;
    this.pixels = pixels;
    this.options = options;
    this.stages = stages;
  }

  /** Runs the stages. A rank that the data cannot support is refused, unless it is only a limit. */
  public static Extracted run(
      Pixels pixels, ExtractionOptions options, boolean atMost, Stages stages) {
    return new Extraction(pixels, options, atMost, stages).run();
  }

  private Extracted run() {
    sample = stages.run("sample", "Sampling pixels", () -> Sample.draw(pixels, options.seed()));
    if (sample.rows().length == 0) {
      throw pixels.refuse("no valid pixel differs from zero, so there are no materials to find");
    }
    int rank = rank();
    if (options.extractor() != Extractor.BRASSENS) {
      rank =
          within(
              rank,
              pixels.bands(),
              "band(s) in use; --extractor brassens can find more materials than bands");
    }
    int supported = within(rank, sample().rows().length, "valid nonzero pixel(s)");
    if (options.candidates() == ExtractionOptions.Candidates.CENTROIDS) {
      return amongCentroids(supported);
    }
    double[][] spectra = choosing(() -> extract(pixels, sample(), supported));
    long[] ones = new long[sample().rows().length];
    Arrays.fill(ones, 1);
    return new Extracted(
        byPrevalence(spectra, new Centroids(sample().rows(), ones)), estimate, null, 0);
  }

  private Sample sample() {
    return Objects.requireNonNull(sample);
  }

  /** Zero leaves it to Brassens, whose materials need not span directions of their own. */
  private int rank() {
    Integer given = options.rank();
    if (given != null || options.extractor() == Extractor.BRASSENS) {
      return given == null ? 0 : given;
    }
    RankEstimate found =
        stages.run(
            "rank", "Estimating the number of materials", () -> RankEstimate.of(sample().rows()));
    estimate = found;
    stages.notice(
        "Taking "
            + found.rank()
            + " material(s): "
            + found.reason()
            + ". --rank sets another number.");
    return Math.min(found.rank(), ExtractionOptions.MOST_MATERIALS);
  }

  private Extracted amongCentroids(int rank) {
    Centroids all =
        stages.run(
            "preselection",
            "Clustering pixels (H2NMF)",
            () -> {
              Router router = Router.grow(sample().rows(), rank, options.clustersFor(rank));
              return options.refines()
                  ? Preselection.means(pixels, router)
                  : Preselection.pixels(pixels, router);
            });
    Centroids centroids = options.refines() ? OutlierScreen.apply(all, rank) : all;
    double[][] spectra =
        choosing(
            () -> {
              double[][] weighted = centroids.weighted();
              int[] chosen =
                  Arrays.stream(
                          extract(
                              ArrayPixels.of(weighted),
                              new Sample(weighted, weighted.length),
                              rank))
                      .mapToInt(
                          spectrum ->
                              IntStream.range(0, weighted.length)
                                  .filter(i -> Arrays.equals(weighted[i], spectrum))
                                  .findFirst()
                                  .orElseThrow())
                      .toArray();
              return options.refines()
                  ? Refinement.refine(centroids, chosen)
                  : Spectra.select(centroids.spectra(), chosen);
            });
    return new Extracted(
        byPrevalence(spectra, centroids),
        estimate,
        centroids,
        Arrays.stream(all.counts()).sum() - Arrays.stream(centroids.counts()).sum());
  }

  private double[][] choosing(Supplier<double[][]> work) {
    return stages.run("extraction", "Choosing endmembers (" + options.extractor() + ")", work);
  }

  private double[][] extract(Pixels candidates, Sample among, int rank) {
    List<double[]> found =
        options
            .extractor()
            .extract(new Task(candidates, among, rank, options.tuning(), options.seed(), stages));
    within(Math.max(1, rank), found.size(), "independent spectra");
    return found.toArray(double[][]::new);
  }

  private int within(int rank, int available, String what) {
    if (available < (atMost ? 1 : rank)) {
      throw pixels.refuse(
          "--rank "
              + rank
              + " is more than the data supports: it has only "
              + available
              + " "
              + what
              + (available > 0 ? ". Use --rank " + available + " or less" : ""));
    }
    return Math.min(rank, available);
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
