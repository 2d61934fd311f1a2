package io.unmix.internal.format.csv;

import io.unmix.internal.math.bands.BandName;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the labels of a table usually mean. A material can bear any name, so a label alone never
 * makes an axis: its values must agree.
 */
final class Labels {
  private static final String FULL =
      "wave[ _.-]?(?:len(?:gth|ght|th)?|num(?:ber)?)s?|wellen(?:l(?:ä|ae|a|.)nge|zahl)n?|longueurs?(?:.?d.?onde)?|longitud.?de.?onda"
          + "|golflengte|raman.?shift|energy[\\W_]*[km]?ev|波长|波長|длина.?волны";
  private static final String SHORT =
      "waves?|wavel?|wvls?|wl|wn|cwl|lambda|λ|(?:band)?cent(?:er|re)s?|nm|[uµμ]m|microns?"
          + "|nanomet\\p{L}*|micromet\\p{L}*|cm|å|angstroms?|(?:freq(?:uency)?)?[tgm]hz";
  private static final String FILLER = "in|of|band|x|axis|cent(?:er|re|ral)|nominal|asd";
  private static final String PER_CENTIMETRE =
      "cm[ ^._{(]{0,2}[-−–⁻.][1¹]|cm_?1|1 ?/ ?cm|/cm|inverse.?c";

  private static final Pattern NAMES_WAVELENGTH = words(FULL);
  private static final Pattern HINTS_AT_WAVELENGTH =
      words(FULL + "|(?<!\\p{L})(?:" + SHORT + ")(?!\\p{L})");
  private static final Pattern ONLY_WAVELENGTH =
      words(
          "(?:"
              + FILLER
              + "){0,3}(?:"
              + FULL
              + "|"
              + SHORT
              + ")(?:"
              + SHORT
              + "|"
              + FILLER
              + "){0,4}");
  private static final Pattern WAVENUMBER =
      words(PER_CENTIMETRE + "|wave[ _.-]?num|wellenzahl|^\\W*wn(?!\\p{L})");
  private static final Pattern LENGTH_UNIT =
      words("(?<![a-z])(?:nm|[uµμ]m)(?![a-z])|nanomet\\w+|micro(?:met|n)\\w*|angstrom");
  private static final Pattern OTHER_UNIT = words("(?<!\\p{L})(?:[tgm]hz|[km]?ev|å)(?!\\p{L})");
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
              + "|(?:land.?)?cover|plot|site|file|system:index");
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

  /** As in "Wavelength (nm)" or "wl", and not in "long wavelength filter" or "NM-3". */
  static boolean isWavelength(String label) {
    String bare = label.replaceAll("(?i)" + PER_CENTIMETRE, "cm");
    return label.length() < 80
        && ONLY_WAVELENGTH.matcher(bare.replaceAll("\\P{L}", "")).matches()
        && (namesWavelength(label) || !bare.matches(".*(?<!\\.)\\d.*"));
  }

  /** Whether it is the full word for a wavelength or a wavenumber, and nothing but its unit. */
  static boolean declaresWavelength(String label) {
    return namesWavelength(label) && isWavelength(label);
  }

  static boolean speaksOfBands(String label) {
    return hintsAtWavelength(label) || isBand(label);
  }

  /** Whether the word for a wavelength or a wavenumber is written out in it. */
  static boolean namesWavelength(String label) {
    return NAMES_WAVELENGTH.matcher(label).find();
  }

  /** Whether any of its words is one for a wavelength or its unit. */
  static boolean hintsAtWavelength(String label) {
    return isWavelength(label) || HINTS_AT_WAVELENGTH.matcher(label).find();
  }

  /** The unit that the label of an axis gives, or an empty text. */
  static String unit(String label) {
    if (label.matches("(?is).*(raman|\\brel\\.? ?1/cm).*")) {
      return "Raman shift";
    }
    Matcher other = OTHER_UNIT.matcher(label);
    if (other.find()) {
      return other.group().equalsIgnoreCase("å") ? "angstrom" : other.group();
    }
    Matcher length = LENGTH_UNIT.matcher(label);
    return length.find() ? length.group() : WAVENUMBER.matcher(label).find() ? "cm-1" : "";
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
