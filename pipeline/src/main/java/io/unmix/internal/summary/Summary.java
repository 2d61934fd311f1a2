package io.unmix.internal.summary;

import io.unmix.diagnostics.Accuracy;
import io.unmix.diagnostics.Notice;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A finished job.
 *
 * @param bands those in use
 * @param classes by class, the names of its spectra; empty without classes
 * @param solution nothing if the job stopped at the endmembers
 */
public record Summary(
    Image image,
    int bands,
    long validPixels,
    List<String> materials,
    Map<String, List<String>> classes,
    StageReports reports,
    Optional<Solution> solution,
    Run run) {
  /**
   * The input.
   *
   * @param bandsUsed their numbers, as users write them
   * @param date when it was taken, if its file says so
   * @param product as {@link Origin} has it, if it is known; and so the others
   */
  public record Image(
      String path,
      String format,
      int lines,
      int samples,
      int bands,
      String bandsUsed,
      @Nullable String date,
      @Nullable String product,
      @Nullable String time,
      @Nullable String platform,
      @Nullable String overpass) {
    /** With the parts of an origin that are known. */
    public Image(String path, ImageInfo info, String bandsUsed) {
      this(
          path,
          info.format(),
          info.lines(),
          info.samples(),
          info.bands(),
          bandsUsed,
          Acquisition.dateOf(info).orElse(null),
          known(info.acquisition().origin().product()),
          known(info.acquisition().origin().time()),
          known(info.acquisition().origin().platform()),
          known(info.acquisition().origin().overpass()));
    }

    private static @Nullable String known(String text) {
      return text.isEmpty() ? null : text;
    }
  }

  /**
   * How the job ran.
   *
   * @param options by name: a number, a truth value, text, a list of texts, or null
   * @param seconds by stage, and their {@code total}
   */
  public record Run(
      Map<String, @Nullable Object> options,
      String fingerprint,
      List<Notice> notices,
      List<String> files,
      Platform engine,
      Map<String, Double> seconds) {}

  /**
   * What did the computing.
   *
   * @param kernels "vector" or "plain"
   * @param reason why those
   */
  public record Platform(
      String kernels, int vectorBits, String reason, String spark, String java) {}

  /** The image's pixels, valid or not. */
  public long pixels() {
    return (long) image.lines * image.samples;
  }

  /** The mean number of materials in a valid pixel; 0 without abundances. */
  public double materialsPerPixel() {
    return solution.map(solved -> (double) solved.nonzeros() / (double) validPixels).orElse(0.0);
  }

  /** The error to expect of the fractions, where it can be estimated. */
  public Optional<Accuracy> accuracy() {
    return solution.map(solved -> solved.diagnostics().accuracy());
  }

  /** Nothing without maps, or for a result from before version 0.1.0. */
  public Optional<Verdict> verdict() {
    return solution
        .map(solved -> solved.diagnostics().verdict())
        .or(() -> reports.find(StageReports.VERDICT));
  }

  /** Whether it was made from other results, and so has no model. */
  public boolean isComposite() {
    return reports.find(StageReports.COMPOSITE).isPresent();
  }

  /** The last day of a composite, whose date is its first. */
  public @Nullable String lastDay() {
    return reports.find(StageReports.COMPOSITE).map(StageReports.Composite::lastDay).orElse(null);
  }
}
