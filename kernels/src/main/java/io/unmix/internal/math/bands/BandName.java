package io.unmix.internal.math.bands;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What the name of a band says: which band of a sensor it is, and whether it is spectral at all.
 */
public final class BandName {
  /** What a band holds. Only spectral ones are unmixed. */
  public enum Role {
    SPECTRAL("(?!)"),
    QUALITY(
        "(.*_)?(qa|qai|qc|bqa|quality|mask|fmask|datamask|udm\\d?|scl|clm)(_.*)?|qa\\d+|msk_.*|cl[dp]|cloud.*|cs_cdf|.*_flags?|state_1km|sur_refl_state.*|clear|snw|aot|wvp|sr_atmos_opacity|sr_aerosol"),
    THERMAL("st_.*|(lwir|tirs?|thermal)(_?\\d*|_.*)|b6_vcid_\\d|surface_temperature"),
    ALPHA("alpha"),
    DERIVED("nd[a-z]i|evi|savi|nbr|tci(_[rgb])?|[sv][az]a|elevation|dem");

    private final Pattern names;

    Role(String names) {
      this.names = Pattern.compile(names);
    }
  }

  /** A customary name for part of the spectrum, and the nanometres at which that part ends. */
  private record Colour(String key, String synonyms, double end) {}

  private static final double START = 400;

  private static final List<Colour> COLOURS =
      List.of(
          new Colour("coastal", "coastal(aerosol|blue)?|aerosols?|ultrablue", 448),
          new Colour("blue", "blue", 520),
          new Colour("green", "green", 590),
          new Colour("yellow", "yellow", 625),
          new Colour("red", "red", 690),
          new Colour("rededge", "(vegetation)?rededge1?|re1?", 737),
          new Colour("rededge2", "(vegetation)?rededge2|re2", 760),
          new Colour("rededge3", "(vegetation)?rededge3|re3", 787),
          new Colour("nir", "(broad)?nir(1|broad)?|nearinfrared|nearir", 850),
          new Colour("nir08", "nir08|narrownir|nirnarrow|rededge4", 900),
          new Colour("nir09", "nir09|watervapou?r", 1000),
          new Colour("cirrus", "cirrus", 1450),
          new Colour("swir16", "swir16?|shortwaveinfrared1", 1900),
          new Colour("swir22", "swir22?|shortwaveinfrared2", 2500));

  private static final Pattern CODE =
      Pattern.compile(
          "(?:(?:sr|toa|boa)[ _]?b(?:and)?|b)0*(\\d{1,3}a?)(?:[ _-]\\d\\d ?m|[ ,(].*)?");

  /** What programs call a band of which they know nothing. */
  private static final Pattern GENERIC =
      Pattern.compile(
          "(band|layer|lyr|channel|chan|ch|v|x|var|col)?[ _.#-]*\\d.*|.*\\(band \\d.*|gray|undefined|");

  private BandName() {}

  /** The role that a name implies. */
  public static Role role(String name) {
    // GDAL describes Sentinel-2's layers as in "SCL, Scene Classification".
    String words =
        name.strip().toLowerCase(Locale.ROOT).replaceFirst(",.*", "").replaceAll("[ .-]", "_");
    return Arrays.stream(Role.values())
        .filter(role -> role.names.matcher(words).matches())
        .findFirst()
        .orElse(Role.SPECTRAL);
  }

  /** Whether a name gives its band no other role. */
  public static boolean isSpectral(String name) {
    return role(name) == Role.SPECTRAL;
  }

  /** Whether a band is spectral, among bands that have these names or none. */
  public static boolean isSpectral(List<String> names, int band) {
    return names.isEmpty() || isSpectral(names.get(band));
  }

  /**
   * One spelling for all names of a band, such as b2 for SR_B2 and B02; empty if it says nothing.
   */
  public static String key(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    Matcher code = CODE.matcher(lower);
    if (code.matches()) {
      return "b" + code.group(1);
    }
    String letters = lower.replaceAll("^band[ _]?\\d*|band$|\\([\\d.].*\\)|[^\\p{L}\\d]", "");
    return COLOURS.stream()
        .filter(colour -> letters.matches(colour.synonyms))
        .map(Colour::key)
        .findFirst()
        .orElseGet(() -> GENERIC.matcher(lower).matches() ? "" : lower.replaceAll("[\\s_-]", ""));
  }

  /** The keys of some names; none unless each tells its band from the others. */
  public static List<String> keys(List<String> names) {
    List<String> keys = plain(names).stream().map(BandName::key).toList();
    return keys.contains("") || Set.copyOf(keys).size() < keys.size() ? List.of() : keys;
  }

  /**
   * Names without the words that they share, as in nbart_red or SR_B2_median, if that leaves names
   * of bands. Otherwise they are unchanged.
   */
  public static List<String> plain(List<String> names) {
    List<List<String>> words =
        names.stream().filter(BandName::isSpectral).map(BandName::words).toList();
    int common = shared(words, List::get);
    // Landsat's SR_B2 says more than B2.
    int start =
        common > 0 && words.get(0).get(common - 1).equalsIgnoreCase("SR") ? common - 1 : common;
    int end =
        shared(
            words.stream().map(list -> list.subList(start, list.size())).toList(),
            (list, i) -> list.get(list.size() - 1 - i));
    if (start + end == 0 || areBands(names)) {
      return names;
    }
    List<String> cut = new ArrayList<>();
    for (String name : names) {
      List<String> own = words(name);
      cut.add(isSpectral(name) ? String.join("_", own.subList(start, own.size() - end)) : name);
    }
    return areBands(cut) ? List.copyOf(cut) : names;
  }

  /** Whether the spectral ones of some names are several, and all codes or all colours. */
  public static boolean areBands(List<String> names) {
    List<String> keys = names.stream().filter(BandName::isSpectral).map(BandName::key).toList();
    return keys.size() > 1
        && Set.copyOf(keys).size() == keys.size()
        && (keys.stream().allMatch(BandName::isCode) || keys.stream().allMatch(BandName::isColour));
  }

  private static List<String> words(String name) {
    return List.of(name.split("[_. -]+", -1));
  }

  /** How many words all lists share at one end, leaving each at least one. */
  private static int shared(
      List<List<String>> lists, BiFunction<List<String>, Integer, String> word) {
    int most = lists.stream().mapToInt(List::size).min().orElse(0) - 1;
    return (int)
        IntStream.range(0, most)
            .takeWhile(i -> lists.stream().map(list -> word.apply(list, i)).distinct().count() == 1)
            .count();
  }

  /** Whether a key is a sensor's own, such as b8a. */
  public static boolean isCode(String key) {
    return key.matches("b\\d+a?");
  }

  /** Whether a key names a part of the spectrum. */
  public static boolean isColour(String key) {
    return COLOURS.stream().anyMatch(colour -> colour.key.equals(key));
  }

  /**
   * Numbers that put named bands in their sensor's order; none unless all are codes, or all
   * colours.
   */
  public static double[] order(List<String> names) {
    List<String> keys = keys(names);
    if (keys.stream().allMatch(BandName::isCode)) {
      return keys.stream()
          .mapToDouble(key -> Double.parseDouble(key.substring(1).replace("a", ".5")))
          .toArray();
    }
    List<String> colours = COLOURS.stream().map(Colour::key).toList();
    return colours.containsAll(keys)
        ? keys.stream().mapToDouble(colours::indexOf).toArray()
        : new double[0];
  }

  /** The keys of the colours at some wavelengths; none unless they all differ. */
  public static List<String> colours(Wavelengths wavelengths) {
    return !wavelengths.lengths()
        ? List.of()
        : keys(
            Arrays.stream(wavelengths.inNanometres().centres())
                .mapToObj(
                    centre ->
                        COLOURS.stream()
                            .filter(colour -> centre >= START && centre < colour.end)
                            .map(Colour::key)
                            .findFirst()
                            .orElse(""))
                .toList());
  }
}
