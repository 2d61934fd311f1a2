package io.unmix.internal.verdict;

import java.util.Optional;
import java.util.function.Supplier;

/** What one check has found, and whether that makes the result poor. */
record Doubt(boolean grave, String code, String text) {
  /** A doubt if it was found. Its text is made only then. */
  static Optional<Doubt> when(boolean found, boolean grave, String code, Supplier<String> text) {
    return found ? Optional.of(new Doubt(grave, code, text.get())) : Optional.empty();
  }
}
