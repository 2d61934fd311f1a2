package io.unmix.internal.format.array;

import io.unmix.internal.math.bands.Wavelengths;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the column names of a table with one row per pixel mean. */
public final class PixelColumns {
  private static final Pattern LINE = Pattern.compile("(?i)line|row");
  private static final Pattern SAMPLE = Pattern.compile("(?i)sample|col|column");
  private static final Pattern OTHER =
      Pattern.compile(
          "(?i)|x|y|lat|lon|long|latitude|longitude|id|index|pixel|time|label|class|unnamed: 0|__index_level_\\d+__");
  private static final Pattern WAVELENGTH =
      Pattern.compile("\\D{0,20}?(\\d+(?:[.,]\\d+)?(?:[eE][+-]?\\d{1,2})?)\\D{0,12}");

  private PixelColumns() {}

  /** The names of the line and the sample column; none unless there are both. */
  public static List<String> position(List<String> names) {
    List<String> found =
        Stream.of(LINE, SAMPLE)
            .flatMap(role -> names.stream().filter(role.asMatchPredicate()).limit(1))
            .toList();
    return found.size() == 2 ? found : List.of();
  }

  /** The names that are not those of positions, identifiers or labels. */
  public static List<String> bands(List<String> names) {
    return names.stream()
        .filter(
            name -> Stream.of(LINE, SAMPLE, OTHER).noneMatch(role -> role.matcher(name).matches()))
        .toList();
  }

  /** The wavelengths that the names of bands give, as in "450 nm"; none if they only count. */
  public static Wavelengths wavelengths(List<String> bands) {
    double[] centres =
        bands.stream()
            .map(WAVELENGTH::matcher)
            .filter(Matcher::matches)
            .mapToDouble(name -> Double.parseDouble(name.group(1).replace(',', '.')))
            .toArray();
    boolean counts =
        Arrays.stream(centres).allMatch(v -> v == Math.rint(v))
            && Arrays.stream(centres).anyMatch(v -> v < 300);
    return centres.length < bands.size() || counts
        ? Wavelengths.NONE
        : new Wavelengths(centres, new double[0], "");
  }
}
