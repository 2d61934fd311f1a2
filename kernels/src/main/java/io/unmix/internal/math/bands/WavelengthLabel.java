package io.unmix.internal.math.bands;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Recognizes wavelengths in text: the title of a spectral axis, as in "Wavelength (nm)" or "wvl",
 * and the label of one band, as in "450", "X450.5" or "band 1 (0.45 um)".
 */
public final class WavelengthLabel {
  /** The unit of an axis of Raman shifts. */
  public static final String RAMAN_SHIFT = "Raman shift";

  /** A pattern for the names that programs give to a variable of wavelengths, in lower case. */
  public static final String VARIABLE =
      "(?:(?:cent(?:er|re|ral)_?)?(?:wave_?lengths?|wvls?|wl)|wavelen|wav|waves?|lambda|band_?cent(?:er|re)s?)";

  private static final String FULL =
      "wave[ _.-]?(?:len(?:gth|ght|th)?|num(?:ber)?)s?|wellen(?:l(?:ä|ae|a|.)nge|zahl)n?|longueurs?(?:.?d.?onde)?|longitud.?de.?onda"
          + "|golflengte|raman.?shift|energy[\\W_]*[km]?ev|波长|波長|длина.?волны";
  private static final String SHORT =
      "waves?|wavel?|wvls?|wl|wn|cwl|lambda|λ|(?:band)?cent(?:er|re)s?|cm|å|angstroms?|(?:freq(?:uency)?)?[tgm]hz|"
          + SpectralUnit.LENGTH;
  private static final String FILLER = "in|of|band|x|axis|cent(?:er|re|ral)|nominal|asd";
  private static final String PER_CENTIMETRE =
      "cm[ ^._{(]{0,2}[-−–⁻.][1¹]|cm_?1|1 ?/ ?cm|/cm|inverse.?c";
  private static final int LONGEST_TITLE = 80;

  private static final Pattern FULL_WORD = words(FULL);
  private static final Pattern ANY_WORD = words(FULL + "|" + word(SHORT));
  private static final Pattern TITLE =
      words("(?:%s){0,3}(?:%s|%s)(?:%s|%s){0,4}".formatted(FILLER, FULL, SHORT, SHORT, FILLER));
  private static final Pattern WAVENUMBER =
      words(PER_CENTIMETRE + "|wave[ _.-]?num|wellenzahl|^\\W*wn(?!\\p{L})");
  private static final Pattern LENGTH_UNIT =
      words(word("nm|[uµμ]m") + "|nanomet\\w+|micro(?:met|n)\\w*|angstrom");
  private static final Pattern OTHER_UNIT = words(word("[tgm]hz|[km]?ev|å"));

  private static final String NUMBER = "(\\d{1,6}(?:[.,]\\d{1,20})?)";
  private static final Pattern WITH_UNIT =
      words(
          "(?<![\\d.,])(?:%s ?[-–] ?)?%s[ _]?(%s)(?![a-z])"
              .formatted(NUMBER, NUMBER, SpectralUnit.LENGTH));
  private static final Pattern BARE =
      words(
          "(?:(?:x|wl|wvl|wavelength|band|rho[stw]?|rrs|refl\\p{L}*)[ _=:]{0,3})?"
              + NUMBER
              + "|.*\\((\\d{1,6}\\.\\d{1,20})\\)");

  /** Numbers outside these nanometres are something else, such as counts or sizes of grains. */
  private static final double SHORTEST = 200;

  private static final double LONGEST = 20_000;

  private WavelengthLabel() {}

  private static Pattern words(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  private static String word(String pattern) {
    return "(?<!\\p{L})(?:" + pattern + ")(?!\\p{L})";
  }

  /** As in "Wavelength (nm)" or "wl", and not in "long wavelength filter" or "NM-3". */
  public static boolean isAxis(String title) {
    String bare = title.replaceAll("(?i)" + PER_CENTIMETRE, "cm");
    return title.length() < LONGEST_TITLE
        && TITLE.matcher(bare.replaceAll("\\P{L}", "")).matches()
        && (hasFullWord(title) || !bare.matches(".*(?<!\\.)\\d.*"));
  }

  /** Whether the word for a wavelength, a wavenumber or a Raman shift is written out in a title. */
  public static boolean hasFullWord(String title) {
    return FULL_WORD.matcher(title).find();
  }

  /** Whether any word of a title is one for a wavelength or its unit. */
  public static boolean hintsAtAxis(String title) {
    return isAxis(title) || ANY_WORD.matcher(title).find();
  }

  /** Whether a title is that of Raman shifts. */
  public static boolean isRaman(String title) {
    return title.matches("(?is).*(raman|\\brel\\.? ?1/cm).*");
  }

  /** The unit that a title or a band's label gives, fit for {@link Wavelengths}; or nothing. */
  public static String unit(String label) {
    if (isRaman(label)) {
      return RAMAN_SHIFT;
    }
    Matcher other = OTHER_UNIT.matcher(label);
    if (other.find()) {
      return other.group().equalsIgnoreCase("å") ? "angstrom" : other.group();
    }
    Matcher length = LENGTH_UNIT.matcher(label);
    return length.find() ? length.group() : WAVENUMBER.matcher(label).find() ? "cm-1" : "";
  }

  /** The unit of an axis that has a name, and may state a unit beside it. */
  public static String unit(String name, String stated) {
    if (isRaman(name) && !SpectralUnit.isLength(stated)) {
      return RAMAN_SHIFT;
    }
    return WAVENUMBER.matcher(name).find() && !SpectralUnit.isKnown(stated) ? "cm-1" : stated;
  }

  /**
   * The wavelengths in the labels of all bands: in nanometres if each has a unit, without a unit if
   * they are bare numbers that do not count the bands, and otherwise none.
   */
  public static Wavelengths ofBands(List<String> labels) {
    double[] stated =
        completed(labels.stream().mapToDouble(WavelengthLabel::nanometres).toArray(), labels);
    if (plausible(stated)) {
      return new Wavelengths(stated, new double[0], "nm");
    }
    double[] bare = labels.stream().mapToDouble(WavelengthLabel::number).toArray();
    Wavelengths found = Wavelengths.of(bare);
    return bare.length > 1 && !counts(bare, labels) && plausible(found.inNanometres().centres())
        ? found
        : Wavelengths.NONE;
  }

  private static boolean counts(double[] numbers, List<String> labels) {
    return Arrays.stream(numbers).allMatch(v -> v == Math.rint(v) && v < SHORTEST)
        // "Band 201", "Band 202" and so on are what is left of a longer count.
        || (labels.stream().allMatch(label -> label.matches("(?i)band\\D*\\d+"))
            && (Arrays.stream(numbers).anyMatch(v -> v < 1.5 * SHORTEST)
                || IntStream.range(1, numbers.length)
                    .anyMatch(i -> numbers[i] == numbers[i - 1] + 1)));
  }

  /** Bands that are not spectral have no wavelength, and take that of the first that has one. */
  public static double[] completed(double[] values, List<String> names) {
    double first = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(Double.NaN);
    return IntStream.range(0, values.length)
        .mapToDouble(
            b -> Double.isNaN(values[b]) && !BandName.isSpectral(names.get(b)) ? first : values[b])
        .toArray();
  }

  private static boolean plausible(double[] nanometres) {
    return Arrays.stream(nanometres).allMatch(v -> v >= SHORTEST && v <= LONGEST)
        && 2 * Arrays.stream(nanometres).distinct().count() > nanometres.length;
  }

  /** The last length in a label, in nanometres; of a range, the middle. NaN if there is none. */
  public static double nanometres(String label) {
    double nanometres = Double.NaN;
    for (Matcher found = WITH_UNIT.matcher(label); found.find(); ) {
      double end = parse(found.group(2));
      double start = found.group(1) == null ? end : parse(found.group(1));
      double factor = found.group(3).matches("(?i)n.*") ? 1 : 1000;
      boolean range =
          start > end / 2
              && start < end
              && start * factor >= 1.5 * SHORTEST
              && !label.matches("(?i)(b|band)[ _]?\\d+ ?[-–].*");
      nanometres = factor * (range ? (start + end) / 2 : end);
    }
    return nanometres;
  }

  /** The number in a label that has no unit, as in "450", "X450.5" or "Rrs_443". Else NaN. */
  public static double number(String label) {
    Matcher found = BARE.matcher(label.strip());
    return found.matches() ? parse(found.group(found.group(1) == null ? 2 : 1)) : Double.NaN;
  }

  private static double parse(String number) {
    return Double.parseDouble(number.replace(',', '.'));
  }
}
