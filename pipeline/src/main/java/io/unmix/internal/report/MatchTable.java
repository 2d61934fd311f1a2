package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.stage.known.Adaptation;
import io.unmix.internal.stage.outcome.Matches;
import io.unmix.internal.text.Words;
import java.util.Objects;
import java.util.stream.Collectors;

/** The tables that compare materials with the spectra that were given. */
final class MatchTable {
  private MatchTable() {}

  static String of(Matches matches) {
    boolean chosen = matches.errorPercent() != null;
    HtmlTable table = new HtmlTable("", "Material", chosen ? "Runners-up" : "Closest spectra");
    for (Matches.Material material : matches.materials()) {
      table.row(
          Text.markup(material.name()),
          material.closest().stream()
              .skip(chosen ? 1 : 0)
              .map(MatchTable::entry)
              .collect(Collectors.joining("<br>")));
    }
    return Html.figure(
        chosen ? "Chosen from the library" : "Named after the library",
        table.html(),
        chosen
            ? Text.format(
                "Each runner-up with its angle to the chosen spectrum, and the rise of the scene's error with it in that place. A small rise is a close call. The choice leaves %.2f%% of the clusters; as many of the image's own spectra leave %.2f%%.",
                Objects.requireNonNull(matches.errorPercent()),
                Objects.requireNonNull(matches.blindErrorPercent()))
            : "With their spectral angles. A close spectrum suggests a material, and does not prove it.");
  }

  static String of(Adaptation.Moves moves) {
    HtmlTable table = HtmlTable.ofNumbers("Material", "Moved by", "Brightness", "Pixels averaged");
    for (Adaptation.Move move : moves.materials()) {
      table.row(
          Text.markup(move.name()),
          move.pixels() == 0 ? "kept as given" : Text.format("%.1f°", move.angleDegrees()),
          Text.format("× %.2f", move.brightness()),
          Text.format("%,d", move.pixels()));
    }
    return table.html();
  }

  private static String entry(Matches.Spectrum spectrum) {
    return Text.markup(spectrum.name())
        + Text.format(": %.1f°", spectrum.angleDegrees())
        + (spectrum.errorRisePercent() == null
            ? ""
            : ", +" + Words.rounded(spectrum.errorRisePercent(), 2) + "%");
  }
}
