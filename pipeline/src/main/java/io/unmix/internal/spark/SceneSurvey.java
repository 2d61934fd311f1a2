package io.unmix.internal.spark;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.passes.Engine;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.Gaps;
import io.unmix.internal.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The stage that proves a scene to have valid pixels, without the bands that are missing
 * everywhere.
 */
public final class SceneSurvey {
  private SceneSurvey() {}

  /** The scene as the stage has found it. */
  public static Scene sceneOf(Survey survey) {
    return ((ScenePixels) survey.pixels()).scenes().get(0);
  }

  /** Runs the stage. */
  public static Survey run(Passes passes, Scene scene) {
    return passes
        .stages()
        .run("survey", "Reading " + scene.info().file().name(), () -> of(passes, scene));
  }

  /** One valid pixel proves that no band is missing everywhere, so this rarely reads much. */
  private static Survey of(Passes passes, Scene scene) {
    int[] bands = scene.bands();
    if (bands.length == 0) {
      throw scene
          .info()
          .file()
          .refuse("no band is left to use. Check the header's bbl and --bands");
    }
    ScenePixels pixels = new ScenePixels(passes, List.of(scene));
    Optional<Survey> survey = Survey.of(pixels);
    try {
      LateFill.check(scene, pixels.gaps().entries());
    } catch (LateFill fill) {
      return of(passes, fill.marking(scene, passes.stages()::notice));
    }
    if (survey.isPresent()) {
      Engine engine = survey.get().engine();
      if (engine.vectorBits() == 0) {
        passes
            .stages()
            .notice(
                Notice.note(
                    "plain-kernels",
                    "Using the plain kernels, which are slower, because " + engine.reason() + "."));
      }
      return survey.get();
    }
    List<Gaps> seen = pixels.gaps().entries();
    int[] alive =
        pixels.numbersOf(
            IntStream.range(0, bands.length)
                .filter(place -> seen.stream().anyMatch(gaps -> gaps.hasData(place)))
                .toArray());
    int[] dead =
        Arrays.stream(bands).filter(band -> Arrays.binarySearch(alive, band) < 0).toArray();
    if (alive.length == 0 || dead.length == 0) {
      throw pixels.refuse(
          "has no valid pixel: each is masked, is zero or another fill value, or is NaN or no-data in some band. Check --nodata, --mask and --bands");
    }
    passes
        .stages()
        .notice(
            Notice.note(
                "bands-without-values",
                "Leaving out "
                    + dead.length
                    + " band(s) without any valid value: "
                    + BandRanges.format(dead)
                    + "."));
    return of(passes, scene.withBands(alive));
  }
}
