package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.library.Library;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.Wavelengths;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads spectra that run down the columns or along the rows of a table. */
public final class CsvLibrary {
  private static final Pattern WAVELENGTH_LABEL =
      Pattern.compile(
          "(?iu)[#\\s]*(.*(wave[ _-]?(len|num)|wellenl|longueur|lambda|λ|micron|nanomet|micromet|raman.?shift).*|(wave|wvl|wl|nm|[uµμ]m)(\\W.*|_.*)?)");
  private static final Pattern NUMBER_LABEL =
      Pattern.compile(
          "(?i)[#\\s]*((bands?|channels?|index|id|no\\.?|unnamed: 0)([ _]?(no\\.?|number|index|id))?)?");
  private static final Pattern NAME_LABEL =
      Pattern.compile("(?i)class|name|label|material|endmember");
  private static final Pattern EXTRA_LABEL = Pattern.compile("(?i)(fwhm|bandwidth)(\\W.*|_.*)?");
  private static final Pattern LABEL_NUMBER =
      Pattern.compile("(\\D{0,20}?)(\\d+(?:[.,]\\d+)?(?:[eE][+-]?\\d{1,2})?)\\D{0,12}");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?iu)(?<![a-z])(nm|[uµμ]m|cm-1|1/cm)(?![a-z])|nanomet\\w+|micro(met|n)\\w*|wavenumber");

  private CsvLibrary() {}

  /** Reads the file. */
  public static Library read(Location file) throws IOException {
    Table table = Table.of(Grid.read(file));
    double[][] values = table.values();
    List<String> header = table.header();
    double[] across = numbersIn(header);
    if (!table.labels().isEmpty()) {
      double[] down = numbersIn(table.labels());
      boolean bandsDown =
          !header.isEmpty() && !isAxis(across) && isAxis(down) && down.length > header.size();
      return bandsDown
          ? library(file, header, Spectra.transpose(values), down, table.labels().get(0))
          : inRows(file, table);
    }
    double[][] columns = Spectra.transpose(values);
    if (header.isEmpty()) {
      return unheaded(file, values, columns);
    }
    boolean wide = header.size() > values.length + 1 && !isAxisLabel(header.get(0), true);
    if (wide && isAxis(across)) {
      return library(file, Endmembers.defaultNames(values.length), values, across, header.get(0));
    }
    if (wide
        && header.size() > 3
        && isAxis(numbersIn(header.subList(1, header.size())))
        && !isBandLabel(header.get(0))) {
      List<String> names = Arrays.stream(columns[0]).mapToObj(Text::number).toList();
      double[][] spectra = Spectra.transpose(Arrays.copyOfRange(columns, 1, columns.length));
      return library(
          file, names, spectra, numbersIn(header.subList(1, header.size())), header.get(1));
    }
    return inColumns(file, header, columns);
  }

  private static Library inRows(Location file, Table table) {
    double[][] values = table.values();
    List<String> labels = table.labels();
    double[] across = numbersIn(table.header());
    if (isAxis(across)) {
      return library(file, labels, values, across, table.header().get(0));
    }
    List<String> words = table.header().stream().filter(cell -> !cell.matches("\\d.*")).toList();
    if (!words.isEmpty() && 2 * words.size() < table.header().size()) {
      throw file.refuse(
          "the header lists wavelengths, but " + Text.quote(words.get(0)) + " is none. Correct it");
    }
    double[] first = Arrays.stream(values[0]).filter(Double::isFinite).toArray();
    // A header of plain numbers reads as the first row of the table.
    if (values.length > 1
        && (isAxisLabel(labels.get(0), false)
            || NAME_LABEL.matcher(labels.get(0)).matches()
            || (isAxis(first) && isRegular(first)))) {
      return library(
          file,
          labels.subList(1, labels.size()),
          Arrays.copyOfRange(values, 1, values.length),
          values[0],
          labels.get(0));
    }
    return library(file, labels, values, new double[0], "");
  }

  private static Library inColumns(Location file, List<String> header, double[][] columns) {
    int last = columns.length - 1;
    if (last > 0
        && !isAxisLabel(header.get(0), true)
        && isAxisLabel(header.get(last), true)
        && isAxis(columns[last])) {
      List<String> labels = new ArrayList<>(header);
      Collections.rotate(labels, 1);
      Collections.rotate(Arrays.asList(columns), 1);
      return inColumns(file, labels, columns);
    }
    double[] axis = new double[0];
    String axisLabel = "";
    int first = 0;
    for (; first < columns.length - 1; first++) {
      String label = header.get(first);
      if (isAxisLabel(label, false)
          || (first == 0 && isAxis(columns[0]) && isRegular(columns[0]))) {
        if (!WAVELENGTH_LABEL.matcher(axisLabel).matches()) {
          axis = columns[first];
          axisLabel = label;
        }
      } else if (!EXTRA_LABEL.matcher(label).matches()) {
        break;
      }
    }
    return library(
        file,
        header.subList(first, header.size()),
        Arrays.copyOfRange(columns, first, columns.length),
        axis,
        axisLabel);
  }

  private static Library unheaded(Location file, double[][] rows, double[][] columns) {
    double[][] vectors = rows.length > columns.length ? columns : rows;
    if (vectors.length > 1 && isAxis(vectors[0]) && isRegular(vectors[0])) {
      return library(
          file,
          Endmembers.defaultNames(vectors.length - 1),
          Arrays.copyOfRange(vectors, 1, vectors.length),
          vectors[0],
          "");
    }
    return Library.unlabelled(file, rows);
  }

  private static boolean isBandLabel(String label) {
    return label.toLowerCase(Locale.ROOT).matches("(band|channel).*");
  }

  static boolean isAxisLabel(String label, boolean wavelengthOnly) {
    return WAVELENGTH_LABEL.matcher(label).matches()
        || (!wavelengthOnly && NUMBER_LABEL.matcher(label).matches());
  }

  /** The number in each label, such as "450 nm" or "B12"; none unless all are of one pattern. */
  static double[] numbersIn(List<String> labels) {
    double[] numbers = new double[labels.size()];
    Set<String> prefixes = new HashSet<>();
    for (int i = 0; i < numbers.length; i++) {
      Matcher label = LABEL_NUMBER.matcher(labels.get(i));
      if (!label.matches() || (prefixes.add(label.group(1)) && prefixes.size() > 1)) {
        return new double[0];
      }
      numbers[i] = Double.parseDouble(label.group(2).replace(',', '.'));
    }
    return numbers;
  }

  /** Whether values run one way, but for the few steps back between a sensor's detectors. */
  static boolean isAxis(double[] values) {
    if (values.length < 2 || !Arrays.stream(values).allMatch(value -> value >= 0)) {
      return false;
    }
    double direction = Math.signum(values[values.length - 1] - values[0]);
    long against =
        IntStream.range(1, values.length)
            .filter(i -> direction * (values[i] - values[i - 1]) <= 0)
            .count();
    return against <= Math.min(5, values.length / 20);
  }

  /** Whether unlabelled values are spaced as bands are, which a rising spectrum is not. */
  static boolean isRegular(double[] values) {
    if (values.length < 3) {
      return false;
    }
    long even =
        IntStream.range(2, values.length)
            .filter(
                i ->
                    Math.abs(values[i] - 2 * values[i - 1] + values[i - 2])
                        <= 0.11 * Math.abs(values[i] - values[i - 1]))
            .count();
    double largest = values[Spectra.argmax(values)];
    boolean nanometres = Arrays.stream(values).allMatch(value -> value >= 300 && value <= 15_000);
    // Below this, a ramp is as likely to be reflectance as micrometres.
    return (largest > 1 && even >= 0.7 * (values.length - 2))
        || (nanometres && values.length <= 16 && values[0] <= 500 && largest >= 800);
  }

  private static Library library(
      Location file, List<String> labels, double[][] spectra, double[] axis, String axisLabel) {
    if (!Arrays.stream(axis).allMatch(Double::isFinite)) {
      throw file.refuse("a band has no wavelength or number under " + Text.quote(axisLabel));
    }
    List<String> names = labels.stream().map(EndmemberCsv::unguard).map(Text::oneLine).toList();
    Matcher unit = UNIT.matcher(axisLabel);
    String unitName = unit.find() ? unit.group() : "";
    boolean whole = Arrays.stream(axis).allMatch(value -> value == Math.rint(value));
    boolean counting =
        axis.length == 0
            || (whole
                && unitName.isEmpty()
                && (axis[0] <= 1 || (!isAxisLabel(axisLabel, true) && axis[0] < 300)));
    if (!counting) {
      return new Library(
          file, names, spectra, new Wavelengths(axis, new double[0], unitName), new int[0], true);
    }
    int[] order =
        axis.length == 0
            ? IntStream.range(0, spectra[0].length).toArray()
            : Spectra.largest(Spectra.scaled(axis, -1), axis.length);
    int[] numbers = Arrays.stream(axis).sorted().mapToInt(value -> (int) value).toArray();
    if (Arrays.stream(numbers).distinct().count() < numbers.length) {
      throw file.refuse("a band number appears twice under " + Text.quote(axisLabel));
    }
    double[][] sorted = Spectra.transpose(Spectra.select(Spectra.transpose(spectra), order));
    return new Library(file, names, sorted, Wavelengths.NONE, numbers, true);
  }
}
