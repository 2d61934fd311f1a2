package io.unmix.internal.format.csv;

import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Wavelengths as a list, or as a table with a band in each row or column, which may also hold the
 * bands' numbers, names and widths. The number of bands decides between the ways to read it.
 */
public final class WavelengthTable {
  private static final Pattern WIDTH = Pattern.compile("(?i).*(fwhm|width|resolution).*");
  private static final Pattern BOUND = Pattern.compile("(?i).*(min|max|start|end|lower|upper).*");

  /** Units after numbers, brackets, a name before a list, and comments with numbers. */
  private static final Pattern AROUND_NUMBERS =
      Pattern.compile(
          "(?im)(?<=\\d)\\h?(nm|[uµμ]m)\\b|[{}']|\\[(?!\\p{L})|(?<!\\p{L})]|^(?!sep=)[\\w ]+[=:]|^\\h*#(.*\\h)?[\\d.].*");

  /** The longest wavelength of one sensor over its shortest; past it, units are mixed. */
  private static final double WIDEST_SPAN = 50;

  private record Series(String title, double[] values) {}

  private WavelengthTable() {}

  /** Refuses a file that does not give one wavelength for each band. */
  public static Wavelengths read(Location file, int bands) throws IOException {
    Table table = Block.find(cells(file));
    Table down = table.withBandsDown();
    // A list may be wrapped over several lines.
    double[] all =
        IntStream.range(0, table.cells().rows())
            .boxed()
            .flatMapToDouble(
                row ->
                    IntStream.range(0, table.cells().width(row))
                        .mapToDouble(c -> table.cells().number(row, c)))
            .filter(Double::isFinite)
            .toArray();
    boolean wrapped =
        all.length == bands && IntStream.range(1, bands).allMatch(i -> all[i] > 0.8 * all[i - 1]);
    Optional<Wavelengths> found =
        choose(columns(down, bands))
            .or(
                () ->
                    choose(
                        down.body().length == bands
                            ? List.of()
                            : columns(table.transposed(), bands)))
            .or(() -> choose(wrapped ? List.of(new Series("", all)) : List.of()));
    if (down.body().length == bands) {
      down.columns()
          .filter(c -> !down.isTextColumn(c))
          .filter(c -> down.titles(c).isEmpty() || down.isTitled(c, WIDTH.asMatchPredicate()))
          .forEach(c -> down.complete(down.body(), c));
    }
    if (found.isEmpty()) {
      down.requireNumbers(down.body(), down.columns().filter(c -> !down.isTextColumn(c)).toArray());
    }
    return found.orElseThrow(
        () ->
            file.refuse(
                "it does not give one wavelength for each of the image's "
                    + bands
                    + " bands. Write them one on each line, all in nanometres or all in micrometres, with the FWHM in a second column if it is known"));
  }

  private static Cells cells(Location file) throws IOException {
    if (Workbook.claims(Head.of(file))) {
      return Workbook.read(file, "");
    }
    String stored = Text.decode(file.readAll(Limits.HEADER_BYTES, "a list of wavelengths"));
    String bare = AROUND_NUMBERS.matcher(stored).replaceAll("");
    List<String> lines = bare.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    String text = hasDecimalCommas(file, lines) ? bare.replace(',', '.') : bare;
    return Dialect.read(new Delimited(file, () -> new StringReader(text), text.length()));
  }

  /** Lines such as 420,5 hold either one number or a wavelength and a width. */
  private static boolean hasDecimalCommas(Location file, List<String> lines) {
    List<String> data = lines.stream().filter(line -> line.matches("\\d+(,\\d+)?")).toList();
    if (data.stream().noneMatch(line -> line.contains(",")) || 2 * data.size() <= lines.size()) {
      return false;
    }
    int first = lines.indexOf(data.get(0));
    String header = first > 0 ? lines.get(first - 1) : "";
    if (header.contains(",") || WavelengthLabel.hintsAtAxis(header)) {
      return !header.contains(",");
    }
    if (data.stream()
        .anyMatch(line -> line.matches("\\d+|0,.*|.*,0.*") && !line.matches("0,[1-9]\\d{2,}"))) {
      return true;
    }
    if (Axes.counts(
        data.stream().mapToDouble(line -> Double.parseDouble(line.split(",", -1)[0])).toArray())) {
      return false;
    }
    throw file.refuse(
        "a line such as "
            + Text.quote(data.get(0))
            + " may hold one number or two. Use decimal points, or add a first line 'wavelength,fwhm'");
  }

  /** The columns that have a number for each band, and do not merely count them. */
  private static List<Series> columns(Table table, int bands) {
    int[] rows = IntStream.of(table.body()).filter(row -> !table.isTextRow(row)).toArray();
    return table
        .columns()
        .mapToObj(
            c ->
                new Series(
                    String.join(" ", table.titles(c)),
                    Arrays.stream(table.numbers(rows, c)).filter(Double::isFinite).toArray()))
        .filter(series -> rows.length == bands && series.values.length == bands)
        .filter(series -> WIDTH.matcher(series.title).matches() || !counts(series.values))
        .toList();
  }

  private static boolean counts(double[] values) {
    return values[0] < 100
        && Axes.isWhole(values)
        && IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1]);
  }

  /** The series that is titled as wavelengths, or else the first that could be. */
  private static Optional<Wavelengths> choose(List<Series> all) {
    return all.stream()
        .filter(
            each -> !WIDTH.matcher(each.title).matches() && !BOUND.matcher(each.title).matches())
        .min(Comparator.comparing(each -> !WavelengthLabel.hintsAtAxis(each.title)))
        .filter(
            each ->
                Axes.peak(each.values) < WIDEST_SPAN * Axes.least(each.values)
                    && Axes.least(each.values) > 0)
        .filter(each -> 2 * Axes.distinct(each.values) > each.values.length && !counts(each.values))
        .map(
            each ->
                new Wavelengths(each.values, widths(each, all), WavelengthLabel.unit(each.title)));
  }

  /** The series that is titled as widths, or an untitled one after the centres, if it fits them. */
  private static double[] widths(Series centres, List<Series> all) {
    Optional<Series> named =
        all.stream().filter(each -> WIDTH.matcher(each.title).matches()).findFirst();
    Optional<Series> next =
        all.stream()
            .skip(all.indexOf(centres) + 1L)
            .findFirst()
            .filter(each -> each.title.isBlank());
    // A titled column may be in the other unit.
    double[] factors = named.isPresent() ? new double[] {1, 1e-3, 1e3} : new double[] {1};
    double narrowest = named.isPresent() ? 2e4 : 1e3;
    double[] at = centres.values;
    return named.or(() -> next).stream()
        .flatMap(
            each -> Arrays.stream(factors).mapToObj(factor -> Spectra.scaled(each.values, factor)))
        .filter(
            widths ->
                IntStream.range(0, at.length)
                    .allMatch(b -> widths[b] > at[b] / narrowest && widths[b] < at[b] * 0.7))
        .findFirst()
        .orElse(new double[0]);
  }
}
