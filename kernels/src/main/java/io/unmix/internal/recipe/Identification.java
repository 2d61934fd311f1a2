package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.choice.Match;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.Matches;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Names endmembers that were found after their closest spectra in a library. */
record Identification(GivenSpectra given, Settings settings) {

  /** The materials, which lie on some bands, under their new names. */
  Materials apply(Materials found, BandSet bands, Stages stages) {
    // Bands that the library lacks are left out of the comparison only.
    GivenSpectra.Aligned aligned =
        TransformedSpectra.align(
            given,
            bands,
            settings,
            notice ->
                stages.notice(
                    new Notice(
                        notice.level(),
                        notice.code(),
                        "For naming the materials: " + notice.text())));
    Endmembers library = aligned.endmembers();
    Transform transform = Transform.of(settings, aligned.bands());
    double[][] spectra = transform.shapes(library.spectra());
    List<Match> matches =
        Arrays.stream(
                transform.shapes(
                    Spectra.columns(
                        found.endmembers().spectra(), bands.placesOf(aligned.bands().used()))))
            .map(spectrum -> Match.byAngle(spectrum, spectra))
            .toList();
    List<String> names = new ArrayList<>(found.endmembers().names());
    for (int i = 0; i < names.size(); i++) {
      Match.Candidate best = matches.get(i).ranking().get(0);
      String name = library.names().get(best.index());
      if (best.angleDegrees() <= settings.get(LibraryOptions.IDENTIFY_ANGLE)) {
        names.set(i, name);
      } else {
        stages.note(
            "unnamed",
            settings.message(
                "%s keeps its number: the closest spectrum, '%s', is %.1f degrees away. %s sets the limit.",
                names.get(i), name, best.angleDegrees(), LibraryOptions.IDENTIFY_ANGLE));
      }
    }
    Endmembers named = Endmembers.of(names, found.endmembers().spectra());
    Matches closest =
        new Matches(Matches.named(named.names(), matches, library.names()), null, null);
    return new Materials(
        named, found.reports().with(StageReports.LIBRARY, closest), found.origins());
  }
}
