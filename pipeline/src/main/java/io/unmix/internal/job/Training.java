package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.evaluation.TrainingFile;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Model;
import io.unmix.internal.recipe.TrainTask;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.stage.progress.Stages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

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

  /** One for each of some images, which the survey has in the same order. */
  List<Trained> run(Survey survey, List<OpenedImage> images) {
    Stages stages = ((ScenePixels) survey.pixels()).passes().stages();
    String description = "Learning from " + file.source().file().name();
    return stages.run("training", description, () -> learn(survey, images, stages));
  }

  private List<Trained> learn(Survey survey, List<OpenedImage> images, Stages stages) {
    ScenePixels pixels = (ScenePixels) survey.pixels();
    int earlier = stages.notices().size();
    List<Scene> scenes = new ArrayList<>();
    for (Scene surveyed : pixels.scenes()) {
      Scene whole = images.get(scenes.size()).whole();
      scenes.add(whole.with(surveyed.choices().fill()).withBands(surveyed.bands()));
    }
    TrainingFile.Gathered gathered = file.gather(pixels.passes(), scenes);
    Model model = task.learn(gathered.set(), survey, images.get(0).known(), stages);
    List<Notice> notices = stages.notices().stream().skip(earlier).toList();
    return IntStream.range(0, images.size())
        .mapToObj(i -> new Trained(model, table(gathered.pixels().get(i), images.get(i)), notices))
        .toList();
  }

  /** Those of some lines and samples of the whole image that its maps show, counted in these. */
  private static String table(List<double[]> places, OpenedImage image) {
    ImageInfo maps = image.scene().info();
    double[] corner =
        MapGrid.of(image.whole().info().georeference())
            .flatMap(
                whole ->
                    MapGrid.of(maps.georeference())
                        .map(own -> own.place(0, 0))
                        .map(at -> whole.pixel(at[0], at[1])))
            .orElse(new double[2]);
    StringBuilder text = new StringBuilder("line,sample\n");
    for (double[] place : places) {
      double line = place[0] - (double) Math.round(corner[1]);
      double sample = place[1] - (double) Math.round(corner[0]);
      if (Math.min(line, sample) >= 0 && line < maps.lines() && sample < maps.samples()) {
        text.append(Text.format("%.2f,%.2f\n", line, sample));
      }
    }
    return text.toString();
  }
}
