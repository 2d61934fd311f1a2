package io.unmix.internal.option;

import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a front end writes the names of options, in its help and in messages. */
public enum Spelling {
  /** As in {@code --max-error}. */
  FLAGS,
  /** As in {@code maxError}. */
  NAMES;

  /** Formats a message whose arguments may be options and the constants of word options. */
  public String format(String template, @Nullable Object... arguments) {
    return String.format(Locale.ROOT, template, Arrays.stream(arguments).map(this::of).toArray());
  }

  private @Nullable Object of(@Nullable Object argument) {
    if (argument instanceof Option<?> option) {
      return this == FLAGS ? option.flag() : option.name();
    }
    return argument instanceof Enum<?> word ? Words.of(word) : argument;
  }
}
