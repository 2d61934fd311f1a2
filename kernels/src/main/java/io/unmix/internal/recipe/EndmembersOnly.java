package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.Matches;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stops at the endmembers. */
record EndmembersOnly(Settings settings) implements FitKind {
  /**
   * A library is refused if it leaves this error in percent, and this many times the image's own.
   */
  private static final double POOR = 15;

  private static final double POOR_RATIO = 3;

  @Override
  public Fit fit(Survey survey, Materials materials, Host host) {
    materials.reports().find(StageReports.LIBRARY).ifPresent(choice -> requireFit(choice, survey));
    return new Fit(
        materials.model(
            survey,
            Model.Kind.LINEAR,
            Settings.NONE.overlaidBy(settings, TransformOptions.GROUP.options())),
        survey.pixels(),
        materials.reports(),
        Optional.empty());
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

  @Override
  public List<Layer> layers() {
    return List.of();
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return Map.of();
  }
}
