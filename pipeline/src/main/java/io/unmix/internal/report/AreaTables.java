package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.Zones;
import java.util.Arrays;
import java.util.List;

/** Shows areas by zone. */
final class AreaTables {
  static final int MOST_ZONES = 60;

  private AreaTables() {}

  /** What a page gives its areas in; mean abundances stand in where there are none. */
  record Unit(String name, double squareMetres) {
    static Unit of(Areas areas) {
      double total =
          areas.byZone().getOrDefault(Zones.ALL, List.of()).stream()
              .mapToDouble(Areas.Row::area)
              .sum();
      return !hasAreas(areas)
          ? new Unit("mean abundance", Double.NaN)
          : total < 1e5
              ? new Unit("m²", 1)
              : total < 1e9 ? new Unit("ha", 1e4) : new Unit("km²", 1e6);
    }

    double value(Areas.Row row) {
      return Double.isNaN(squareMetres) ? row.meanAbundance() : row.area() / squareMetres;
    }

    String text(Areas.Row row) {
      double value = value(row);
      return Double.isNaN(value)
          ? "–"
          : Double.isNaN(squareMetres) ? Words.rounded(value, 3) : Text.format("%,.2f", value);
    }
  }

  /** A rejected result has none. */
  static boolean hasFigures(Areas areas) {
    return areas.rows().stream().anyMatch(row -> row.validPixels() > 0);
  }

  /** A share in percent, rounded down so that only the whole is 100%. */
  static String percent(double share) {
    return Double.isNaN(share) ? "–" : (int) (100 * share + 1e-9) + "%";
  }

  static boolean hasAreas(Areas areas) {
    return areas.rows().stream().anyMatch(row -> !Double.isNaN(row.area()));
  }

  /** A row for each zone and a column for each of some materials; nothing without zones. */
  static String ofZones(Areas areas, int[] shown, int[] colours) {
    List<List<Areas.Row>> zones =
        areas.byZone().values().stream()
            .skip(1)
            .filter(rows -> rows.get(0).validPixels() > 0)
            .toList();
    if (zones.isEmpty()) {
      return "";
    }
    Unit unit = Unit.of(areas);
    List<String> names =
        Arrays.stream(shown).mapToObj(j -> zones.get(0).get(j).material()).toList();
    HtmlTable table = HtmlTable.ofNumbers("Zone", "Seen").cells(Html.chips(names, colours));
    for (List<Areas.Row> own : zones.subList(0, Math.min(zones.size(), MOST_ZONES))) {
      table.row(Text.markup(own.get(0).zone()), percent(own.get(0).seenFraction()));
      table.cells(Arrays.stream(shown).mapToObj(j -> unit.text(own.get(j))));
    }
    return Html.figure(
        "By zone (" + unit.name + ")",
        table.html(),
        (zones.size() > MOST_ZONES
                ? Text.format(
                    "The first %d of the %,d zones with valid pixels. ", MOST_ZONES, zones.size())
                : "")
            + (hasAreas(areas)
                ? "A zone has no areas if under " + percent(Areas.WELL_SEEN) + " of it was seen. "
                : "")
            + Areas.FILE
            + " holds all figures.");
  }
}
