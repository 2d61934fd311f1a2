package io.unmix.internal.format.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.regex.Pattern;

/** The ways in which files write numbers. One file uses one of them. */
public enum NumberStyle {
  /** As in 1234.5. */
  POINT("(?:\\d+\\.?\\d*+|\\.\\d+)"),
  /** As in 1234,5. */
  COMMA("(?:\\d+,?\\d*+|,\\d+)"),
  /** As in 1,234.5 or 1'234.5. */
  GROUPED_POINT(
      "(?:(?:[1-9]\\d{0,2}([,'’ \\u00a0\\u202f])\\d{3}(?:\\1\\d{3}){0,4}|\\d++)(?:\\.\\d*+)?)"),
  /** As in 1.234,5 or 1 234,5. */
  GROUPED_COMMA(
      "(?:(?:[1-9]\\d{0,2}([.'’ \\u00a0\\u202f])\\d{3}(?:\\1\\d{3}){0,4}|\\d++)(?:,\\d*+)?)");

  private static final int LONGEST_NUMBER = 400;
  private static final Pattern GROUPING = Pattern.compile("[.,'’ \\u00a0\\u202f]");
  private static final Pattern MISSING =
      Pattern.compile("(?i)|[+-]?(nan|inf|infinity)|#?n/?a|<na>|null|none|-{1,2}");

  private final Pattern pattern;

  NumberStyle(String digits) {
    pattern = Pattern.compile("[+\\-\\u2212]?" + digits + "(?:[eEdD][+-]?\\d+)?");
  }

  /** Whether the text is a number in this style. */
  public boolean matches(String text) {
    return text.length() <= LONGEST_NUMBER && (isPlain(text) || pattern.matcher(text).matches());
  }

  private char mark() {
    return this == POINT || this == GROUPED_POINT ? '.' : ',';
  }

  /** Whether it is like -12.5e-3. Nearly all numbers are, and the pattern is slow for millions. */
  private boolean isPlain(String text) {
    int at = afterDigits(text, text.startsWith("-") ? 1 : 0);
    if (at > 0 && at < text.length() && text.charAt(at) == mark()) {
      at = afterDigits(text, at + 1);
    }
    if (at > 0 && at + 1 < text.length() && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      char sign = text.charAt(at + 1);
      at = afterDigits(text, at + (sign == '+' || sign == '-' ? 2 : 1));
    }
    return at == text.length();
  }

  /** The end of the digits that start at a place; -1 if none do. */
  private static int afterDigits(String text, int start) {
    int at = start;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at > start ? at : -1;
  }

  /** Whether the text is empty or one of the usual words for a missing value. */
  public static boolean missing(String text) {
    return MISSING.matcher(text).matches();
  }

  /** The value of a text that {@link #matches}; NaN for any other. */
  public double parse(String text) {
    if (text.length() <= LONGEST_NUMBER && isPlain(text)) {
      return NumberInput.parseDouble(text.replace(',', '.'), true);
    }
    if (!matches(text)) {
      return Double.NaN;
    }
    String plain = text.replace('\u2212', '-').replace('d', 'e').replace('D', 'e');
    if (this != POINT) {
      String marked = plain.replace(mark(), '_');
      plain = GROUPING.matcher(marked).replaceAll("").replace('_', '.');
    }
    return Double.parseDouble(plain);
  }
}
