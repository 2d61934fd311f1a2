package io.unmix.internal.text;

import io.unmix.error.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Constants, lists, band numbers and figures as users read and type them. */
public final class Words {
  private static final int LISTED = 12;

  private Words() {}

  /** The first few of some items, and how many others there are: {@code a, b and 3 more}. */
  public static String listed(Collection<String> items, int most) {
    return String.join(", ", items.stream().limit(most).toList())
        + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
  }

  /** As many of some items as a sentence can take. */
  public static String listed(Collection<String> items) {
    return listed(items, LISTED);
  }

  /** Rising indices that are counted from 0, as users write them: {@code 5-103,114}. */
  public static String ranges(int[] indices) {
    StringJoiner text = new StringJoiner(",");
    int start = 0;
    for (int i = 0; i < indices.length; i++) {
      if (i + 1 == indices.length || indices[i + 1] != indices[i] + 1) {
        text.add((indices[start] + 1) + (i > start ? "-" + (indices[i] + 1) : ""));
        start = i + 1;
      }
    }
    return text.toString();
  }

  /** In lower case, with hyphens. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The constant that a user named as the value of an option. */
  public static <E extends Enum<E>> E parse(Class<E> type, String option, String word) {
    List<String> words = Arrays.stream(type.getEnumConstants()).map(Words::of).toList();
    int index = words.indexOf(word.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (index < 0) {
      throw new BadInputException(
          option + " must be one of " + String.join(", ", words) + ", got '" + word + "'");
    }
    return type.getEnumConstants()[index];
  }

  /** A number rounded to some significant digits, for reading. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 9 ? rounded.toString() : rounded.toPlainString();
  }

  /** A text as one word of a shell's command. */
  public static String forShell(String text) {
    return text.matches("[\\w/.:-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** A message with its full stop, unless it ends in a command on a line of its own. */
  public static String closed(String message) {
    return message.contains(":\n") ? message : message + ".";
  }
}
