package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.targets.Detections;
import io.unmix.internal.stage.targets.TargetSearch;
import io.unmix.internal.verdict.Judge;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Scores each pixel for each of the materials, against a background that is learned from the image.
 */
record Detect(Settings settings) implements FitKind {
  @Override
  public Fit fit(Survey survey, Materials given, Host host) {
    Materials materials = Scaling.ofTargets(given, survey, settings, host.stages());
    Endmembers targets = materials.endmembers().mapped();
    Pixels pixels = survey.pixels();
    TargetSearch search = new TargetSearch(pixels, targets.spectra(), settings, host.stages());
    return new Fit(
        new Model(targets, pixels.bandSet(), Model.Kind.DETECTOR, settings),
        pixels,
        materials.reports(),
        new Fit.Mapping(
            targets,
            "Scoring the pixels",
            settings,
            search.scores(host.sampler(pixels)),
            tally -> Diagnostics.of("ace", false, 0, null, host.stages().notices()),
            tally -> {
              Detections.Peaks peaks = search.peaks();
              Detections found = search.judge(targets.names(), peaks);
              return StageReports.NONE
                  .with(StageReports.PEAKS, peaks)
                  .with(StageReports.DETECTION, found)
                  .with(StageReports.VERDICT, Judge.ofDetection(found));
            }));
  }

  @Override
  public List<Layer> layers() {
    return List.of(Layer.SCORES);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return settings.describe(CommonOptions.GROUP.options());
  }
}
