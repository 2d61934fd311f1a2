package io.unmix.internal.job;

import io.unmix.internal.math.pixels.Engine;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.report.Colours;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.DetectionTable;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.Provenance;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.LateFill;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.SceneSurvey;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.targets.Detections;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Solution;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One image's job, for every command that makes a result.
 *
 * @param files those that are read for this image
 */
public record UnmixJob(JobInput input, Inputs files, JobOptions options, Progress listener) {
  /** Opens an image as {@link JobInput#open} does, and notes its files. */
  public static UnmixJob open(List<Location> paths, int step, JobOptions options, Progress listener)
      throws IOException {
    Inputs files = new Inputs();
    JobInput input =
        files.during(paths.get(0).storage(), () -> JobInput.open(paths, step, options, listener));
    for (Location file : Fingerprint.files(input.scene())) {
      files.add(file);
    }
    return new UnmixJob(input, files, options, listener);
  }

  /** This job on its image as that is read otherwise. */
  UnmixJob on(JobInput other) {
    return new UnmixJob(other, files, options, listener);
  }

  /** What its result is made from. */
  Provenance provenance() {
    ImageInfo info = input.scene().info();
    return new Provenance(
        input.fingerprint(),
        options.methodFingerprint(),
        Provenance.identityOf(info.file()),
        info.acquisition().step(),
        files);
  }

  /** Runs the stages and commits the result. */
  public Summary run(JavaSparkContext spark, ResultDirectory result) throws IOException {
    try {
      return attempt(spark, result);
    } catch (LateFill fill) {
      Stages heard = new Stages(listener);
      Scene marked = fill.marking(input.scene(), heard::notice);
      result.startAgain();
      return on(input.on(marked, heard.notices())).run(spark, result);
    }
  }

  private Summary attempt(JavaSparkContext spark, ResultDirectory result) throws IOException {
    Stages stages = new Stages(listener, input.notices());
    try (Passes passes = new Passes(spark, stages)) {
      Workspace work = new Workspace(passes, input, options, result);
      Survey survey = SceneSurvey.run(passes, input.scene());
      Fit fit = input.recipe().fit(survey, work);
      Workspace.Outcome outcome = work.write(fit);

      Optional<Tally> tally = outcome.maps().map(Maps.Written::tally);
      StageReports reports = tally.map(fit::evidenceWith).orElse(fit.reports());
      Optional<Solution> solution =
          tally
              .filter(all -> options.mapsAbundances())
              .map(
                  all ->
                      stages.run(
                          "verdict",
                          "Checking the fit",
                          () ->
                              new Solution(
                                  all.totals().percent(all.totals().error()),
                                  all.totals().nonzeros(),
                                  fit.diagnose(all))));
      Areas areas =
          solution.isEmpty()
              ? Areas.NONE
              : work.tabulate(
                  fit,
                  outcome.maps().orElseThrow(),
                  Optional.ofNullable(solution.get().diagnostics().verdict()));
      Optional<Detections.Peaks> peaks = reports.find(StageReports.PEAKS);
      if (peaks.isPresent()) {
        result
            .staged(DetectionTable.FILE)
            .write(DetectionTable.csv(fit.mapped().names(), peaks.get(), input.scene().info()));
      }
      Report report =
          stages.run(
              "report",
              "Drawing the report",
              () ->
                  Report.draw(
                      work.scene(fit.pixels()),
                      fit.mapped(),
                      outcome.validPixels(),
                      outcome.maps().map(Maps.Written::preview),
                      Colours.of(fit.mapped().names(), input.colours()),
                      areas,
                      peaks));
      Summary summary =
          summarize(work, survey.engine(), fit, outcome.validPixels(), reports, solution);
      result.staged(Report.FILE).write(report.page(summary, result.rejects(summary.verdict())));
      result.commit(summary);
      return summary;
    }
  }

  private Summary summarize(
      Workspace work,
      Engine engine,
      Fit fit,
      long validPixels,
      StageReports reports,
      Optional<Solution> solution) {
    ImageInfo info = input.scene().info();
    int[] bands = fit.model().bands().used();
    Endmembers endmembers = fit.model().endmembers();
    Map<String, Double> seconds = new LinkedHashMap<>(work.stages().seconds());
    seconds.put("total", work.stages().elapsed());
    seconds.replaceAll((stage, time) -> Math.rint(time * 1000) / 1000);
    return new Summary(
        new Summary.Image(
            work.result().published(info.file()).toString(),
            info.format(),
            info.lines(),
            info.samples(),
            info.bands(),
            BandRanges.format(bands),
            Acquisition.dateOf(info).orElse(null)),
        bands.length,
        validPixels,
        fit.mapped().names(),
        endmembers.classes().listing(endmembers.names()),
        reports,
        solution,
        new Summary.Run(
            options.describe(),
            input.fingerprint(),
            work.stages().notices(),
            work.result().files(),
            new Summary.Platform(
                engine.vectorBits() > 0 ? "vector" : "plain",
                engine.vectorBits(),
                engine.reason(),
                work.passes().spark().version(),
                engine.java()),
            seconds));
  }
}
