package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.evaluation.TrainingFile;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Model;
import io.unmix.internal.recipe.KnownSpectra;
import io.unmix.internal.recipe.TrainTask;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.stage.progress.Stages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Learns one model for some images from a file of known fractions. */
record Training(TrainTask task, TrainingFile file) {
  /**
   * The model, as one image gets it.
   *
   * @param pixels the text of its {@link TrainingFile#PIXELS}
   * @param notices those of learning it
   */
  record Trained(Model model, String pixels, List<Notice> notices) {}

  /** What the file holds, as text for a fingerprint. */
  List<String> contents() {
    try {
      return Streams.joined(List.of(file.contents()), Fingerprint.stamps(file.files()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One for each of the survey's scenes. */
  List<Trained> run(Survey survey, KnownSpectra known) {
    ScenePixels pixels = (ScenePixels) survey.pixels();
    Stages stages = pixels.passes().stages();
    int earlier = stages.notices().size();
    return stages.run(
        "training",
        "Learning from " + file.source().file().name(),
        () -> {
          TrainingFile.Gathered gathered = file.gather(pixels.passes(), pixels.scenes());
          Model model = task.learn(gathered.set(), survey, known, stages);
          List<Notice> notices = stages.notices().stream().skip(earlier).toList();
          return gathered.tables().stream()
              .map(table -> new Trained(model, table, notices))
              .toList();
        });
  }
}
