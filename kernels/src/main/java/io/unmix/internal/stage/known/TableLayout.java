package io.unmix.internal.stage.known;

/** How the spectra lie in a table, for one that does not show it. */
public enum TableLayout {
  /** One in each column, after a first column of wavelengths or band numbers. */
  COLUMNS,
  /** One in each row, under a first row of wavelengths or band numbers. */
  ROWS,
  /** One in each column of numbers. */
  BARE_COLUMNS,
  /** One in each row of numbers. */
  BARE_ROWS;

  /** Whether each spectrum is a row. */
  public boolean inRows() {
    return this == ROWS || this == BARE_ROWS;
  }

  /** Whether the positions of the bands stand before the spectra. */
  public boolean hasAxis() {
    return this == COLUMNS || this == ROWS;
  }
}
