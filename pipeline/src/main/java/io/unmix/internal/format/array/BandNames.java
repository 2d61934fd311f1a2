package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The wavelengths that the names of bands spell out, as in "band 1 (420.0 Nanometers)". */
public final class BandNames {
  private static final String NUMBER = "(\\d{1,6}(?:[.,]\\d{1,20})?)";
  private static final String UNIT = "nm|nanomet(?:er|re)s?|[uµμ]m|micromet(?:er|re)s?|microns?";
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(?i)(?<![\\d.,])(?:" + NUMBER + " ?[-–] ?)?" + NUMBER + "[ _]?(" + UNIT + ")(?![a-z])");
  private static final Pattern BARE =
      Pattern.compile(
          "(?i)(?:(?:x|wl|wvl|wavelength|band|rho[stw]?|rrs|refl\\p{L}*)[ _=:]{0,3})?"
              + NUMBER
              + "|.*\\((\\d{1,6}\\.\\d{1,20})\\)");

  /** Numbers outside these nanometres are something else, such as counts or sizes of grains. */
  private static final double SHORTEST = 200;

  private static final double LONGEST = 20_000;

  private BandNames() {}

  /** None unless every name gives one. Taking numbers that have no unit draws a notice. */
  public static Wavelengths wavelengths(
      Location file, List<String> names, Consumer<Notice> notices) {
    double[] stated = completed(names.stream().mapToDouble(BandNames::withUnit).toArray(), names);
    if (plausible(stated)) {
      return new Wavelengths(stated, new double[0], "nm");
    }
    double[] bare = names.stream().mapToDouble(BandNames::bare).toArray();
    boolean counts =
        Arrays.stream(bare).allMatch(v -> v == Math.rint(v) && v < SHORTEST)
            // "Band 201", "Band 202" and so on are what is left of a longer count.
            || (names.stream().allMatch(name -> name.matches("(?i)band\\D*\\d+"))
                && (Arrays.stream(bare).anyMatch(v -> v < 1.5 * SHORTEST)
                    || IntStream.range(1, bare.length).anyMatch(i -> bare[i] == bare[i - 1] + 1)));
    Wavelengths found = new Wavelengths(bare, new double[0], "");
    if (bare.length < 2
        || counts
        || !Arrays.stream(bare).allMatch(Double::isFinite)
        || !plausible(found.inNanometres().centres())) {
      return Wavelengths.NONE;
    }
    notices.accept(
        Notice.note(
            "wavelengths-from-names",
            "Taking the numbers in the band names of "
                + file.name()
                + " for wavelengths; --wavelengths gives others."));
    return found;
  }

  /** Bands that are not spectral have no wavelength, and take that of the first that has one. */
  public static double[] completed(double[] values, List<String> names) {
    double first = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(Double.NaN);
    return IntStream.range(0, values.length)
        .mapToDouble(
            b ->
                Double.isNaN(values[b]) && BandName.role(names.get(b)) != BandName.Role.SPECTRAL
                    ? first
                    : values[b])
        .toArray();
  }

  /** Whether a unit is one that wavelengths are given in. */
  public static boolean isLength(String unit) {
    return unit.matches("(?i)" + UNIT);
  }

  private static boolean plausible(double[] nanometres) {
    return Arrays.stream(nanometres).allMatch(v -> v >= SHORTEST && v <= LONGEST)
        && 2 * Arrays.stream(nanometres).distinct().count() > nanometres.length;
  }

  /** The last length in a name, in nanometres; of a range, the middle. NaN if there is none. */
  private static double withUnit(String name) {
    double nanometres = Double.NaN;
    for (Matcher found = WITH_UNIT.matcher(name); found.find(); ) {
      double end = number(found.group(2));
      double start = found.group(1) == null ? end : number(found.group(1));
      double factor = found.group(3).matches("(?i)n.*") ? 1 : 1000;
      boolean range =
          start > end / 2
              && start < end
              && start * factor >= 1.5 * SHORTEST
              && !name.matches("(?i)(b|band)[ _]?\\d+ ?[-–].*");
      nanometres = factor * (range ? (start + end) / 2 : end);
    }
    return nanometres;
  }

  private static double bare(String name) {
    Matcher found = BARE.matcher(name.strip());
    return found.matches() ? number(found.group(found.group(1) == null ? 2 : 1)) : Double.NaN;
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }
}
