package io.unmix.internal.result;

import io.unmix.diagnostics.Verdict;
import java.util.Optional;

/** The verdicts with which a result is delivered. One with any other is rejected. */
public enum Acceptance {
  ONLY_SOUND,
  UNLESS_POOR,
  ANY;

  /** Whether it rejects a result with this verdict. A job without maps has none. */
  public boolean rejects(Optional<Verdict> verdict) {
    return verdict
        .filter(
            given ->
                this == ONLY_SOUND
                    ? !given.sound()
                    : this == UNLESS_POOR && given.level().equals("poor"))
        .isPresent();
  }
}
