package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.Matches;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.ScreenedPixels;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.List;
import java.util.Optional;

/** Finds or chooses the materials, and stops there. */
public final class ExtractTask extends Task {
  public static final List<Option<?>> OPTIONS =
      OptionSet.all(
          ExtractionOptions.GROUP,
          ExtractionOptions.BATCH,
          LibraryOptions.FIXED,
          LibraryOptions.LIBRARY,
          LibraryOptions.SCALE,
          LibraryOptions.READING,
          LibraryOptions.IDENTIFY,
          LibraryOptions.IDENTIFY_ANGLE,
          TransformOptions.GROUP,
          CommonOptions.GROUP);

  /**
   * A library is refused if it leaves this error in percent, and this many times the image's own.
   */
  private static final double POOR = 15;

  private static final double POOR_RATIO = 3;

  /** Refuses settings that contradict each other. */
  public ExtractTask(Settings given) {
    super(OPTIONS, given, MaterialSource.of(given, FixedMaterials::typicalSearch));
  }

  @Override
  public List<Layer> layers() {
    return List.of();
  }

  @Override
  public Fit fit(TaskInput input) {
    Materials materials = materials(input);
    Survey survey = DefectMending.withoutNoise(input, materials);
    noticeDefects(materials.reports(), input.stages());
    materials = underTransform(materials, survey, input.stages());
    materials.reports().find(StageReports.LIBRARY).ifPresent(choice -> requireFit(choice, survey));
    Settings transform = Settings.NONE.overlaidBy(settings, TransformOptions.GROUP.options());
    return new Fit(
        materials.model(survey, Model.Kind.LINEAR, transform),
        survey.pixels(),
        materials.reports(),
        Optional.empty());
  }

  private void noticeDefects(StageReports reports, Stages stages) {
    if (reports.hasDefects() && !settings.get(ExtractionOptions.NO_SCREEN)) {
      ScreenedPixels.Findings found = reports.find(StageReports.SCREEN).orElseThrow();
      stages.note(
          "defects",
          settings.message(
              "%d saturated pixel(s), and the spikes or faulty detector elements of %d pixel(s), do not shape the endmembers. %s lets them.",
              found.excludedPixels(), found.repairedPixels(), ExtractionOptions.NO_SCREEN));
    }
  }

  /** Without maps there is no verdict, which would reject such a choice. */
  private void requireFit(Matches choice, Survey survey) {
    Double error = choice.errorPercent();
    Double blind = choice.blindErrorPercent();
    if (error != null && blind != null && error > Math.max(POOR, POOR_RATIO * blind)) {
      throw survey
          .pixels()
          .refuse(
              settings.message(
                  "the library explains this image poorly: the best %d of its spectra leave an error of %.1f%%, and as many of the image's own leave %.1f%%. It lacks some material, or its wavelengths are not the image's. In place of %s, %s finds the materials and names those that the library has",
                  choice.materials().size(),
                  error,
                  blind,
                  LibraryOptions.LIBRARY,
                  LibraryOptions.IDENTIFY));
    }
  }
}
