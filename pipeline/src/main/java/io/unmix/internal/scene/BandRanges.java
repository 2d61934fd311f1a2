package io.unmix.internal.scene;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Band numbers as users write them: counted from 1, as in {@code 5-103,114-150,168}. */
public final class BandRanges {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\s*-\\s*(\\d{1,9})?)?");

  private static final Pattern SPAN =
      Pattern.compile(
          "(?i)(\\d+(?:\\.\\d+)?)\\s*(?:nm|[uµμ]m)?\\s*-\\s*(\\d+(?:\\.\\d+)?)\\s*(nm|[uµμ]m|cm-1)");

  private BandRanges() {}

  /** The bands that numbers, names and spans such as 2000-2500nm choose, in rising order. */
  public static int[] parse(String text, ImageInfo image) {
    return Arrays.stream(text.split(",", -1))
        .map(String::strip)
        .flatMapToInt(
            part -> {
              Matcher span = SPAN.matcher(part);
              return Arrays.stream(
                  span.matches()
                      ? within(span, image)
                      : part.matches("[\\d\\s-]*")
                          ? parse(part, image.bands())
                          : named(part, image));
            })
        .sorted()
        .distinct()
        .toArray();
  }

  private static int[] within(Matcher span, ImageInfo image) {
    Wavelengths own = image.wavelengths();
    boolean wavenumbers = span.group(3).startsWith("c");
    if (!own.known() || (!own.convertible() && !wavenumbers)) {
      throw image
          .file()
          .refuse(
              "it gives no wavelengths, so --bands "
                  + span.group()
                  + " cannot apply. Give --wavelengths, or the bands' numbers");
    }
    double[] centres =
        !own.convertible() || (wavenumbers && own.unit().equals(Wavelengths.UNSTATED))
            ? own.centres()
            : own.on(new Wavelengths(new double[] {1}, new double[0], wavenumbers ? "cm-1" : "nm"));
    double factor = span.group(3).matches("(?i)[uµμ]m") ? 1000 : 1;
    double one = factor * Double.parseDouble(span.group(1));
    double other = factor * Double.parseDouble(span.group(2));
    int[] bands =
        IntStream.range(0, centres.length)
            .filter(
                b ->
                    Math.abs(centres[b] - (one + other) / 2)
                        <= Math.abs(other - one) / 2 + Resampling.SAME_NANOMETRES)
            .toArray();
    if (bands.length == 0) {
      throw image
          .file()
          .refuse(
              "none of its bands lies in " + span.group() + ". 'unmix info' shows where they do");
    }
    return bands;
  }

  private static int[] named(String name, ImageInfo image) {
    List<String> names = image.bandNames();
    List<String> colours = BandName.colours(image.wavelengths());
    String key = BandName.key(name);
    List<IntPredicate> tests =
        List.of(
            b -> !names.isEmpty() && names.get(b).equalsIgnoreCase(name),
            b -> !names.isEmpty() && !key.isEmpty() && BandName.key(names.get(b)).equals(key),
            b ->
                !colours.isEmpty()
                    && (colours.get(b).equals(key)
                        || (!colours.contains(key) && colours.get(b).equals(key + "08"))));
    return tests.stream()
        .map(test -> IntStream.range(0, image.bands()).filter(test).toArray())
        .filter(bands -> bands.length > 0)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--bands takes numbers, ranges such as 5-103,114 or 2000-2500nm, and names, got '"
                        + name
                        + "'. "
                        + (names.isEmpty()
                            ? "The image's bands have no names"
                            : "The image's are " + Words.listed(names, 20))));
  }

  /** The bands, counted from 0, in rising order. A range without an end runs to the last band. */
  public static int[] parse(String text, int bands) {
    BitSet chosen = new BitSet();
    for (String part : text.split(",", -1)) {
      Matcher range = RANGE.matcher(part.strip());
      if (!range.matches()) {
        throw new BadInputException(
            "--bands takes numbers and ranges such as 5-103,114, got '" + text + "'");
      }
      int first = Integer.parseInt(range.group(1));
      int open = part.contains("-") ? bands : first;
      int last = range.group(2) == null ? open : Integer.parseInt(range.group(2));
      if (first < 1 || last < first || last > bands) {
        throw new BadInputException(
            "--bands " + part.strip() + " is not within the image's bands, 1-" + bands);
      }
      chosen.set(first - 1, last);
    }
    return chosen.stream().toArray();
  }

  /** The shortest such text for rising bands that are counted from 0. */
  public static String format(int[] bands) {
    return Words.ranges(bands);
  }
}
