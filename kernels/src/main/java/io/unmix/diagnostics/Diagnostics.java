package io.unmix.diagnostics;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How abundances came about. The arrays API and the Spark ML model return it, and a job's summary
 * holds it under the same names.
 *
 * @param solver the solver that ran; never {@code auto}
 * @param exact whether every pixel's solution is proven optimal for its number of materials
 * @param unprovenPixels the valid pixels for which a solver could not prove that
 * @param selectionOptimal whether no other division of a shared budget among the pixels is better;
 *     null if Salmon made none
 * @param notices what was assumed, left out or looks wrong, in words
 * @param warnings those of the notices that ask for a check or a change
 * @param verdict whether the spectra suit the pixels; null in what was stored before version 0.1.0
 * @param accuracy the error to expect of the fractions; null where nothing tells it
 */
public record Diagnostics(
    String solver,
    boolean exact,
    long unprovenPixels,
    @Nullable Boolean selectionOptimal,
    List<String> notices,
    List<String> warnings,
    @Nullable Verdict verdict,
    @Nullable Accuracy accuracy)
    implements Serializable {
  /** Copies the notices. */
  public Diagnostics {
    notices = List.copyOf(notices);
    warnings = List.copyOf(warnings);
  }

  /** Those of a fit that has no verdict yet. */
  public static Diagnostics of(
      String solver,
      boolean exact,
      long unprovenPixels,
      @Nullable Boolean selectionOptimal,
      List<Notice> notices) {
    return new Diagnostics(
        solver,
        exact,
        unprovenPixels,
        selectionOptimal,
        Notice.texts(notices),
        Notice.warnings(notices),
        null,
        null);
  }

  /** A copy with the error to expect. */
  public Diagnostics with(Accuracy expected) {
    return new Diagnostics(
        solver, exact, unprovenPixels, selectionOptimal, notices, warnings, verdict, expected);
  }
}
