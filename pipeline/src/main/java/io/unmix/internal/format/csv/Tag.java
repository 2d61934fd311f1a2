package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.WavelengthLabel;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A label that is a number with some text around it, such as "450 nm", "X450" or "SR_B2". */
record Tag(String prefix, double number, String suffix) {
  /** Stands for a label without a number. */
  static final Tag NONE = new Tag("?", Double.NaN, "");

  private static final Pattern FORM =
      Pattern.compile(
          "(\\D{0,20}?)(\\d+(?:[.,]\\d+)?(?:[eE][+-]?\\d{1,2})?)(\\D{0,12}|\\W?\\(?cm\\D{0,2}1\\)?)");
  private static final Pattern OF_BAND =
      Pattern.compile("(?i)(.*[^a-z])?(b|band|ch|chan|channel|layer|lyr)[ _.-]?");
  private static final Pattern OF_QUANTITY =
      Pattern.compile("(?i)(w|r|ref|rfl|spc|spec)[ _.(]?|[xr]\\W");
  private static final Pattern OF_NAME =
      Pattern.compile(
          "(?i)(sample|spectrum|em|endmember|material|class|plot|site|mineral)[ _.#-]*");
  private static final Pattern OF_NOTHING = Pattern.compile("(?i)(|v|x|var|col|column)[ _.]?");

  /** A longer length, as in "quartz 250 µm", is the size of grains. */
  private static final double LONGEST_NANOMETRES = 30_000;

  static Optional<Tag> of(String label) {
    Matcher form = FORM.matcher(label);
    return form.matches()
        ? Optional.of(
            new Tag(
                form.group(1), Double.parseDouble(form.group(2).replace(',', '.')), form.group(3)))
        : Optional.empty();
  }

  boolean isBare() {
    return prefix.isEmpty() && suffix.isEmpty();
  }

  boolean isOfBand() {
    return OF_BAND.matcher(prefix).matches();
  }

  /** Whether the text around the number would suit a wavelength. */
  boolean suitsWavelength() {
    String label = prefix + Text.number(number) + suffix;
    return isOfBand()
        || !Double.isNaN(WavelengthLabel.number(label))
        || (suffix.isEmpty() && OF_QUANTITY.matcher(prefix).matches())
        || (WavelengthLabel.hintsAtAxis(prefix + " " + suffix)
            && !(WavelengthLabel.nanometres(label) > LONGEST_NANOMETRES));
  }

  /** Whether it numbers spectra, as "sample 3" does. */
  boolean isOfSpectrum() {
    return OF_NAME.matcher(prefix).matches();
  }

  /** Whether it is what a program calls a column that has no name, such as "V3". */
  boolean isPlaceholder() {
    return OF_NOTHING.matcher(prefix).matches();
  }
}
