package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.passes.Words;
import io.unmix.internal.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sections of the report that show the maps and the spectra. */
final class DataSections {
  private static final int MOST_LISTED = 40;

  private final double pixels;
  private final Endmembers endmembers;
  private final @Nullable Preview preview;

  /** The materials by falling total abundance, unless all of them fit in their own order. */
  private final int[] order;

  DataSections(long validPixels, Endmembers endmembers, @Nullable Preview preview) {
    pixels = (double) validPixels;
    this.endmembers = endmembers;
    this.preview = preview;
    int rank = endmembers.rank();
    order =
        preview == null || rank <= Palette.MATERIALS
            ? IntStream.range(0, rank).toArray()
            : Spectra.largest(preview.sums, rank);
  }

  String draw(Scene scene) {
    int[] shown = Arrays.copyOf(order, Math.min(order.length, Palette.MATERIALS));
    List<String> names = Arrays.stream(shown).mapToObj(endmembers.names()::get).toList();
    MapFigures maps = preview == null ? null : new MapFigures(preview, shown, names);
    String part =
        shown.length < order.length
            ? ": the " + shown.length + " most abundant of " + order.length
            : "";
    return Html.section("Overview", maps == null ? "" : maps.overview(scene, !part.isEmpty()))
        + Html.section("Abundances" + part, maps == null ? "" : maps.abundances())
        + Html.section(
            "Materials" + part,
            CurveFigures.spectra(scene, Spectra.select(endmembers.spectra(), shown), names)
                + materialTable());
  }

  private String materialTable() {
    if (preview == null) {
      return "";
    }
    StringBuilder table =
        new StringBuilder(
            Html.row("th", "Material", "Mean abundance", "Present in", "Dominant in"));
    for (int i = 0; i < Math.min(order.length, MOST_LISTED); i++) {
      int j = order[i];
      table.append(
          Html.row(
              "td",
              Html.chip(Palette.material(i), endmembers.names().get(j)),
              Words.rounded(preview.sums[j] / pixels, 3),
              Text.format("%.2f%% of pixels", 100 * preview.present[j] / pixels),
              Text.format("%.2f%%", 100 * preview.dominant[j] / pixels)));
    }
    return "<table class=\"numbers\">" + table + "</table>";
  }
}
