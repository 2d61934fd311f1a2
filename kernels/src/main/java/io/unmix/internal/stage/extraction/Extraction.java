package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.ArrayPixels;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.h2nmf.ClusterSums;
import io.unmix.internal.method.h2nmf.Preselection;
import io.unmix.internal.method.h2nmf.Router;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.purepixel.Pick;
import io.unmix.internal.method.rank.RankEstimate;
import io.unmix.internal.method.rank.RankGrowth;
import io.unmix.internal.method.refinement.Archetypes;
import io.unmix.internal.method.refinement.OutlierScreen;
import io.unmix.internal.method.refinement.Refinement;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.progress.Stages;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the endmembers of an image: their number if need be, the candidates, and the choice. */
public final class Extraction {
  /** Without clusters, so many pixels show whether a material is missing. */
  private static final int JUDGED_PIXELS = 4096;

  /** From this size on, an image may be clustered on a share of its pixels. */
  private static final long LARGE_IMAGE = 1 << 22;

  /** That share is one run of pixels in so many, which is odd as in {@link Sample}. */
  private static final int STRIDE = 13;

  private final Pixels pixels;
  private final Sample sample;
  private final Sampled sampled;
  private final ExtractionOptions options;
  private final Settings settings;
  private final Stages stages;

  /** Whether fewer materials than the rank will do. */
  private final boolean atMost;

  private @Nullable RankEstimate estimate;

  private Extraction(Sampled sampled, ExtractionOptions options, boolean atMost, Stages stages) {
    this.sampled = sampled;
    sample = sampled.sample();
    this.atMost = atMost || options.settings().find(ExtractionOptions.RANK).isEmpty();
    settings = options.settings();
    pixels = sampled.pixels();
    this.options = options;
    this.stages = stages;
  }

  /**
   * Runs the stages. A rank that the data cannot support is refused, unless it is only a limit.
   *
   * @param watched whether the caller will put a {@link MisfitWatch} on a pass over all pixels
   */
  public static Extracted run(
      Pixels pixels, ExtractionOptions options, boolean atMost, boolean watched, Stages stages) {
    return new Extraction(Sampled.of(pixels, options.settings(), stages), options, atMost, stages)
        .run(watched);
  }

  private Extracted run(boolean watched) {
    int rank = rank();
    if (settings.get(ExtractionOptions.EXTRACTOR) != Extractor.BRASSENS) {
      rank =
          within(
              rank,
              pixels.bands(),
              settings.message(
                  "band(s) in use; %s brassens can find more materials than bands",
                  ExtractionOptions.EXTRACTOR));
    }
    int supported = within(rank, sample.rows().length, "valid nonzero pixel(s)");
    if (settings.get(ExtractionOptions.CANDIDATES) == ExtractionOptions.Candidates.CENTROIDS) {
      return amongCentroids(supported, clusters(supported, watched));
    }
    long[] ones = new long[sample.rows().length];
    Arrays.fill(ones, 1);
    double[][] spectra =
        choose(
            supported,
            () -> ofSample(supported),
            count -> Pick.spectra(extract(pixels, sample, count)));
    return new Extracted(
        byPrevalence(spectra, new Centroids(sample.rows(), ones)),
        estimate,
        null,
        0,
        sampled.report(settings, stages),
        null);
  }

  /** Zero leaves it to Brassens, whose materials need not span directions of their own. */
  private int rank() {
    Integer given = settings.find(ExtractionOptions.RANK).orElse(null);
    if (given != null || settings.get(ExtractionOptions.EXTRACTOR) == Extractor.BRASSENS) {
      return given == null ? 0 : given;
    }
    RankEstimate found = sampled.estimateRank(stages);
    estimate = found;
    return Math.min(found.rank(), ExtractionOptions.MOST_MATERIALS);
  }

  /**
   * The clusters of the image, or of a share of it.
   *
   * @param share the tree through which only a share has gone
   */
  private record Clusters(Centroids all, @Nullable Router share) {}

  private Clusters clusters(int rank, boolean watched) {
    int count = options.clustersFor(rank);
    boolean refined = settings.get(ExtractionOptions.REFINE);
    return watched
            && refined
            && !settings.changes(ExtractionOptions.EXTRACTOR)
            && pixels.count() >= LARGE_IMAGE
        ? sampled.clustering(rank, count, stages, this::ofShare)
        : new Clusters(sampled.preselect(rank, count, refined, stages), null);
  }

  /** All pixels are needed to count defects, and to tell whether strays raise an estimated rank. */
  private Clusters ofShare(Router router) {
    ClusterSums sums = Preselection.sums(pixels.every(STRIDE), pixels.bands(), router);
    Centroids means = sums.means();
    boolean suffices =
        !sampled.metDefects()
            && (estimate == null || !sums.hasStrays())
            && Arrays.stream(means.counts()).sum() >= sample.rows().length;
    return suffices
        ? new Clusters(means, router)
        : new Clusters(Preselection.means(pixels, router), null);
  }

  private Extracted amongCentroids(int rank, Clusters clusters) {
    Centroids all = clusters.all;
    Router ofShare = clusters.share;
    Centroids kept = settings.get(ExtractionOptions.REFINE) ? OutlierScreen.apply(all, rank) : all;
    Centroids centroids = ofShare == null ? kept : kept.times(STRIDE);
    double[][] spectra = choose(rank, () -> centroids, count -> among(centroids, count));
    return new Extracted(
        byPrevalence(spectra, centroids),
        estimate,
        centroids,
        Arrays.stream(all.counts()).sum() - Arrays.stream(kept.counts()).sum(),
        sampled.report(settings, stages),
        ofShare == null
            ? null
            : MisfitWatch.of(spectra, centroids, ofShare.tolerance(), estimate != null, pixels));
  }

  private double[][] among(Centroids centroids, int rank) {
    double[][] weighted = centroids.weighted();
    int[] chosen =
        extract(ArrayPixels.of(weighted), new Sample(weighted, weighted.length), rank).stream()
            .mapToInt(pick -> (int) pick.candidate())
            .toArray();
    double[][] extremes =
        settings.get(ExtractionOptions.REFINE)
            ? Refinement.refine(centroids, chosen)
            : Spectra.select(centroids.spectra(), chosen);
    return settings.get(ExtractionOptions.EXTRACTOR) == Extractor.ARCHETYPAL
        ? Archetypes.of(centroids, extremes)
        : extremes;
  }

  private Centroids ofSample(int rank) {
    double[][] some = Spectra.spread(sample.rows(), JUDGED_PIXELS);
    return Preselection.means(
        ArrayPixels.of(some), Router.grow(some, rank, options.clustersFor(rank)));
  }

  /** Runs a search, for more materials if an estimated rank leaves some clusters out. */
  private double[][] choose(
      int rank, Supplier<Centroids> clusters, IntFunction<double[][]> search) {
    RankEstimate counted = estimate;
    return stages.run(
        "extraction",
        "Choosing endmembers (" + settings.get(ExtractionOptions.EXTRACTOR) + ")",
        () -> counted == null ? search.apply(rank) : grown(rank, counted, clusters.get(), search));
  }

  private double[][] grown(
      int rank, RankEstimate counted, Centroids clusters, IntFunction<double[][]> search) {
    // Unrefined endmembers fit badly for other reasons than their number.
    boolean refined = settings.get(ExtractionOptions.REFINE);
    IntFunction<double[][]> judged =
        refined
            ? search
            : count -> Refinement.refine(clusters, Spa.select(clusters.weighted(), count));
    double[][] first = judged.apply(rank);
    double[][] all =
        new RankGrowth(clusters)
            .grow(first, Math.min(ExtractionOptions.MOST_MATERIALS, pixels.bands()), judged);
    int more = all.length - first.length;
    estimate = counted.plus(more, "pixels that the others fit badly");
    stages.notice(ExtractionOptions.rankNotice(estimate.rank(), estimate.reason(), settings));
    return refined ? all : search.apply(rank + more);
  }

  private List<Pick> extract(Pixels candidates, Sample among, int rank) {
    List<Pick> found =
        settings
            .get(ExtractionOptions.EXTRACTOR)
            .extract(new ExtractorInput(candidates, among, rank, settings, stages));
    within(Math.max(1, rank), found.size(), "independent spectra");
    return found;
  }

  private int within(int rank, int available, String what) {
    if (available < (atMost ? 1 : rank)) {
      throw pixels.refuse(
          settings.message(
              "%s %d is more than the data supports: it has only %d %s"
                  + (available > 0 ? ". Use %1$s %3$d or less" : ""),
              ExtractionOptions.RANK,
              rank,
              available,
              what));
    }
    return Math.min(rank, available);
  }

  /** The most abundant material first, so that names mean the same from one run to the next. */
  private static double[][] byPrevalence(double[][] spectra, Centroids centroids) {
    return Spectra.select(spectra, prevalence(spectra, centroids));
  }

  /** The indices of some spectra, from the most abundant down. */
  public static int[] prevalence(double[][] spectra, Centroids centroids) {
    Abundances abundances = Dictionary.of(spectra).fit(centroids.spectra());
    double[] totals = new double[spectra.length];
    for (int i = 0; i < centroids.size(); i++) {
      Spectra.addScaled(totals, (double) centroids.counts()[i], abundances.pixel(i));
    }
    return Spectra.largest(totals, totals.length);
  }
}
