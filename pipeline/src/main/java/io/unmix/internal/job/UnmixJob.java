package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.FoundMaterials;
import io.unmix.internal.recipe.FoundMaterials.Search;
import io.unmix.internal.recipe.TaskInput;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.SceneSurvey;
import io.unmix.internal.stage.extraction.MisfitWatch;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.Revision;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** One image's job, for every task. */
public record UnmixJob(OpenedImage image, JobOptions options, Progress listener) {
  /** Opens an image as {@link OpenedImage#of} does. */
  public static UnmixJob open(List<Location> paths, int step, JobOptions options, Progress listener)
      throws IOException {
    return new UnmixJob(OpenedImage.of(paths, step, options, listener), options, listener);
  }

  /** Runs the stages and commits the result. */
  public Summary run(JavaSparkContext spark, ResultDirectory result) throws IOException {
    return run(spark, result, options.task.showsMisfits());
  }

  private Summary run(JavaSparkContext spark, ResultDirectory result, boolean watched)
      throws IOException {
    Revision revision;
    // Of what a batch has said while it learned, each image's result repeats the warnings.
    List<Notice> earlier =
        Stream.concat(
                image.notices().stream(),
                image.trained().stream()
                    .flatMap(own -> own.notices().stream())
                    .filter(Notice::warns))
            .toList();
    try (Passes passes = new Passes(spark, new Stages(listener, earlier))) {
      Survey survey = SceneSurvey.run(passes, image.scene());
      OpenedImage trained =
          options
              .training
              .filter(training -> image.trained().isEmpty())
              .map(training -> image.with(training.run(survey, List.of(image)).get(0)))
              .orElse(image);
      Optional<Search> search = search(survey, watched, passes.stages(), result);
      Optional<MisfitWatch> watch = search.flatMap(Search::watch);
      Fit unwatched = options.task.fit(input(survey, search, trained, passes.stages(), result));
      Fit fit = watch.map(unwatched::watchedBy).orElse(unwatched);
      ResultWriter writer = new ResultWriter(passes, trained, options, fit, result);
      ResultWriter.FinalPass pass = writer.writeMaps();
      revision = Revision.of(fit.measured()).orElse(null);
      if (revision == null && watch.filter(MisfitWatch::sawMore).isEmpty()) {
        return writer.commit(pass, survey.engine());
      }
    }
    // Only the final pass reads all pixels. It has met fill, gaps or a material that the endmembers
    // were found without knowing.
    result.startAgain();
    if (revision == null) {
      listener.stage("Searching again, since some pixels fit none of the materials");
      return run(spark, result, false);
    }
    listener.notice(revision.reason());
    return new UnmixJob(image.revised(revision), options, listener).run(spark, result);
  }

  private TaskInput input(
      Survey survey,
      Optional<Search> search,
      OpenedImage trained,
      Stages stages,
      ResultDirectory result)
      throws IOException {
    return new TaskInput(
        survey,
        image.known(),
        search.map(Search::found),
        trained.trained().map(Training.Trained::model),
        options.calibration.map(table -> table.on(image.scene().info())),
        Optional.of(new ScenePicture(image.scene(), stages)),
        new FileAbundanceStore(result.staged("factors")),
        stages);
  }

  /**
   * Runs the task's search and keeps a checkpoint, unless a batch or an earlier run has done so.
   * Endmembers that the final pass has yet to confirm are not kept.
   */
  private Optional<Search> search(
      Survey survey, boolean watched, Stages stages, ResultDirectory result) throws IOException {
    FoundMaterials search = options.task.search().orElse(null);
    if (search == null) {
      return Optional.empty();
    }
    Optional<FoundEndmembers> earlier = image.shared().or(result::resumed);
    if (earlier.isPresent()) {
      earlier.get().notices().forEach(stages::notice);
      stages.note(
          "endmembers-reused",
          image.shared().isPresent()
              ? "The endmembers were found across all images of the batch."
              : "Reusing the endmembers of the interrupted run.");
      return Optional.of(new Search(earlier.get(), Optional.empty()));
    }
    Search found = search.search(survey, watched, stages);
    if (found.watch().isEmpty()) {
      result.save(found.found());
    }
    return Optional.of(found);
  }
}
