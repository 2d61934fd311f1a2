package io.unmix.internal.job;

import io.unmix.internal.model.Endmembers;
import io.unmix.internal.passes.Engine;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.SceneSurvey;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;

/** One image's job, for every command that makes a result. */
public record UnmixJob(JobInput input, JobOptions options, Progress listener) {
  /** Runs the stages and commits the result. */
  public Summary run(JavaSparkContext spark, ResultDirectory result) throws IOException {
    Stages stages = new Stages(listener, input.notices());
    try (Passes passes = new Passes(spark, stages)) {
      Workspace work = new Workspace(passes, input, options, result);
      Survey survey = SceneSurvey.run(passes, input.scene());
      Fit fit = input.recipe().fit(survey, work);
      Workspace.Outcome outcome = work.write(fit);
      Report report =
          Report.draw(
              work.scene(fit.pixels()),
              fit.mapped(),
              outcome.validPixels(),
              outcome.preview().orElse(null),
              stages);
      Summary summary = summarize(work, survey.engine(), fit, outcome);
      result.staged(Report.FILE).write(report.page(summary));
      result.commit(summary);
      return summary;
    }
  }

  private Summary summarize(Workspace work, Engine engine, Fit fit, Workspace.Outcome outcome) {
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
            BandRanges.format(bands)),
        bands.length,
        outcome.validPixels(),
        fit.mapped().names(),
        endmembers.classes().listing(endmembers.names()),
        outcome.evidence(),
        outcome.solution(),
        new Summary.Run(
            options.describe(),
            input.fingerprint(),
            work.stages().notices(),
            work.result().files(),
            new Summary.Platform(
                engine.vectorBits() > 0 ? "vector" : "plain",
                engine.vectorBits(),
                engine.reason(),
                engine.blas(),
                work.passes().spark().version(),
                engine.java()),
            seconds));
  }
}
