package io.unmix.internal.stage.outcome;

import io.unmix.diagnostics.Verdict;
import io.unmix.internal.method.rank.RankEstimate;
import io.unmix.internal.stage.known.Adaptation;
import io.unmix.internal.stage.known.Substitution;
import io.unmix.internal.stage.screening.ScreenedPixels;
import io.unmix.internal.stage.targets.Detections;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the stages of a fit have reported. Each adds the parts that it has, and changes no other.
 */
public final class StageReports {
  public static final StageReports NONE = new StageReports(Map.of());

  private static final List<Part<?>> DECLARED = new ArrayList<>();

  /** The parts that a summary and a checkpoint hold, under their names. */
  public static final List<Part<?>> STORED = Collections.unmodifiableList(DECLARED);

  public static final Part<RankEstimate> RANK_ESTIMATE = stored("rankEstimate", RankEstimate.class);
  public static final Part<Clusters> PRESELECTION = stored("preselection", Clusters.class);
  public static final Part<ScreenedPixels.Findings> SCREEN =
      stored("screen", ScreenedPixels.Findings.class);
  public static final Part<Matches> LIBRARY = stored("library", Matches.class);
  public static final Part<Simplex> MIN_VOLUME = stored("minVolume", Simplex.class);
  public static final Part<Iterations> FACTORIZATION = stored("factorization", Iterations.class);
  public static final Part<Models> MESMA = stored("mesma", Models.class);

  /** The weight that the l1 solver used. */
  public static final Part<Double> PENALTY = stored("penalty", Double.class);

  public static final Part<TradeOff> TRADE_OFF = stored("tradeOff", TradeOff.class);
  public static final Part<Adaptation.Moves> ADAPTATION =
      stored("adaptation", Adaptation.Moves.class);
  public static final Part<Substitution.Fixed> FIXED = stored("fixed", Substitution.Fixed.class);

  /** The factors that known fractions gave, one for each map. */
  public static final Part<double[]> CALIBRATION = stored("calibration", double[].class);

  public static final Part<Training> TRAINING = stored("training", Training.class);

  public static final Part<Detections> DETECTION = stored("detection", Detections.class);

  public static final Part<Composite> COMPOSITE = stored("composite", Composite.class);

  /** That of a search for targets, or of a composite. A fit's is among its diagnostics. */
  public static final Part<Verdict> VERDICT = stored("verdict", Verdict.class);

  /** These have a file of their own. */
  public static final Part<Detections.Peaks> PEAKS = new Part<>("peaks", Detections.Peaks.class);

  /** Too long to be stored. */
  public static final Part<Course> COURSE = new Part<>("course", Course.class);

  private final Map<Part<?>, Object> parts;

  /** One kind of report. */
  public record Part<T>(String name, Class<T> type) {}

  /**
   * The smallest simplex.
   *
   * @param evenlyLit whether the illumination was found to be constant
   * @param iterations those of the last descent
   * @param failedAssumptions in words
   * @param impossible whether its corners are no spectra
   */
  public record Simplex(
      boolean evenlyLit,
      int iterations,
      boolean converged,
      List<String> failedAssumptions,
      boolean impossible) {
    /** A summary may lack the list. */
    public Simplex {
      failedAssumptions = Objects.requireNonNullElse(failedAssumptions, List.of());
    }
  }

  /**
   * The preselection.
   *
   * @param outlierPixels those that were not allowed to become a material
   */
  public record Clusters(int clusters, long outlierPixels) {}

  /**
   * The models of MESMA.
   *
   * @param models those that each pixel met
   * @param unmodelledPixels the valid ones that accepted none
   */
  public record Models(long models, long unmodelledPixels) {}

  /**
   * A map that was learned from known fractions.
   *
   * @param choice that of the folds: learned, or a library's cover corrected or unchanged
   */
  public record Training(long plots, String choice) {}

  /**
   * Error against sparsity.
   *
   * @param sampledPixels those that it was estimated on; null if it is the whole image's
   */
  public record TradeOff(
      float[] materialsPerPixel, float[] relativeErrorPercent, @Nullable Integer sampledPixels) {}

  /**
   * The course of a factorization, in short.
   *
   * @param stop what ended it, in words
   * @param distributed whether it ran on the executors
   */
  public record Iterations(
      int iterations,
      String stop,
      double cost,
      boolean distributed,
      float secondsPerIteration,
      Costs curve) {}

  /**
   * What a composite was made from.
   *
   * @param lastDay the last that it stands for, if it has a date
   * @param results their directories
   */
  public record Composite(@Nullable String lastDay, List<String> results) {}

  /** The cost at some of the iterations. */
  public record Costs(int[] iteration, double[] cost) {}

  /** The cost at the start and after each iteration, and whether the tolerance ended them. */
  public record Course(double[] costs, boolean converged) {}

  private StageReports(Map<Part<?>, Object> parts) {
    this.parts = parts;
  }

  private static <T> Part<T> stored(String name, Class<T> type) {
    Part<T> part = new Part<>(name, type);
    DECLARED.add(part);
    return part;
  }

  /** A copy with one more part. */
  public <T> StageReports with(Part<T> part, T value) {
    return and(new StageReports(Map.of(part, value)));
  }

  /** A copy with one more part, or these reports if the value is absent. */
  public <T> StageReports withAny(Part<T> part, Optional<T> value) {
    return value.map(present -> with(part, present)).orElse(this);
  }

  /** The parts of both. */
  public StageReports and(StageReports later) {
    Map<Part<?>, Object> both = new HashMap<>(parts);
    both.putAll(later.parts);
    return new StageReports(both);
  }

  /** Nothing if no stage has reported it. */
  public <T> Optional<T> find(Part<T> part) {
    return Optional.ofNullable(parts.get(part)).map(part.type::cast);
  }

  /** That of any search among the pixels, which may have estimated the rank and screened them. */
  public static StageReports ofSearch(
      @Nullable RankEstimate estimate, ScreenedPixels.@Nullable Findings screen) {
    return NONE.withAny(RANK_ESTIMATE, Optional.ofNullable(estimate))
        .withAny(SCREEN, Optional.ofNullable(screen));
  }

  /** Those of some bands, counted from 0, that the screen has not found to be noise. */
  public int[] withoutNoise(int[] bands) {
    int[] noise = find(SCREEN).map(ScreenedPixels.Findings::noiseBands).orElse(new int[0]);
    return Arrays.stream(bands).filter(band -> Arrays.binarySearch(noise, band + 1) < 0).toArray();
  }

  /** Whether the screen has told of pixels that no endmember will fit. */
  public boolean hasDefects() {
    return find(SCREEN)
        .filter(screen -> screen.excludedPixels() + screen.repairedPixels() > 0)
        .isPresent();
  }
}
