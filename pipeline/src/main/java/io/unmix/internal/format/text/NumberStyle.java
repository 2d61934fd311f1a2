package io.unmix.internal.format.text;

import java.util.regex.Pattern;

/** The ways in which files write numbers. One file uses one of them. */
public enum NumberStyle {
  /** As in 1234.5. */
  POINT("(?:\\d+\\.?\\d*+|\\.\\d+)"),
  /** As in 1234,5. */
  COMMA("(?:\\d+,?\\d*+|,\\d+)"),
  /** As in 1,234.5 or 1'234.5. */
  GROUPED_POINT("(?:(?:[1-9]\\d{0,2}(?:[,'’ \\u00a0\\u202f]\\d{3}){1,5}|\\d++)\\.?\\d*+)"),
  /** As in 1.234,5 or 1 234,5. */
  GROUPED_COMMA("(?:(?:[1-9]\\d{0,2}(?:[.'’ \\u00a0\\u202f]\\d{3}){1,5}|\\d++),?\\d*+)");

  private static final int LONGEST_NUMBER = 400;
  private static final Pattern GROUPING = Pattern.compile("[.,'’ \\u00a0\\u202f]");
  private static final Pattern MISSING =
      Pattern.compile("(?i)|[+-]?(nan|inf|infinity)|#?n/?a|null|none|-{1,2}");

  private final Pattern pattern;

  NumberStyle(String digits) {
    pattern = Pattern.compile("[+\\-\\u2212]?" + digits + "(?:[eEdD][+-]?\\d+)?");
  }

  /** Whether the text is a number in this style. */
  public boolean matches(String text) {
    return text.length() <= LONGEST_NUMBER && pattern.matcher(text).matches();
  }

  /** Whether the text is empty or one of the usual words for a missing value. */
  public static boolean missing(String text) {
    return MISSING.matcher(text).matches();
  }

  /** The value of a text that {@link #matches}; NaN for any other. */
  public double parse(String text) {
    if (!matches(text)) {
      return Double.NaN;
    }
    String plain = text.replace('\u2212', '-').replace('d', 'e').replace('D', 'e');
    if (this != POINT) {
      String marked = plain.replace(this == GROUPED_POINT ? '.' : ',', '_');
      plain = GROUPING.matcher(marked).replaceAll("").replace('_', '.');
    }
    return Double.parseDouble(plain);
  }
}
