package io.unmix.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.library.Alignment;
import io.unmix.internal.library.BandSet;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.library.Library;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.Json;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.Summary;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Engine;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.storage.Location;
import io.unmix.internal.survey.Survey;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * One image's job, as in {@code run}, {@code extract} and {@code nmf}. Creating it checks all that
 * can be checked without Spark, so that most mistakes are reported at once.
 */
public final class UnmixJob {
  /** A library this many times brighter or darker than the image is on another scale. */
  private static final double OTHER_SCALE = 20;

  private final JobOptions options;
  private final Stages stages;
  private final @Nullable Alignment library;
  private Scene scene;
  private String fingerprint;
  private @Nullable Findings shared;

  /** Opens the image, and fits the library to it if there is one. */
  public UnmixJob(Location image, JobOptions options, Progress listener) throws IOException {
    this.options = options;
    stages = new Stages(listener);
    Library known = options.materials() instanceof Materials.Known given ? given.library() : null;
    Scene opened = options.scene().open(image, known == null ? 0 : known.bands(), stages::notice);
    library = known == null ? null : Alignment.of(BandSet.of(opened), known, stages::notice);
    scene = library == null ? opened : opened.withBands(library.bands());
    fingerprint = Fingerprint.of(options, scene);
    if (options.writesMaps()
        && !MapGrid.carriesOver(scene.info().georeference(), options.format() == MapFormat.ENVI)) {
      stages.notice(
          "The image's coordinate system or control points cannot be stated in full in "
              + options.format()
              + " format. Choose the image's own --format to keep them.");
    }
  }

  Scene scene() {
    return scene;
  }

  /** A hash of the input and the options. */
  public String fingerprint() {
    return fingerprint;
  }

  /** Makes the result depend on other images too. */
  void dependOn(String others) {
    fingerprint = Fingerprint.of(List.of(fingerprint, others));
  }

  /** Takes endmembers that were found across several images, on the bands that they share. */
  void adopt(Findings findings, int[] bands) {
    shared = findings;
    scene = scene.withBands(bands);
  }

  /** The summary of this very job, if the directory holds its complete result. */
  Optional<JsonNode> finished(Location output) throws IOException {
    return Summary.ofComplete(output)
        .filter(summary -> summary.path("fingerprint").asText().equals(fingerprint));
  }

  /** Brings the output up to date, starting Spark only if there is work; returns the summary. */
  public JsonNode run(Supplier<JavaSparkContext> spark, Location output, Rerun rerun)
      throws IOException {
    Optional<JsonNode> finished = rerun.resume() ? finished(output) : Optional.empty();
    if (finished.isPresent()) {
      stages.notice(
          output + " is complete for this input and these options, so there is nothing to do.");
      return finished.get();
    }
    try (ResultDirectory result =
        ResultDirectory.claim(output, options.files(), rerun, fingerprint)) {
      try {
        return run(spark.get(), result);
      } catch (BadInputException e) {
        result.forgetProgress();
        throw e;
      }
    }
  }

  /** Runs the stages, commits the result and returns its summary. */
  public JsonNode run(JavaSparkContext spark, ResultDirectory result) throws IOException {
    long start = System.nanoTime();
    try (Passes passes = new Passes(spark, stages)) {
      Survey survey =
          stages.run(
              "survey", "Reading " + scene.info().file().name(), () -> Survey.of(passes, scene));
      scene = survey.scene();
      ObjectNode summary =
          Summary.create()
              .put("pixels", scene.info().pixels())
              .putNull("validPixels")
              .put("bands", scene.bands().length);
      summary.putNull("rank").putNull("relativeErrorPercent").putNull("nonzeros").putNull("exact");
      Endmembers first = endmembers(passes, survey, result, summary);
      Solving.Solved solved = new Solving(passes, survey, options, result, summary).run(first);
      Endmembers endmembers = solved.endmembers();
      endmembers.names().forEach(summary.put("rank", endmembers.rank()).putArray("materials")::add);
      result
          .staged(JobOptions.ENDMEMBERS)
          .write(EndmemberCsv.endmembers(endmembers, scene.wavelengths(), scene.bands()));
      String pictures =
          stages.run(
              "report",
              "Drawing the report",
              () -> Report.pictures(summary, scene, endmembers, solved.preview()));
      describe(survey.engine(), spark, result, summary);
      ObjectNode seconds = summary.putObject("seconds");
      stages.seconds().forEach((stage, time) -> seconds.put(stage, rounded(time)));
      seconds.put("total", rounded((System.nanoTime() - start) / 1e9));
      result.staged(Report.FILE).write(Report.page(summary, scene.info().file().name(), pictures));
      result.staged(Summary.FILE).write(Json.text(summary));
      result.commit();
      return summary;
    }
  }

  private Endmembers endmembers(
      Passes passes, Survey survey, ResultDirectory result, ObjectNode summary) throws IOException {
    if (options.materials() instanceof Materials.Known known) {
      return scaled(survey, known);
    }
    if (options.materials() instanceof Materials.Drawn drawn) {
      return Endmembers.of(
          Endmembers.defaultNames(drawn.rank()), new double[drawn.rank()][scene.bands().length]);
    }
    Findings findings = shared == null ? Findings.of(result.resumedStages()).orElse(null) : shared;
    if (findings == null) {
      findings =
          Findings.extract(
              new ScenePixels(passes, List.of(scene)),
              ((Materials.Found) options.materials()).options(),
              options.factorization() != null,
              stages);
      result.saveStages(findings.json());
    } else {
      findings.notices().forEach(stages::notice);
      stages.notice(
          shared == null
              ? "Reusing the endmembers of the interrupted run."
              : "The endmembers were found across all images of the batch.");
    }
    summary.setAll((ObjectNode) findings.facts());
    return Endmembers.of(Endmembers.defaultNames(findings.spectra().length), findings.spectra());
  }

  private Endmembers scaled(Survey survey, Materials.Known known) {
    Alignment aligned = Objects.requireNonNull(library);
    // The survey may have dropped bands since the library was fitted to the opened scene.
    double[][] spectra = aligned.spectraOn(scene.bands());
    Arrays.setAll(spectra, i -> Spectra.scaled(spectra[i], known.scale()));
    double ratio = survey.brightnessOver(spectra);
    if (options.factorization() == null && (ratio > OTHER_SCALE || ratio < 1 / OTHER_SCALE)) {
      stages.notice(
          "The image's values are about "
              + Text.rounded(ratio, 2)
              + " times those of "
              + known.library().file().name()
              + ", so abundances will be far from fractions. --endmember-scale multiplies the spectra, and --fractions rescales the abundances.");
    }
    return Endmembers.of(aligned.endmembers().names(), spectra);
  }

  private void describe(
      Engine engine, JavaSparkContext spark, ResultDirectory result, ObjectNode summary) {
    ImageInfo info = scene.info();
    summary
        .putObject("image")
        .put("path", result.published(info.file()).toString())
        .put("format", info.format())
        .put("lines", info.lines())
        .put("samples", info.samples())
        .put("bands", info.bands())
        .put("bandsUsed", BandRanges.format(scene.bands()));
    options.describe(summary.putObject("options"));
    summary.put("fingerprint", fingerprint);
    stages.notices().forEach(summary.putArray("notices")::add);
    result.files().forEach(summary.putArray("files")::add);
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
}
