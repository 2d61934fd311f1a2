package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table with a spectrum in each column. Tells those from the columns that describe the bands. */
final class WideTable {
  /** Spectra that share an axis. */
  record Group(Axis axis, List<Integer> columns) {
    int[] spectra() {
      return columns.stream().mapToInt(column -> column).toArray();
    }
  }

  /** A value with a flaw, such as "0.12*" or "<0.01". */
  private static final Pattern NEARLY_A_NUMBER =
      Pattern.compile("[<>~]?\\h?-?\\d*[.,]\\d+\\D{0,2}");

  /** Wavelengths in another unit agree to this, relatively. */
  private static final double CONVERTED = 1e-3;

  private final Table table;
  private final Axis axis;
  private final List<Group> groups = new ArrayList<>();

  /**
   * The titles of the columns that are left out, and that the user might have meant for spectra.
   */
  private final List<String> unused = new ArrayList<>();

  /** The rows that a column of flags marks as bad bands. */
  private final BitSet bad = new BitSet();

  WideTable(Axis axis) {
    this.axis = axis;
    table = axis.table();
    if (axis.rows().length == 0) {
      throw table.file().refuse("has no bands. Expected a table of spectra");
    }
    table.emptyColumns().forEach(unused::add);
    groups.add(new Group(axis, new ArrayList<>()));
    table.columns().filter(column -> column != axis.column()).forEach(this::assign);
    groups.removeIf(group -> group.columns.isEmpty());
    if (groups.isEmpty()) {
      throw table.file().refuse("lists bands, but no spectrum of numbers on them");
    }
    groups.forEach(group -> group.axis.requireBandsFor(group.spectra()));
  }

  List<Group> groups() {
    return groups;
  }

  private void assign(int column) {
    Group group = groups.get(groups.size() - 1);
    int[] rows = group.axis.rows();
    double[] values = table.numbers(rows, column);
    long numbers = Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
    boolean after = column > axis.column();
    if (numbers == 0 || (table.isTextColumn(column) && !(table.turned() && after))) {
      long flawed =
          table.texts(rows, column).stream().filter(NEARLY_A_NUMBER.asMatchPredicate()).count();
      if (after
          && 2 * flawed > IntStream.of(rows).filter(row -> table.isWord(row, column)).count()) {
        table.requireNumbers(rows, column);
      }
      if (after && !table.titles(column).stream().allMatch(Labels::isIdentifier)) {
        unused.add(String.join(" ", table.titles(column)));
      }
    } else if (table.isTitled(column, Labels::isGoodBands)
        && Arrays.stream(values).allMatch(value -> value == 0 || value == 1)) {
      IntStream.of(rows).filter(row -> table.number(row, column) == 0).forEach(bad::set);
    } else if (isNote(column, values, numbers)) {
      unused.add(String.join(" ", table.titles(column)));
    } else if (!numbersBands(column, values) && !repeats(group.axis, column, values)) {
      Optional<Axis> next = otherAxis(group, column, values);
      if (next.isEmpty()) {
        table.requireNumbers(rows, column);
        group.columns.add(column);
      } else if (!group.columns.isEmpty()) {
        // Only after a spectrum: side by side, two axes describe the same bands.
        groups.add(new Group(next.get(), new ArrayList<>()));
      }
    }
  }

  /** Whether it holds widths, flags, one year or latitude throughout, or a line like "n, 12". */
  private boolean isNote(int column, double[] values, long numbers) {
    List<String> titles = table.titles(column);
    boolean small = Axes.isWhole(values) && Axes.peak(values) < 10;
    // Of the words before a row, only a lone one is surely its title.
    if ((!table.turned() || titles.size() == 1)
        && titles.stream().anyMatch(t -> Labels.isWidth(t) || (small && Labels.isFlag(t)))) {
      return true;
    }
    if (table.turned()) {
      return column > axis.column()
          ? numbers == 1 && values.length > 2
          : 2 * numbers <= values.length;
    }
    // A flat reflectance is a spectrum.
    return titles.stream().anyMatch(title -> Labels.isMetadata(title) && !Labels.isName(title))
        && values.length > 2
        && (values[0] < 0 || values[0] > 1)
        && Axes.distinct(values) == 1;
  }

  /** Band numbers may skip some, but whole reflectances can rise as well. */
  private boolean numbersBands(int column, double[] values) {
    if (Axes.isWhole(values)
        && Axes.isAxis(values)
        && table.isTitled(
            column,
            Axes.peak(values) < 2 * values.length + 10 ? Labels::endsWithBand : Labels::isBand)) {
      return true;
    }
    return Labels.numbersRows(table, column, values)
        && (column < axis.column()
            || (table.isTitled(column, Labels::isIndex) && Axes.areConsecutive(values)));
  }

  /** Whether a column gives the same bands again, be it in another unit. */
  private boolean repeats(Axis current, int column, double[] values) {
    if (Arrays.equals(values, current.values())) {
      return !current.isCounting() || table.titles(column).equals(axis.titles());
    }
    if (current.isCounting() || values.length < 3 || !Axes.isAxis(values)) {
      return false;
    }
    Wavelengths known = current.bands().wavelengths();
    String unit = WavelengthLabel.unit(String.join(" ", table.titles(column)));
    double[] own = new Wavelengths(values, new double[0], unit).on(known);
    double[] centres = known.inNanometres().centres();
    return known.known()
        && IntStream.range(0, own.length)
            .allMatch(b -> Math.abs(own[b] - centres[b]) <= CONVERTED * centres[b]);
  }

  /** The column as other wavelengths, which hold for the spectra after it; if it lists any. */
  private Optional<Axis> otherAxis(Group group, int column, double[] values) {
    // R and pandas add a number to a title that repeats.
    boolean titled =
        table.titles(column).stream()
            .map(title -> title.replaceFirst("[._]+\\d+$", ""))
            .anyMatch(
                title ->
                    Labels.declaresWavelength(title)
                        || (WavelengthLabel.hintsAtAxis(title) && axis.titles().contains(title)));
    boolean between =
        !group.axis.isCounting() && !group.columns.isEmpty() && column + 1 < table.width();
    double[] own = Arrays.stream(values).filter(Double::isFinite).toArray();
    return titled
            || (between
                && IntStream.of(group.columns.get(0), column + 1)
                    .allMatch(c -> Axes.standsOut(own, Axes.peak(table.numbers(axis.rows(), c)))))
        ? Optional.of(Axis.in(table, column)).filter(other -> Axes.isAxis(other.values()))
        : Optional.empty();
  }

  /** The spectra, with the other rows as their names and metadata. */
  Library library(Consumer<Notice> notices) {
    Attributes attributes = attributes();
    tell(attributes.numeric(), "Taking %s of %s for metadata, not for bands.", notices);
    tell(unused, "Not taking %s of %s for spectra or bands.", notices);
    List<String> names = attributes.names();
    Metadata metadata = attributes.metadata();
    List<Library> parts = new ArrayList<>();
    int from = 0;
    for (Group group : groups) {
      int to = from + group.columns.size();
      double[][] spectra =
          group.columns.stream().map(c -> spectrum(group.axis, c)).toArray(double[][]::new);
      Library part = group.axis.bands().library(table.file(), names.subList(from, to), spectra);
      parts.add(
          Statistics.removed(
              part.with(metadata.select(IntStream.range(from, to).toArray())), notices));
      from = to;
    }
    return parts.size() == 1 ? parts.get(0) : Library.joined(table.file(), parts);
  }

  private double[] spectrum(Axis bands, int column) {
    return IntStream.of(bands.rows())
        .mapToDouble(row -> bad.get(row) ? Double.NaN : table.number(row, column))
        .toArray();
  }

  private void tell(List<String> labels, String sentence, Consumer<Notice> notices) {
    if (!labels.isEmpty()) {
      notices.accept(
          Notice.note("columns", sentence.formatted(Labels.listed(labels), table.file().name())));
    }
  }

  private Attributes attributes() {
    int[] spectra = groups.stream().flatMapToInt(group -> IntStream.of(group.spectra())).toArray();
    BitSet bands = new BitSet();
    groups.forEach(group -> IntStream.of(group.axis.rows()).forEach(bands::set));
    List<Attributes.Attribute> found = new ArrayList<>();
    for (int row : IntStream.range(0, table.height()).filter(r -> !bands.get(r)).toArray()) {
      boolean aside = IntStream.of(spectra).allMatch(column -> isNamedAside(row, column));
      found.add(
          new Attributes.Attribute(
              aside ? "name" : key(row),
              IntStream.of(spectra).mapToObj(c -> table.text(row, aside ? c - 1 : c)).toList(),
              table.isTextRow(row),
              row < bands.nextSetBit(0)));
    }
    return new Attributes(found, !table.turned(), spectra.length);
  }

  /** The label of a row. A header of several lines may have it on another than the bands' own. */
  private String key(int row) {
    String own = axis.column() < 0 ? "" : table.text(row, axis.column());
    return !own.isEmpty() || !table.turned()
        ? own
        : IntStream.range(0, groups.get(0).columns.get(0))
            .filter(table::isTextColumn)
            .mapToObj(column -> table.text(row, column))
            .reduce("", (far, near) -> near.isEmpty() ? far : near);
  }

  /** Where each spectrum has its own axis, instruments write its name above that. */
  private boolean isNamedAside(int row, int column) {
    int last = table.headerRows() - 1;
    return !table.turned()
        && column > 0
        && row < last
        && table.text(row, column).isEmpty()
        && WavelengthLabel.hintsAtAxis(table.text(last, column - 1))
        && !Labels.isMetadata(table.text(row, column - 1));
  }
}
