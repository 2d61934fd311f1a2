package io.unmix.internal.format.sidecar;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Wavelengths as text: a list, or a table with a band in each row or column, which may also hold
 * the bands' numbers, names and widths. The number of bands decides between the ways to read it.
 */
public final class WavelengthTable {
  private static final List<String> SEPARATORS = List.of("\t", ";", "\\|", ",", " +", "[,;\\s]+");
  private static final Pattern WIDTH = Pattern.compile("(?i).*(fwhm|width|resolution).*");
  private static final Pattern CENTRE =
      Pattern.compile(
          "(?iu).*(wave|wellen|cent|lambda|λ|wvl|\\bwl|\\bcwl?\\b|nm\\b|[uµμ]m\\b|micron|cm).*");
  private static final Pattern BOUND = Pattern.compile("(?i).*(min|max|start|end|lower|upper).*");
  private static final Pattern UNIT = Pattern.compile("(?i)(?<=\\d) ?(nm|[uµμ]m)$");

  /** The longest wavelength of one sensor over its shortest; past it, units are mixed. */
  private static final double WIDEST_SPAN = 50;

  private record Series(String label, double[] values) {}

  private WavelengthTable() {}

  /** Refuses a file that does not give one wavelength for each band. */
  public static Wavelengths read(Location file, int bands) throws IOException {
    List<String> lines =
        Text.decode(file.readAll(Limits.HEADER_BYTES, "a list of wavelengths"))
            .replaceAll("[\\u00a0\\u202f]", " ")
            .replaceAll("[{}\\[\\]]", " ")
            .lines()
            .filter(line -> !line.isBlank() && !line.matches("\\s*#\\s*[\\d.].*|(?i)sep=.*"))
            .map(line -> line.replaceFirst("^\\s*#|^[\\w ]+=", "").replaceAll("^ +| +$", ""))
            .toList();
    boolean decimalCommas = hasDecimalCommas(file, lines);
    for (String separator : SEPARATORS) {
      if (decimalCommas && separator.contains(",")) {
        continue;
      }
      List<List<String>> rows = lines.stream().map(line -> cells(line, separator)).toList();
      for (NumberStyle style : NumberStyle.values()) {
        Optional<Wavelengths> found =
            separator.equals(" +") || rows.stream().anyMatch(row -> row.size() > 1)
                ? interpret(rows, style, bands)
                : Optional.empty();
        if (found.isPresent()) {
          return found.get();
        }
      }
    }
    refuseFlawedRow(file);
    throw file.refuse(
        "it does not give one wavelength for each of the image's "
            + bands
            + " bands. Write them one on each line, all in nanometres or all in micrometres, with the FWHM in a second column if it is known");
  }

  /** Names the first line among the numbers that holds more or fewer of them than most do. */
  private static void refuseFlawedRow(Location file) throws IOException {
    List<String> lines =
        Text.decode(file.readAll(Limits.HEADER_BYTES, "a list of wavelengths")).lines().toList();
    List<Long> counts =
        lines.stream()
            .map(
                line ->
                    cells(line.strip(), "[,;|\\s]+").stream()
                        .filter(NumberStyle.POINT::matches)
                        .count())
            .toList();
    long usual =
        counts.stream()
            .filter(count -> count > 0)
            .distinct()
            .max(Comparator.comparingInt(count -> Collections.frequency(counts, count)))
            .orElse(-1L);
    for (int i = 0; i < lines.size() && Collections.frequency(counts, usual) > 1; i++) {
      boolean among =
          (i > counts.indexOf(usual) && !lines.get(i).isBlank())
              || lines.get(i).matches("\\s*\\d.*");
      if (among && counts.get(i) != usual && !lines.get(i).strip().startsWith("#")) {
        throw file.refuse(
            "line "
                + (i + 1)
                + ", "
                + Text.quote(lines.get(i))
                + ", does not hold "
                + usual
                + " number(s) like the others. Correct it");
      }
    }
  }

  /** Lines such as 420,5 hold either one number or a wavelength and a width. */
  private static boolean hasDecimalCommas(Location file, List<String> lines) {
    List<String> data = lines.stream().filter(line -> line.matches("\\d+(,\\d+)?")).toList();
    if (data.stream().noneMatch(line -> line.contains(",")) || 2 * data.size() <= lines.size()) {
      return false;
    }
    int first = lines.indexOf(data.get(0));
    if (first > 0
        && (CENTRE.matcher(lines.get(first - 1)).matches() || lines.get(first - 1).contains(","))) {
      return !lines.get(first - 1).contains(",");
    }
    if (data.stream()
        .anyMatch(line -> line.matches("\\d+|0,.*|.*,0.*") && !line.matches("0,[1-9]\\d{2,}"))) {
      return true;
    }
    if (IntStream.range(1, data.size())
        .allMatch(
            i ->
                part(data.get(i), 0) == part(data.get(i - 1), 0) + 1
                    && part(data.get(0), 0) <= 1)) {
      return false;
    }
    throw file.refuse(
        "a line such as "
            + Text.quote(data.get(0))
            + " may hold one number or two. Use decimal points, or add a first line 'wavelength,fwhm'");
  }

  private static double part(String line, int index) {
    return Double.parseDouble(line.split(",", -1)[index]);
  }

  private static List<String> cells(String line, String separator) {
    List<String> cells = new ArrayList<>();
    Matcher token = Pattern.compile("\"[^\"]*+\"|(" + separator + ")").matcher(line);
    int start = 0;
    while (token.find()) {
      if (token.group(1) != null) {
        cells.add(line.substring(start, token.start()));
        start = token.end();
      }
    }
    cells.add(line.substring(start));
    return cells.stream()
        .map(cell -> UNIT.matcher(cell.replaceAll("[\"']", "").strip()).replaceFirst(""))
        .toList();
  }

  private static Optional<Wavelengths> interpret(
      List<List<String>> rows, NumberStyle style, int bands) {
    List<List<String>> numeric =
        rows.stream().filter(row -> row.stream().anyMatch(style::matches)).toList();
    // A cell of digits that is no number shows that the separator or the style is another.
    if (numeric.isEmpty()
        || rows.stream()
            .flatMap(List::stream)
            .anyMatch(cell -> cell.matches("[.,;\\s]*\\d[\\d.,;\\s]*") && !style.matches(cell))) {
      return Optional.empty();
    }
    List<Series> across =
        numeric.stream()
            .map(
                row ->
                    new Series(
                        style.matches(row.get(0)) ? "" : row.get(0),
                        row.stream().filter(style::matches).mapToDouble(style::parse).toArray()))
            .toList();
    double[] all = across.stream().flatMapToDouble(row -> Arrays.stream(row.values)).toArray();
    boolean wrapped =
        all.length == bands && IntStream.range(1, bands).allMatch(i -> all[i] > 0.8 * all[i - 1]);
    return choose(columns(rows, style, bands))
        .or(
            () ->
                choose(
                    across.stream()
                        .filter(row -> row.values.length == bands && numeric.size() != bands)
                        .toList()))
        .or(() -> wrapped ? choose(List.of(new Series("", all))) : Optional.empty());
  }

  /** The columns of the rows that are laid out alike, if there is one such row for each band. */
  private static List<Series> columns(List<List<String>> rows, NumberStyle style, int bands) {
    Map<List<Integer>, List<Integer>> byLayout = new LinkedHashMap<>();
    for (int r = 0; r < rows.size(); r++) {
      List<String> row = rows.get(r);
      List<Integer> layout =
          IntStream.range(0, row.size()).filter(c -> style.matches(row.get(c))).boxed().toList();
      if (!layout.isEmpty()) {
        byLayout.computeIfAbsent(layout, key -> new ArrayList<>()).add(r);
      }
    }
    Map.Entry<List<Integer>, List<Integer>> usual =
        Collections.max(
            byLayout.entrySet(), Comparator.comparingInt(entry -> entry.getValue().size()));
    List<Integer> data = usual.getValue();
    if (data.size() != bands) {
      return List.of();
    }
    List<List<String>> above =
        rows.subList(Math.max(0, data.get(0) - 2), data.get(0)).stream()
            .filter(row -> row.stream().noneMatch(style::matches))
            .toList();
    int width = rows.get(data.get(0)).size();
    return usual.getKey().stream()
        .map(
            c ->
                new Series(
                    label(above, c, width),
                    data.stream().mapToDouble(r -> style.parse(rows.get(r).get(c))).toArray()))
        .toList();
  }

  /** A name and perhaps a unit below it. R leaves out the label of its row names. */
  private static String label(List<List<String>> above, int column, int width) {
    return above.stream()
        .filter(
            row -> row.size() == width || (row.size() == width - 1 && row.size() > 1 && column > 0))
        .map(row -> row.get(column - width + row.size()))
        .collect(Collectors.joining(" "));
  }

  private static Optional<Wavelengths> choose(List<Series> series) {
    List<Series> measured = series.stream().filter(each -> !counts(each.values)).toList();
    List<Series> possible =
        measured.stream()
            .filter(
                each ->
                    !WIDTH.matcher(each.label).matches() && !BOUND.matcher(each.label).matches())
            .toList();
    return possible.stream()
        .filter(each -> CENTRE.matcher(each.label).matches())
        .findFirst()
        .or(() -> possible.stream().findFirst())
        .filter(each -> plausible(each.values))
        .map(
            centres ->
                new Wavelengths(
                    centres.values,
                    widths(centres, measured),
                    centres.label.matches("(?i).*(cm|wave ?number).*") ? "wavenumber" : ""));
  }

  private static double[] widths(Series centres, List<Series> measured) {
    Optional<Series> named =
        measured.stream().filter(each -> WIDTH.matcher(each.label).matches()).findFirst();
    Optional<Series> next =
        measured.stream()
            .skip(measured.indexOf(centres) + 1L)
            .findFirst()
            .filter(each -> each.label.isBlank());
    // A named column may be in the other unit.
    double[] factors = named.isPresent() ? new double[] {1, 1e-3, 1e3} : new double[] {1};
    double narrowest = named.isPresent() ? 2e4 : 1e3;
    return named.or(() -> next).stream()
        .flatMap(
            each -> Arrays.stream(factors).mapToObj(factor -> Spectra.scaled(each.values, factor)))
        .filter(
            widths ->
                IntStream.range(0, widths.length)
                    .allMatch(
                        b ->
                            widths[b] > centres.values[b] / narrowest
                                && widths[b] < centres.values[b] * 0.7))
        .findFirst()
        .orElse(new double[0]);
  }

  /** Whether these are the numbers of the bands. */
  private static boolean counts(double[] values) {
    return values[0] < 100
        && IntStream.range(0, values.length)
            .allMatch(
                i -> values[i] == Math.rint(values[i]) && (i == 0 || values[i] > values[i - 1]));
  }

  private static boolean plausible(double[] values) {
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    return all.getMin() > 0
        && all.getMax() < WIDEST_SPAN * all.getMin()
        && 2 * Arrays.stream(values).distinct().count() > values.length;
  }
}
