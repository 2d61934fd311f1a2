package io.unmix.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Estimation;
import io.unmix.internal.abundance.Solver;
import io.unmix.internal.abundance.Totals;
import io.unmix.internal.extraction.Extraction;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Alignment;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.library.Library;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.Summary;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Engine;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.Progress;
import io.unmix.internal.storage.Location;
import io.unmix.internal.survey.Survey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The job behind {@code run} and {@code extract}. Creating it checks all that can be checked
 * without Spark, so that most mistakes are reported at once.
 */
public final class UnmixJob {
  /** A library this many times brighter or darker than the image is on another scale. */
  private static final double OTHER_SCALE = 20;

  private final JobOptions options;
  private final Scene opened;
  private final @Nullable Endmembers fitted;
  private final Progress progress;
  private final List<String> notices = new ArrayList<>();

  /** Opens the image, and fits the library to it if there is one. */
  public UnmixJob(Location image, JobOptions options, Progress listener) {
    this.options = options;
    progress = new RecordingProgress(listener, notices);
    Library library = options.materials() instanceof Materials.Known known ? known.library() : null;
    Scene scene =
        options.scene().open(image, library == null ? 0 : library.bands(), progress::notice);
    Alignment alignment = library == null ? null : Alignment.of(scene, library, progress::notice);
    opened = alignment == null ? scene : alignment.scene();
    fitted = alignment == null ? null : alignment.endmembers();
  }

  /** Runs the stages, commits the result and returns its summary. */
  public JsonNode run(JavaSparkContext spark, ResultDirectory result) throws IOException {
    long start = System.nanoTime();
    try (Passes passes = new Passes(spark, progress)) {
      Survey survey =
          passes.stage(
              "survey", "Reading " + opened.info().file().name(), () -> Survey.of(passes, opened));
      Scene scene = survey.scene();
      ObjectNode summary =
          Summary.create().put("pixels", scene.info().pixels()).putNull("validPixels");
      Endmembers endmembers = endmembers(passes, survey, summary);
      summary.put("bands", scene.bands().length).put("rank", endmembers.rank());
      AbundanceOptions abundances = options.abundances();
      if (abundances == null) {
        summary.putNull("relativeErrorPercent").putNull("nonzeros").putNull("exact");
      } else {
        solve(passes, survey, endmembers, abundances, result, summary);
      }
      result
          .staged(JobOptions.ENDMEMBERS)
          .write(EndmemberCsv.endmembers(endmembers, scene.wavelengths(), scene.bands()));
      endmembers.names().forEach(summary.putArray("materials")::add);
      describe(survey, spark, result, summary);
      ObjectNode seconds = summary.putObject("seconds");
      passes.seconds().forEach((stage, time) -> seconds.put(stage, rounded(time)));
      seconds.put("total", rounded((System.nanoTime() - start) / 1e9));
      result.staged(Summary.FILE).write(Summary.text(summary));
      result.commit();
      return summary;
    }
  }

  private Endmembers endmembers(Passes passes, Survey survey, ObjectNode summary) {
    if (options.materials() instanceof Materials.Known known) {
      return scaled(survey, known);
    }
    Extraction found =
        Extraction.run(passes, survey.scene(), ((Materials.Found) options.materials()).options());
    summary.put("validPixels", found.validPixels());
    summary
        .putObject("preselection")
        .put("clusters", found.clusters())
        .put("outlierPixels", found.outlierPixels());
    return found.endmembers();
  }

  private Endmembers scaled(Survey survey, Materials.Known known) {
    // The survey may have dropped bands since the library was fitted to the opened scene.
    int[] kept =
        Arrays.stream(survey.scene().bands())
            .map(band -> Arrays.binarySearch(opened.bands(), band))
            .toArray();
    Endmembers aligned = Objects.requireNonNull(fitted);
    double[][] spectra =
        Spectra.transpose(Spectra.select(Spectra.transpose(aligned.spectra()), kept));
    Arrays.setAll(spectra, i -> Spectra.scaled(spectra[i], known.scale()));
    double ratio = survey.brightnessOver(spectra);
    if (ratio > OTHER_SCALE || ratio < 1 / OTHER_SCALE) {
      progress.notice(
          "The image's values are about "
              + Text.rounded(ratio, 2)
              + " times those of "
              + known.library().file().name()
              + ", so abundances will be far from fractions. --endmember-scale multiplies the spectra, and --fractions rescales the abundances.");
    }
    return Endmembers.of(aligned.names(), spectra);
  }

  private void solve(
      Passes passes,
      Survey survey,
      Endmembers endmembers,
      AbundanceOptions abundances,
      ResultDirectory result,
      ObjectNode summary) {
    Estimation estimation = Estimation.plan(passes, survey, endmembers, abundances);
    Totals totals =
        passes.stage(
            "abundances",
            abundances.sparsity().matrixWise()
                ? "Writing abundances"
                : "Solving (" + estimation.solver() + ") and writing abundances",
            () ->
                Maps.write(
                    passes,
                    survey.scene(),
                    endmembers.names(),
                    estimation.blocks(),
                    abundances.fractions(),
                    options.format(),
                    result));
    summary
        .put("validPixels", totals.validPixels())
        .put("relativeErrorPercent", totals.percent(totals.error()));
    summary
        .put("nonzeros", totals.nonzeros())
        .put("materialsPerPixel", (double) totals.nonzeros() / (double) totals.validPixels());
    summary.put("solver", estimation.solver().toString()).put("exact", totals.unproven() == 0);
    summary
        .put("unprovenPixels", totals.unproven())
        .put("selectionOptimal", estimation.selectionOptimal());
    if (estimation.solver() == Solver.ARBORESCENT && totals.unproven() > 0) {
      progress.notice(
          totals.unproven()
              + " pixel(s) reached --node-limit and keep the best solution found by then.");
    }
  }

  private void describe(
      Survey survey, JavaSparkContext spark, ResultDirectory result, ObjectNode summary) {
    ImageInfo info = survey.scene().info();
    summary
        .putObject("image")
        .put("path", result.published(info.file()).toString())
        .put("format", info.format())
        .put("lines", info.lines())
        .put("samples", info.samples())
        .put("bands", info.bands())
        .put("bandsUsed", BandRanges.format(survey.scene().bands()));
    options.describe(summary.putObject("options"));
    notices.forEach(summary.putArray("notices")::add);
    result.files().forEach(summary.putArray("files")::add);
    Engine engine = survey.engine();
    summary
        .putObject("engine")
        .put("kernels", engine.vectorBits() > 0 ? "vector" : "plain")
        .put("vectorBits", engine.vectorBits())
        .put("reason", engine.reason())
        .put("blas", engine.blas())
        .put("spark", spark.version())
        .put("java", engine.java());
  }

  private static double rounded(double seconds) {
    return Math.rint(seconds * 1000) / 1000;
  }

  /** Keeps the notices for the summary as it passes them on. */
  private record RecordingProgress(Progress listener, List<String> notices) implements Progress {
    @Override
    public void stage(String description) {
      listener.stage(description);
    }

    @Override
    public void advance(int done, int total) {
      listener.advance(done, total);
    }

    @Override
    public void notice(String text) {
      notices.add(text);
      listener.notice(text);
    }
  }
}
