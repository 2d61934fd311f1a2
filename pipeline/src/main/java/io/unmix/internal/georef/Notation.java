package io.unmix.internal.georef;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers and names as the texts that describe a map write them. */
final class Notation {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,99}\\.?\\d{0,99}|\\.\\d{1,99})([eE][+-]?\\d{1,4})?");
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");
  private static final Pattern FILLERS =
      Pattern.compile("^d_|datum|ensemble|19(?=\\d\\d)|[^a-z0-9+]");

  private Notation() {}

  /** NaN for anything but a decimal number. */
  static double parse(String text) {
    String plain = text.strip().replace('\u2212', '-').replaceAll("[dD]", "e");
    return NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
  }

  /** A number that reads back to the same double. */
  static String number(double value) {
    return value == (double) (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  /** The number with a decimal point and no exponent. */
  static String real(double value) {
    String plain = Double.isFinite(value) ? BigDecimal.valueOf(value).toPlainString() : "0";
    return plain.contains(".") ? plain : plain + ".0";
  }

  /** A name without what the spellings of Esri, GDAL and EPSG differ in. */
  static String key(String name) {
    return FILLERS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  static String oneLine(String text) {
    return CONTROLS.matcher(text).replaceAll(" ").strip();
  }
}
