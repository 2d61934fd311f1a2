package io.unmix.internal.format.csv;

import io.unmix.internal.format.csv.Axis.StageReports;
import java.util.stream.IntStream;

/**
 * The way in which the spectra of a table run.
 *
 * @param certain false if the table does not show it, and the image may decide
 * @param against the evidence for bands along the rows
 */
record Orientation(Sheet sheet, Axis axis, boolean certain, StageReports against) {
  /** Weighs the evidence for an axis down the columns against that for one along the rows. */
  static Orientation of(Sheet columns) {
    Sheet rows = columns.turned();
    Axis down = Axis.of(columns);
    Axis across = Axis.of(rows);
    boolean named = rows.labelPositions() > 0;
    // The corner's label is that of the first column, unless that holds names.
    StageReports forAcross =
        across.reports() == StageReports.LABEL && !named ? StageReports.NONE : across.reports();
    // Behind a column of names, "peak wavelength" or "channel" describes the spectra.
    boolean describes =
        named
            && (down.vector() > 0 || down.labels().stream().anyMatch(Labels::isIdentifier))
            && forAcross.atLeast(StageReports.BAND_NUMBERS)
            && columns.labels(0).stream().noneMatch(Labels::isBand);
    StageReports forDown = describes ? StageReports.NONE : down.reports();
    // Beside a first column that says it numbers the bands, 401 and 408 name spectra.
    if (forDown == StageReports.BAND_NUMBERS
        && down.vector() == 0
        && down.isLabelled()
        && forAcross != StageReports.DECLARED) {
      return new Orientation(columns, down, true, StageReports.NONE);
    }
    if (forDown.atLeast(StageReports.LABEL) || forAcross.atLeast(StageReports.LABEL)) {
      boolean onTie = down.isLabelled() || (!named && columns.positions() >= rows.positions());
      return (forDown == forAcross ? onTie : forDown.atLeast(forAcross))
          ? new Orientation(columns, down, true, forAcross)
          : new Orientation(rows, across, true, forAcross);
    }
    boolean isDown = byShape(columns, down, across);
    boolean certain =
        columns.labelPositions() > 0
            ? forAcross == StageReports.NONE || (isDown && !across.series().tag().isDefault())
            : (isDown ? forDown : forAcross) != StageReports.NONE;
    return new Orientation(
        isDown ? columns : rows, isDown ? down : across, certain || named, forAcross);
  }

  /** Without an axis, names stand across the spectra, and there are more bands than spectra. */
  private static boolean byShape(Sheet columns, Axis down, Axis across) {
    boolean headed = columns.labelPositions() > 0;
    int rows = columns.positions() - columns.labelPositions();
    int width = columns.vectors() - columns.textColumns().cardinality();
    boolean identified =
        IntStream.range(0, columns.vectors())
            .filter(columns::isTextVector)
            .anyMatch(v -> columns.labels(v).stream().anyMatch(Labels::isIdentifier));
    if (columns.isTextVector(0)
        || identified
        || (columns.vectors() > 2 && columns.isTextVector(1))) {
      return headed
          && !identified
          && across.reports() == StageReports.NONE
          && down.reports() == StageReports.COUNTS
          && columns.isTextVector(down.vector())
          && rows > width;
    }
    // A header of plain numbers is one more row of them; other labels tip a close call.
    int margin = across.series().tag().isBare() ? 0 : 1;
    return headed ? across.reports() == StageReports.NONE || width <= rows + margin : rows > width;
  }
}
