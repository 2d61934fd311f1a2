package io.unmix.internal.zones;

import java.util.List;

/**
 * The change of each zone from one period to a later one. Both tables have the same rows.
 *
 * @param since the name of the earlier period
 * @param overlap of the pixels that are valid in either period, the share that is in both
 */
public record Changes(String since, Areas before, Areas after, double overlap) {
  public static final List<String> HEADER = List.of("since", "change_fraction", "change_m2");

  /** The change of a row's mean fraction; NaN if clouds could have made it. */
  public double fraction(int row) {
    Areas.Row then = before.rows().get(row);
    Areas.Row now = after.rows().get(row);
    double seen =
        now.zone().equals(Zones.ALL) ? overlap : Math.min(then.seenFraction(), now.seenFraction());
    return seen >= Areas.WELL_SEEN ? now.meanFraction() - then.meanFraction() : Double.NaN;
  }

  /** That change over the zone's area, in square metres. */
  public double area(int row) {
    return fraction(row) * after.rows().get(row).zoneArea();
  }

  /** A row as a table holds it. */
  public List<String> cells(int row) {
    return List.of(since, Areas.Row.text(fraction(row)), Areas.Row.text(area(row)));
  }
}
