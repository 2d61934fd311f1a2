package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.text.Words;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What the labels of a table usually mean. A material can bear any name, so a label alone never
 * makes an axis: its values must agree.
 */
final class Labels {
  private static final Pattern BAND =
      words(
          "[#\\s]*(?:bands?|chan(?:nels?)?|kanal|bande)[ _.]*(?:no\\.?|#|num(?:ber)?|index|id|names?)?");
  private static final Pattern INDEX =
      words(
          "[#\\s]*(?:(?:index|idx|id|no\\.?|nr\\.?|row)(?:[ _]?(?:no\\.?|number|index|id))?"
              + "|unnamed: \\d[.\\d]*|x(?:\\.\\d)?|\\.{3}\\d|level_0)?");
  private static final Pattern NAME =
      words(
          "(?:(?:spectr(?:um|a)|sample|material|endmember)[ _.]?)?names?|materials?|endmembers?|labels?");
  private static final Pattern IDENTIFIER =
      words(
          "(?:\\p{L}+[ _.])?(?:names?|id|label|class|type)|(?:f|object|o|u|sample|plot|class|point)id"
              + "|materials?|endmembers?|samples?|species|spectr(?:um|a)|minerals?|targets?|category"
              + "|(?:land.?)?cover|plot|site|file(?:name)?|system:index");
  private static final Pattern PROPERTY =
      words(
          "[xyz]|lat|lon|long|lng|latitude|longitude|easting|northing|elev(?:ation)?|alt(?:itude)?"
              + "|year|month|day|doy|date|time|line|row|col(?:umn)?|code|group|level.?\\d|cluster"
              + "|rep(?:licate)?|area|count|n|ndvi|evi|ndwi|(?:qa|qc)(?:_.*)?|\\p{L}+[ _.](?:code|no\\.?|number)");
  private static final Pattern REMARK =
      words(
          ".*(?:(?<!\\p{L})(?:date|time|notes?)(?!\\p{L})|timestamp|datetime|comment|descr|remark).*|\\.geo");
  private static final Pattern WIDTH = words("(?:fwhm|band.?widths?|bandpass)(?:\\W.*|_.*)?");
  private static final Pattern GOOD = words("bbl|good(?:.?(?:bands?|wavelengths?))?|valid|use");
  private static final Pattern FLAG = words("bad(?:.?bands?)?|mask|flags?|q[ac]|quality|detector");
  private static final Pattern VISIBLE = words("coastal.*|blue|green|yellow|red|pan");
  private static final Pattern INFRARED =
      words("red.?edge.?\\d?|nir.?\\d*|near.?infra.*|swir.?\\d*|cirrus|tir.?\\d?");
  private static final Pattern VALUE =
      words(
          "(?:values?|refl\\p{L}*|rfl|rho|radiance|absorbance|intensity|signal|r|y)(?:\\W.*|_.*)?");

  private Labels() {}

  private static Pattern words(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** Some labels, for a message. */
  static String listed(List<String> labels) {
    return Words.listed(labels.stream().map(Text::quote).toList());
  }

  /** Whether it is a title for wavelengths or for bands, and nothing else. */
  static boolean isAxis(String label) {
    return WavelengthLabel.isAxis(label) || isBand(label);
  }

  /** Whether it is the full word for a wavelength or a wavenumber, and nothing but its unit. */
  static boolean declaresWavelength(String label) {
    return WavelengthLabel.hasFullWord(label) && WavelengthLabel.isAxis(label);
  }

  static boolean speaksOfBands(String label) {
    return WavelengthLabel.hintsAtAxis(label) || isBand(label);
  }

  /** Whether it is a letter, or what a program calls a column that has no name, such as "V3". */
  static boolean isPlaceholder(String label) {
    return label.length() == 1 || Tag.of(label).filter(Tag::isPlaceholder).isPresent();
  }

  /** Whether the numbers of a column count its rows, or are whole and titled as such a count. */
  static boolean numbersRows(Table table, int column, double[] values) {
    boolean titled =
        table.headerRows() > 0
            && table.titles(column).stream().allMatch(title -> isIndex(title) || isBand(title));
    return Axes.isWhole(values)
        && (titled
            || (values.length > (Axes.counts(values) ? 2 : 3)
                && Axes.areConsecutive(values)
                && values[0] < 200));
  }

  /** Whether it labels metadata or a total, where a band's name could stand as well. */
  static boolean isAboutSpectra(String label) {
    return isMetadata(label) || Statistics.isName(label);
  }

  static boolean isBand(String label) {
    return BAND.matcher(label).matches();
  }

  /** As in "Sentinel-2 band". */
  static boolean endsWithBand(String label) {
    return isBand(label.replaceFirst(".*[ _.]", ""));
  }

  /** What R, pandas and people put above row numbers; that includes nothing at all. */
  static boolean isIndex(String label) {
    return INDEX.matcher(label).matches();
  }

  static boolean isName(String label) {
    return NAME.matcher(label).matches();
  }

  /** Whether it says what a spectrum is, or which. */
  static boolean isIdentifier(String label) {
    return isName(label) || IDENTIFIER.matcher(label).matches();
  }

  /** Whether it is known to describe a spectrum, where a band's name could stand as well. */
  static boolean isMetadata(String label) {
    return isIdentifier(label) || isIndex(label) || PROPERTY.matcher(label).matches();
  }

  /** Whether it heads dates or free text, which make poor names. */
  static boolean isRemark(String label) {
    return REMARK.matcher(label).matches();
  }

  static boolean isWidth(String label) {
    return WIDTH.matcher(label).matches();
  }

  /** Whether it heads flags in which 0 marks a bad band. */
  static boolean isGoodBands(String label) {
    return GOOD.matcher(label).matches();
  }

  static boolean isFlag(String label) {
    return FLAG.matcher(label).matches();
  }

  /** Whether it is a multispectral band's name. */
  static boolean isColour(String label) {
    return VISIBLE.matcher(label).matches()
        || isInfrared(label)
        || BandName.isColour(BandName.key(label));
  }

  static boolean isInfrared(String label) {
    return INFRARED.matcher(label).matches();
  }

  /** Whether it names the measured quantity. */
  static boolean isValue(String label) {
    return VALUE.matcher(label).matches();
  }
}
