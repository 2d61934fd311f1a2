package io.unmix.internal.format.vector;

import io.unmix.internal.format.text.NumberStyle;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a longitude or latitude as people and GPS receivers write it, such as 52°30'15" N. */
final class Degrees {
  private static final String PART = "(\\d{1,3}(?:[.,]\\d++)?+)";
  private static final Pattern ANGLE =
      Pattern.compile(
          "([NSEW]?)\\h*+([-+\\u2212]?)"
              + PART
              + "(?:[°º˚D:\\h]++(?:"
              + PART
              + "(?:['′’:\\h]++(?:"
              + PART
              + "[\"″”'′’\\h]*+)?)?)?)?([NSEW]?)");

  private Degrees() {}

  /**
   * NaN if it is no such angle.
   *
   * @param hemispheres the letters of the positive and of the negative one
   */
  static double parse(String text, String hemispheres) {
    Matcher angle = ANGLE.matcher(text.toUpperCase(Locale.ROOT));
    if (!angle.matches()) {
      return NumberStyle.POINT.parse(text.replace(',', '.'));
    }
    String letter = angle.group(1) + angle.group(6);
    boolean minus = !angle.group(2).isEmpty() && !angle.group(2).equals("+");
    boolean negative = letter.equals(hemispheres.substring(1));
    if (!negative && !letter.isEmpty() && (minus || !letter.equals(hemispheres.substring(0, 1)))) {
      return Double.NaN;
    }
    double value = 0;
    for (int part = 0; part < 3 && angle.group(3 + part) != null; part++) {
      double own = Double.parseDouble(angle.group(3 + part).replace(',', '.'));
      // Only the last part may have decimals.
      boolean sound = part == 0 || (own <= 60 && angle.group(2 + part).matches("\\d+"));
      value += sound ? own / Math.pow(60, part) : Double.NaN;
    }
    return minus || negative ? -value : value;
  }
}
