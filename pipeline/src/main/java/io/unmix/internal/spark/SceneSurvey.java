package io.unmix.internal.spark;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.Revision;
import java.util.List;

/** The stage that settles which bands and pixels of a scene are valid. */
public final class SceneSurvey {
  private SceneSurvey() {}

  /** The scene as the stage has found it. No later pass takes a band from it for its gaps. */
  public static Scene sceneOf(Survey survey) {
    return ((ScenePixels) survey.pixels()).scenes().get(0).keepingBands();
  }

  /** Runs the stage. */
  public static Survey run(Passes passes, Scene scene) {
    if (scene.bands().length == 0) {
      throw scene
          .info()
          .file()
          .refuse("no band is left to use. Check the header's bbl and --bands");
    }
    Stages stages = passes.stages();
    Survey survey =
        stages.run(
            "survey",
            "Reading " + scene.info().file().name(),
            () -> Revision.settle(new ScenePixels(passes, List.of(scene)), false, stages));
    if (survey.engine().vectorBits() == 0) {
      stages.notice(
          Notice.note(
              "plain-kernels",
              "Using the plain kernels, which are slower, because "
                  + survey.engine().reason()
                  + "."));
    }
    return survey;
  }
}
