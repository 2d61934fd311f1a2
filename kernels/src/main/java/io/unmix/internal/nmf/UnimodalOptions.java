package io.unmix.internal.nmf;

import io.unmix.error.BadInputException;

/**
 * The settings of unimodal NMF.
 *
 * @param exact whether a column is fitted by isotonic regression, or else by the paper's
 *     accelerated projected gradient at each position of the peak
 * @param levels how often that search halves its grid first
 */
public record UnimodalOptions(boolean exact, int levels) implements MethodOptions {
  public static final UnimodalOptions DEFAULT = new UnimodalOptions(true, 0);

  /** Refuses impossible values. */
  public UnimodalOptions {
    if (levels < 0 || levels > 12) {
      throw new BadInputException("--multigrid must be between 0 and 12, got " + levels);
    }
    if (exact && levels > 0) {
      throw new BadInputException(
          "--multigrid is an option of --projection apg; the exact projection needs no search");
    }
  }
}
