package io.unmix.internal.stage.known;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.choice.ConeExchange;
import io.unmix.internal.method.choice.Exchange;
import io.unmix.internal.method.choice.Match;
import io.unmix.internal.method.choice.SpanExchange;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.rank.RankEstimate;
import io.unmix.internal.method.refinement.OutlierScreen;
import io.unmix.internal.method.refinement.Refinement;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.extraction.Extraction;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.Sampled;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.ScreenedPixels;
import io.unmix.internal.stage.transform.Slopes;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The spectra of a library that an image holds.
 *
 * <p>A pixel alone cannot tell similar spectra apart, but a scene can. If some spectra explain the
 * sample down to its noise, those are taken, and their number corrects the estimated rank.
 * Otherwise the choice is the one that fits the image's clusters best, and an estimated rank grows
 * while one more spectrum plainly mends some of them.
 *
 * @param matches one for each material, the most abundant first
 * @param errorPercent the relative error of the clusters, at unit norm, with the chosen spectra
 * @param blindErrorPercent the same with as many spectra from the image itself
 */
public record LibraryChoice(
    List<Match> matches,
    double errorPercent,
    double blindErrorPercent,
    @Nullable RankEstimate estimate,
    ScreenedPixels.@Nullable Findings screen) {
  /** The options of finding endmembers that mean something here. */
  public static final List<Option<?>> OPTIONS =
      List.of(ExtractionOptions.RANK, ExtractionOptions.CLUSTERS, ExtractionOptions.NO_SCREEN);

  /** The most spectra by which the estimated rank is raised. */
  private static final int MOST_ADDED = 8;

  /** An error of so many percent is within the reach of rounding and resampling. */
  private static final double SMALL = 0.2;

  /** Spectra span the scene but do not enclose it if their cone is this much farther from it. */
  private static final double OUTSIDE = 2;

  /** Runs the stages. If the continuum is removed, the last spectrum must be a flat one. */
  public static LibraryChoice run(
      Pixels pixels, double[][] library, ExtractionOptions options, Stages stages) {
    Settings settings = options.settings();
    int usable =
        (int)
            Math.min(
                pixels.bands(),
                Arrays.stream(library).filter(spectrum -> Spectra.norm(spectrum) > 0).count());
    Integer given = settings.find(ExtractionOptions.RANK).orElse(null);
    if (usable < Objects.requireNonNullElse(given, 1)) {
      throw pixels.refuse(
          settings.message(
              "%s can be at most %d here: the number of bands, or of the library's spectra that are not zero",
              ExtractionOptions.RANK, usable));
    }
    Sampled sampled = Sampled.of(pixels, settings, stages);
    RankEstimate estimate = given == null ? sampled.estimateRank(stages) : null;
    int rank = Math.min(usable, estimate == null ? Objects.requireNonNull(given) : estimate.rank());
    Centroids centroids =
        OutlierScreen.apply(sampled.preselect(rank, options.clustersFor(rank), true, stages), rank);
    ScreenedPixels.Findings screen = sampled.report(settings, stages);
    int[] signal =
        IntStream.range(0, pixels.bands())
            .filter(
                band ->
                    screen == null
                        || Arrays.binarySearch(
                                screen.noiseBands(), pixels.numbersOf(new int[] {band})[0] + 1)
                            < 0)
            .toArray();
    BandSet bands = pixels.bandSet().using(pixels.numbersOf(signal));
    double[][] measured = Spectra.columns(library, signal);
    double[][] seen = Transform.of(settings, bands).apply(measured);
    // A hull is not linear, so the span is sought before it is removed, beside a slope or a
    // curvature.
    boolean sloped = TransformOptions.chosen(settings, TransformOptions.Name.CONTINUUM);
    double[][] rows =
        (sloped ? Objects.requireNonNull(sampled.measured()) : sampled).sample().rows();
    double[][] sample = signal.length == pixels.bands() ? rows : Spectra.columns(rows, signal);
    Search search =
        new Search(
            new Centroids(Spectra.columns(centroids.spectra(), signal), centroids.counts()),
            seen,
            sloped
                ? set ->
                    new Featureless(Transform.of(settings, bands), sample).flattened(set, measured)
                : UnaryOperator.identity(),
            settings,
            stages);
    Stream<Spanned> spans =
        (sloped ? Stream.of(1, 2) : Stream.of(0))
            .map(
                degree ->
                    Spanned.by(
                        new SpanExchange(
                            sample, sloped ? measured : seen, Slopes.powers(bands, degree)),
                        rank,
                        estimate != null));
    return stages.run(
        "extraction",
        "Choosing among " + library.length + " spectra",
        () -> search.run(spans.min(Spanned.BEST_FIRST).orElseThrow(), rank, estimate, screen));
  }

  /** The indices of the chosen spectra. */
  public int[] chosen() {
    return matches.stream().mapToInt(match -> match.ranking().get(0).index()).toArray();
  }

  /**
   * What the search by spans has found.
   *
   * @param start the best set of the rank
   * @param set the fewest spectra that explain the sample, or else that start
   */
  private record Spanned(SpanExchange span, int[] start, int[] set, boolean explained) {
    static final Comparator<Spanned> BEST_FIRST =
        Comparator.comparing((Spanned one) -> !one.explained)
            .thenComparing(one -> one.explained ? one.set.length : 0);

    static Spanned by(SpanExchange span, int rank, boolean estimated) {
      int[] start = span.best(rank);
      int[] completed = !estimated || start.length == 0 ? start : span.completed(start);
      boolean explained = completed.length > 0 && span.explains(completed);
      return new Spanned(span, start, explained ? span.pruned(completed) : start, explained);
    }
  }

  /** The search by cones, after which {@code finish} has the last word on the set. */
  private record Search(
      Centroids centroids,
      double[][] library,
      UnaryOperator<int[]> finish,
      Settings settings,
      Stages stages) {
    LibraryChoice run(
        Spanned spanned,
        int rank,
        @Nullable RankEstimate estimate,
        ScreenedPixels.@Nullable Findings screen) {
      ConeExchange cone = new ConeExchange(centroids, library);
      int[] set = spanned.set;
      boolean explained = spanned.explained && encloses(cone, Spectra.select(library, set));
      int needed = set.length;
      if (!explained) {
        set = cone.bestFrom(List.of(cone.nearest(blind(rank)), spanned.start, new int[0]), rank);
        set =
            estimate == null
                ? set
                : cone.completed(set, Math.min(rank + MOST_ADDED, library[0].length - 1));
      } else if (estimate == null) {
        // A material that is too rare for the sample still has a cluster.
        set = cone.grown(set, rank);
      }
      int[] chosen = byPrevalence(finish.apply(set));
      if (estimate != null) {
        stages.notice(
            ExtractionOptions.rankNotice(
                chosen.length,
                explained
                    ? "that many spectra of the library explain the image down to its noise"
                    : set.length > rank
                        ? "the image's directions show "
                            + rank
                            + ", and some pixels plainly need more of the library"
                        : estimate.reason(),
                settings));
      } else if (explained && needed < set.length) {
        stages.notice(
            Notice.note(
                "rare-spectra",
                settings.message(
                    "%d spectra explain the sampled pixels down to their noise. The other %d of %s %d are very rare or absent.",
                    needed, set.length - needed, ExtractionOptions.RANK, rank)));
      } else if (set.length < rank) {
        stages.notice(
            Notice.note(
                "few-spectra", "The library has only " + set.length + " different spectra."));
      }
      Exchange judge = explained && needed == chosen.length ? spanned.span : cone;
      return new LibraryChoice(
          IntStream.range(0, chosen.length)
              .mapToObj(
                  place -> Match.byError(chosen[place], judge.errorsAt(chosen, place), library))
              .toList(),
          cone.percent(Spectra.select(library, chosen)),
          cone.percent(blind(chosen.length)),
          estimate,
          screen);
    }

    private int[] byPrevalence(int[] set) {
      return Arrays.stream(Extraction.prevalence(Spectra.select(library, set), centroids))
          .map(place -> set[place])
          .toArray();
    }

    private static boolean encloses(ConeExchange cone, double[][] spectra) {
      return cone.percent(spectra) <= OUTSIDE * cone.unconstrainedPercent(spectra) + SMALL;
    }

    /** Quick endmembers from the clusters themselves. */
    private double[][] blind(int rank) {
      return Refinement.refine(centroids, Spa.select(centroids.weighted(), rank));
    }
  }
}
