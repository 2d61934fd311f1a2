package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Counts the cells that each style of number can read. */
final class StyleTally {
  private static final NumberStyle[] STYLES = NumberStyle.values();
  private static final Pattern THOUSANDS_OR_DECIMALS = Pattern.compile("-?[1-9]\\d{0,2},\\d{3}");

  private final double[] matches = new double[STYLES.length];
  private String undecided = "";
  private boolean decimalComma;

  static StyleTally of(List<Delimited.Row> rows) {
    StyleTally tally = new StyleTally();
    rows.forEach(tally::add);
    return tally;
  }

  /** A spreadsheet shows 0.1 as 10%. */
  static String withoutPercent(String cell) {
    return cell.endsWith("%")
        ? cell.substring(0, cell.length() - 1).replace('\u00a0', ' ').replace('\u202f', ' ').strip()
        : cell;
  }

  static boolean isNumberInAnyStyle(String cell) {
    return Arrays.stream(STYLES).anyMatch(style -> style.matches(withoutPercent(cell)));
  }

  void add(Delimited.Row row) {
    for (String written : row.cells()) {
      String cell = withoutPercent(written);
      for (NumberStyle style : STYLES) {
        matches[style.ordinal()] += style.matches(cell) ? 1 : 0;
      }
      if (!decimalComma && cell.contains(",") && NumberStyle.COMMA.matches(cell)) {
        decimalComma = !THOUSANDS_OR_DECIMALS.matcher(cell).matches();
        undecided = undecided.isEmpty() ? cell : undecided;
      }
    }
  }

  NumberStyle best() {
    return STYLES[Spectra.argmax(matches)];
  }

  /** A cell such as 1,234, if every comma could mark decimals as well as thousands. */
  Optional<String> ambiguous() {
    return best() == NumberStyle.COMMA && !decimalComma ? Optional.of(undecided) : Optional.empty();
  }

  /** The best style, unless the commas leave it open. */
  NumberStyle unambiguous(Location file) {
    if (ambiguous().isPresent()) {
      throw file.refuse(
          "the comma in "
              + Text.quote(undecided)
              + " could mark decimals or thousands. Save the file with decimal points and no thousands separator");
    }
    return best();
  }
}
