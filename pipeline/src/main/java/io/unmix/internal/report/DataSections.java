package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Areas;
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

  private final int[] colours;

  /** The sections that show at once, and the figures of the folded details. */
  record Drawn(String main, String details) {}

  DataSections(long validPixels, Endmembers endmembers, @Nullable Preview preview, int[] colours) {
    this.colours = colours;
    pixels = (double) validPixels;
    this.endmembers = endmembers;
    this.preview = preview;
    int rank = endmembers.rank();
    order =
        preview == null || rank <= Palette.MATERIALS
            ? IntStream.range(0, rank).toArray()
            : Spectra.largest(preview.sums, rank);
  }

  Drawn draw(Scene scene, Areas areas) {
    int[] shown = Arrays.copyOf(order, Math.min(order.length, Palette.MATERIALS));
    List<String> names = Arrays.stream(shown).mapToObj(endmembers.names()::get).toList();
    int[] own = Arrays.stream(shown).map(j -> colours[j]).toArray();
    MapFigures maps =
        preview == null
            ? null
            : new MapFigures(preview, shown, names, own, ScaleBar.of(scene.info()));
    String part =
        shown.length < order.length
            ? ": the " + shown.length + " most abundant of " + order.length
            : "";
    return new Drawn(
        Html.section("Overview", maps == null ? "" : maps.overview(scene, !part.isEmpty()))
            + Html.section("Abundances" + part, maps == null ? "" : maps.abundances())
            + Html.section(
                AreaTables.hasAreas(areas) ? "Areas" : "Mean abundances",
                materialTable(areas) + AreaTables.ofZones(areas, shown, own))
            + Html.section(
                "Materials" + part,
                CurveFigures.spectra(
                    scene, Spectra.select(endmembers.spectra(), shown), names, own)),
        maps == null ? "" : maps.quality());
  }

  private String materialTable(Areas areas) {
    if (preview == null || !AreaTables.hasFigures(areas)) {
      return "";
    }
    AreaTables.Unit unit = AreaTables.Unit.of(areas);
    boolean hasAreas = AreaTables.hasAreas(areas);
    HtmlTable table =
        HtmlTable.ofNumbers(
            "Material",
            hasAreas ? "Area in the valid pixels (" + unit.name() + ")" : "",
            "Mean abundance",
            "Present in",
            "Dominant in");
    for (int j : Arrays.copyOf(order, Math.min(order.length, MOST_LISTED))) {
      table.row(
          Html.chip(colours[j], endmembers.names().get(j)),
          hasAreas ? unit.text(areas.rows().get(j)) : "",
          Words.rounded(areas.rows().get(j).meanAbundance(), 3),
          Text.format("%.2f%% of pixels", 100 * preview.present[j] / pixels),
          Text.format("%.2f%%", 100 * preview.dominant[j] / pixels));
    }
    return table.html();
  }
}
