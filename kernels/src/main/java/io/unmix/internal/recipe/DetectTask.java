package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.targets.Detections;
import io.unmix.internal.stage.targets.TargetSearch;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.verdict.Judge;
import java.util.List;

/** Scores each pixel for each target, against a background that is learned from the image. */
public final class DetectTask extends Task {
  public static final List<Option<?>> OPTIONS =
      OptionSet.all(
          LibraryOptions.TARGETS,
          LibraryOptions.CLASSES,
          LibraryOptions.SCALE,
          LibraryOptions.READING,
          TransformOptions.GROUP,
          CommonOptions.GROUP);

  /** Refuses settings that contradict each other. */
  public DetectTask(Settings given) {
    this(given, new KnownMaterials(LibraryOptions.TARGETS, Classes::of, given));
    given.refuseIf(!given.has(LibraryOptions.TARGETS), "detect needs %s", LibraryOptions.TARGETS);
  }

  DetectTask(Settings settings, MaterialSource source) {
    super(OPTIONS, settings, source);
  }

  @Override
  public List<Layer> layers() {
    return List.of(Layer.SCORES);
  }

  @Override
  public Fit fit(TaskInput input) {
    Stages stages = input.stages();
    Survey survey = input.survey();
    Materials given = materials(input);
    TransformedSpectra.noticeUnits(given, settings, stages);
    Materials materials = Scaling.ofTargets(given, survey, settings, stages);
    Endmembers targets = materials.endmembers().mapped();
    Pixels pixels = survey.pixels();
    TargetSearch search = new TargetSearch(pixels, targets.spectra(), settings, stages);
    return new Fit(
        new Model(targets, pixels.bandSet(), Model.Kind.DETECTOR, settings),
        pixels,
        materials.reports(),
        new Fit.Mapping(
            targets,
            "Scoring the pixels",
            settings,
            search.scores(input.sampler(pixels)),
            tally -> false,
            tally -> Diagnostics.of("ace", false, 0, null, stages.notices()),
            tally -> {
              Detections.Peaks peaks = search.peaks();
              Detections found = search.judge(targets.names(), peaks);
              return StageReports.NONE
                  .with(StageReports.PEAKS, peaks)
                  .with(StageReports.DETECTION, found)
                  .with(StageReports.VERDICT, Judge.ofDetection(found));
            }));
  }
}
