package io.unmix.internal.method.fgnsr;

/** The two ways to choose rows of FGNSR's solution. */
public enum Postprocessing {
  /** SPA on the rows, which avoids outliers and near duplicates: for images. */
  SPA,
  /** The largest diagonal entries: for data with neither. */
  DIAGONAL
}
