package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.Changes;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The maps of a composite, and their change from an earlier one on the same grid.
 *
 * @param layers the preview of each material, and then that of the count; NaN where invalid
 */
public record CompositeFigures(
    Pictures pictures, ScaleBar scale, List<String> names, float[][] layers) {
  /** From a loss through none to a gain. */
  private static final int[] CHANGE = {0x8c510a, 0xd8b365, 0xf5f5f5, 0x5ab4ac, 0x01665e};

  /** Reads a composite's preview. */
  public static CompositeFigures of(Raster preview, List<String> names) throws IOException {
    ImageInfo info = preview.info();
    double[] plane = new double[(int) info.pixels()];
    float[][] layers = new float[info.bands()][plane.length];
    try (Raster.Reader reader = preview.open()) {
      Window window = reader.read(new Region(0, info.lines(), 0, info.samples()));
      for (int band = 0; band < layers.length; band++) {
        window.decode(info.samples(), band, 0, plane.length, plane, 0);
        for (int p = 0; p < plane.length; p++) {
          layers[band][p] = plane[p] == info.calibration().noData() ? Float.NaN : (float) plane[p];
        }
      }
    }
    return new CompositeFigures(
        new Pictures(info.samples(), info.lines()), ScaleBar.of(info), names, layers);
  }

  /** Of the shown pixels that are valid here or in another composite, the share that is in both. */
  public double overlap(CompositeFigures other) {
    int[] seenBy = new int[3];
    for (int p = 0; p < layers[0].length; p++) {
      seenBy[(Float.isNaN(layers[0][p]) ? 0 : 1) + (Float.isNaN(other.layers[0][p]) ? 0 : 1)]++;
    }
    return (double) seenBy[2] / (seenBy[1] + seenBy[2]);
  }

  private int[] shown() {
    return IntStream.range(0, Math.min(names.size(), Palette.MATERIALS)).toArray();
  }

  /** The sections of its own report. */
  DataSections.Drawn sections(Areas areas) {
    HtmlTable table =
        HtmlTable.ofNumbers(
            "Material", "In the valid pixels (" + AreaTables.Unit.of(areas).name() + ")");
    for (Areas.Row row : areas.rows().subList(0, names.size())) {
      table.row(Text.markup(row.material()), AreaTables.Unit.of(areas).text(row));
    }
    return new DataSections.Drawn(
        Html.section("Abundances", maps())
            + Html.section(
                "Areas",
                table.html() + AreaTables.ofZones(areas, shown(), Colours.of(names, Map.of()))),
        "");
  }

  private String maps() {
    double top = Math.max(1, MapFigures.top(Arrays.copyOf(layers, names.size())));
    float[] counts = layers[names.size()];
    double most = Math.max(2, Layers.quantile(counts, 0, 1));
    return Html.group(
        "maps",
        Arrays.stream(shown())
                .mapToObj(
                    j ->
                        figure(
                            names.get(j),
                            layers[j],
                            Palette.ABUNDANCE,
                            top,
                            Html.colourBar(Palette.ABUNDANCE, top)))
                .collect(Collectors.joining())
            + figure(
                "Clear observations",
                counts,
                Palette.COUNT,
                most,
                Html.colourBar(Palette.COUNT, most)));
  }

  private String figure(String title, float[] layer, int[] ramp, double top, String bar) {
    return Html.figure(title, scale.under(pictures.scaled(layer, ramp, top, title)) + bar, "");
  }

  /** A period's section on the page of a batch. */
  public String section(String title) {
    return Html.section(title, maps());
  }

  /** The section on its change from an earlier period. */
  public String change(String title, CompositeFigures earlier, Changes changes) {
    StringBuilder maps = new StringBuilder();
    for (int j : shown()) {
      // The ramp runs from a loss of half of the ground to a gain of as much.
      float[] raised = new float[layers[j].length];
      for (int p = 0; p < raised.length; p++) {
        raised[p] = Math.max(0, 0.5f + layers[j][p] - earlier.layers[j][p]);
      }
      maps.append(
          figure(names.get(j), raised, CHANGE, 1, Html.colourBar(CHANGE, "≤ −0.5", "0", "≥ +0.5")));
    }

    AreaTables.Unit unit = AreaTables.Unit.of(changes.after());
    HtmlTable table =
        HtmlTable.ofNumbers("Zone")
            .cells(Arrays.stream(shown()).mapToObj(j -> Text.markup(names.get(j))));
    List<Areas.Row> rows = changes.after().rows();
    for (int first = 0;
        first < Math.min(rows.size(), AreaTables.MOST_ZONES * names.size());
        first += names.size()) {
      int row = first;
      table.row(Text.markup(rows.get(row).zone()));
      table.cells(
          Arrays.stream(shown())
              .mapToDouble(j -> changes.area(row + j) / unit.squareMetres())
              .mapToObj(area -> Double.isNaN(area) ? "–" : Text.format("%+,.2f", area)));
    }
    String caption =
        "A zone has a change only if both periods show "
            + AreaTables.percent(Areas.WELL_SEEN)
            + " of it. "
            + Areas.FILE
            + " holds all figures.";
    return Html.section(
        title + ": change since " + changes.since(),
        Html.group("maps", maps.toString())
            + (AreaTables.hasAreas(changes.after())
                ? Html.figure("By zone (" + unit.name() + ")", table.html(), caption)
                : ""));
  }
}
