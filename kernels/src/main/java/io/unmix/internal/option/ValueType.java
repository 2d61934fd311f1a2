package io.unmix.internal.option;

import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The values that an option can take.
 *
 * @param expected what they look like, for the message about one that does not
 * @param parser throws an {@link IllegalArgumentException} for any other text
 */
public record ValueType<T>(Kind kind, String expected, Function<String, T> parser) {
  public static final ValueType<Boolean> SWITCH =
      new ValueType<>(Kind.SWITCH, "true or false", ValueType::truth);
  public static final ValueType<Integer> INTEGER =
      new ValueType<>(Kind.INTEGER, "a whole number", Integer::valueOf);
  public static final ValueType<Long> LONG =
      new ValueType<>(Kind.LONG, "a whole number", Long::valueOf);
  public static final ValueType<Double> NUMBER =
      new ValueType<>(Kind.NUMBER, "a number", Double::valueOf);
  public static final ValueType<String> TEXT = new ValueType<>(Kind.TEXT, "text", text -> text);

  /** For an option that may be given several times. */
  public static final ValueType<List<String>> TEXTS = new ValueType<>(Kind.TEXTS, "text", List::of);

  /** For a number that may be given several times. Semicolons join them. */
  public static final ValueType<List<Double>> NUMBERS =
      new ValueType<>(
          Kind.NUMBERS,
          "a number",
          text -> Arrays.stream(text.split(";", -1)).map(Double::valueOf).toList());

  /** What a front end must offer for them. */
  public enum Kind {
    SWITCH,
    INTEGER,
    LONG,
    NUMBER,
    NUMBERS,
    WORD,
    TEXT,
    TEXTS
  }

  /** The constants of an enum, as {@link Words} writes them. */
  public static <E extends Enum<E>> ValueType<E> words(Class<E> type) {
    return new ValueType<>(
        Kind.WORD,
        Arrays.stream(type.getEnumConstants())
            .map(Words::of)
            .collect(Collectors.joining(", ", "one of ", "")),
        word -> Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_')));
  }

  private static Boolean truth(String text) {
    if (!text.matches("(?i)true|false")) {
      throw new IllegalArgumentException(text);
    }
    return Boolean.valueOf(text);
  }
}
