package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.known.Adaptation;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.text.Words;
import java.util.List;
import java.util.Optional;

/** Runs the stage that adapts given spectra to an image, and tells what it did. */
final class AdaptedMaterials {

  private AdaptedMaterials() {}

  static Materials of(Materials given, Survey survey, Settings settings, Stages stages) {
    Endmembers endmembers = given.endmembers();
    Adaptation adapted =
        stages.run(
            "adaptation",
            "Adapting the spectra to the image",
            () ->
                Adaptation.of(survey.pixels(), endmembers.names(), endmembers.spectra(), settings));
    List<Adaptation.Move> moves = adapted.moves().materials();
    List<String> moved =
        moves.stream()
            .filter(move -> move.pixels() > 0)
            .map(move -> settings.message("'%s' by %.1f degrees", move.name(), move.angleDegrees()))
            .toList();
    List<String> kept =
        moves.stream()
            .filter(move -> move.pixels() == 0)
            .map(move -> "'" + move.name() + "'")
            .toList();
    if (!moved.isEmpty()) {
      stages.note(
          "adapted", "Moved to the mean of their purest pixels: " + Words.listed(moved) + ".");
    }
    if (!kept.isEmpty()) {
      stages.note(
          "not-adapted",
          "Kept as given: "
              + Words.listed(kept)
              + ". The purest pixels fit worse, or none is mostly made of them, or those that are differ too much to be the same material: by over "
              + Words.rounded(Adaptation.WIDEST_MOVE, 2)
              + " degrees, or by a factor of 2 in brightness.");
    }
    return new Materials(
        endmembers.with(adapted.spectra()),
        given.reports().with(StageReports.ADAPTATION, adapted.moves()),
        given.origins(),
        Optional.empty(),
        adapted.weighting());
  }
}
