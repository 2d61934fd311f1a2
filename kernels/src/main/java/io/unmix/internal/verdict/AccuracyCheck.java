package io.unmix.internal.verdict;

import io.unmix.diagnostics.Accuracy;
import io.unmix.internal.text.Words;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says where the error to expect comes from, and whether a constant would do as well. */
public final class AccuracyCheck {
  /** The folds choose the fit that they score, so random fractions often come out just under 1. */
  private static final double BETTER = 0.95;

  private AccuracyCheck() {}

  /** How the figures came about, and what they cannot see. */
  public static String basis(Accuracy accuracy) {
    return accuracy.source().equals(Accuracy.FOLDS)
        ? "From training pixels that were held out, a strip at a time."
        : "From mixtures of held-out library spectra. Ground that the library lacks adds to it.";
  }

  static Stream<Doubt> of(@Nullable Accuracy accuracy) {
    if (accuracy == null || accuracy.rmse() < BETTER * accuracy.constantRmse()) {
      return Stream.empty();
    }
    return Stream.of(
        new Doubt(
            false,
            "no-better-than-constant",
            "The fractions are expected to be off by %s (RMSE), and a map that holds their means everywhere by %s. %s"
                .formatted(
                    Words.rounded(accuracy.rmse(), 3),
                    Words.rounded(accuracy.constantRmse(), 3),
                    accuracy.source().equals(Accuracy.FOLDS)
                        ? "Check the plots' places and dates, add plots, or merge classes that look alike."
                        : "Merge classes that look alike, or learn from known fractions.")));
  }
}
