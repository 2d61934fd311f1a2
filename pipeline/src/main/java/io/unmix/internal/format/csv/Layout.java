package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.stage.known.TableLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rule that tells which way the spectra of a table run, and where their bands are.
 *
 * <p>The bands are in the column or row that is titled so. Otherwise they are in the first one, if
 * that lists wavelengths or names of bands. A table without either has a spectrum for each name.
 * What this leaves open is refused.
 *
 * @param certain false for a bare matrix, whose direction the image's number of bands decides
 */
record Layout(Axis axis, boolean certain) {
  private static final int COMPARED_SPECTRA = 20;

  /** So few values may rise evenly by chance. */
  private static final int FEW_BANDS = 9;

  /** By the rule. */
  static Layout of(Table table) {
    Table down = table.withBandsDown();
    Optional<Axis> row = listed(table.transposed(), table.height());
    // A column that one of the row's bands heads is that band, unless a title says otherwise.
    int free =
        row.filter(axis -> down.headerRows() > 0)
            .map(axis -> IntStream.of(axis.rows()).min().orElse(0))
            .orElse(down.width());
    Optional<Axis> column = listed(down, free);
    Layout layout =
        row.isPresent() && column.isPresent()
            ? new Layout(either(column.get(), row.get()), true)
            : column
                .or(() -> row)
                .map(axis -> new Layout(axis, true))
                .orElseGet(() -> byNames(table));
    if (layout.axis.isCounting()) {
      front(layout.axis.table()).forEach(Layout::refuseIfInDoubt);
    }
    if (!layout.certain) {
      front(layout.axis.table().transposed()).forEach(Layout::refuseIfInDoubt);
    }
    return layout;
  }

  /** As the user names it. A title still counts. */
  static Layout of(Table table, TableLayout named) {
    Table view = named.inRows() ? table.transposed() : table.withBandsDown();
    Optional<Axis> first =
        front(view)
            .filter(axis -> named.hasAxis() && axis.tag().isBare())
            .filter(axis -> !(isIndex(axis) && axis.isCounting()))
            .findFirst()
            .filter(axis -> axis.column() == 0 || Axes.areSpacedAsBands(axis.values()));
    return new Layout(titled(view).or(() -> first).orElseGet(() -> labels(view)), true);
  }

  /** The column that is titled as wavelengths, or else as bands. */
  static Optional<Axis> titled(Table table) {
    return titledWavelengths(table).or(() -> titledBands(table));
  }

  /**
   * The column that lists wavelengths, or else the one that numbers or names bands.
   *
   * @param untitled so many of the first columns may do that without a title
   */
  private static Optional<Axis> listed(Table table, int untitled) {
    List<Axis> front = front(table).limit(untitled).toList();
    return titledWavelengths(table)
        .or(() -> front.stream().filter(Layout::showsWavelengths).findFirst())
        .or(() -> titledBands(table))
        .or(() -> front.stream().filter(Axis::namesBands).findFirst());
  }

  /** The columns up to the first that could be a spectrum. */
  private static Stream<Axis> front(Table table) {
    List<Axis> front = new ArrayList<>();
    for (int column = 0; column < table.width(); column++) {
      Axis axis = Axis.in(table, column);
      front.add(axis);
      if (!table.isTextColumn(column) && !isIndex(axis) && !axis.isTitled(Labels::isWidth)) {
        break;
      }
    }
    return front.stream();
  }

  private static boolean isIndex(Axis axis) {
    return axis.tag().isBare() && Labels.numbersRows(axis.table(), axis.column(), axis.values());
  }

  private static Stream<Axis> withTitle(Table table, Predicate<String> meaning) {
    return table.columns().filter(c -> table.isTitled(c, meaning)).mapToObj(c -> Axis.in(table, c));
  }

  /** A material can bear any name, so the less a title says, the more the values must. */
  private static Optional<Axis> titledWavelengths(Table table) {
    Stream<Axis> plainly =
        withTitle(table, WavelengthLabel::isAxis)
            .filter(
                axis ->
                    axis.isTitled(Labels::declaresWavelength)
                        ? axis.values().length > 0 && !Axes.counts(axis.values())
                        : axis.couldBeWavelengths()
                            || (axis.tag().isBare() && Axes.areNanometres(axis.values())));
    Stream<Axis> loosely =
        withTitle(table, WavelengthLabel::hasFullWord)
            .filter(axis -> axis.couldBeWavelengths() && Axes.areNanometres(axis.values()));
    return Stream.concat(plainly, loosely)
        .filter(axis -> axis.tag().isBare() || axis.tag().suitsWavelength())
        .findFirst();
  }

  private static Optional<Axis> titledBands(Table table) {
    return withTitle(table, Labels::isAxis)
        .filter(
            axis ->
                axis.tag().isBare()
                    ? (Axes.isWhole(axis.values()) || axis.couldBeWavelengths())
                        && (Axes.isAxis(axis.values()) || axis.column() == 0)
                    : axis.namesBands())
        .min(Comparator.comparing(axis -> !axis.tag().isBare()));
  }

  /** Whether a column that is not plainly titled lists wavelengths. */
  private static boolean showsWavelengths(Axis axis) {
    Table table = axis.table();
    double[] values = axis.values();
    if (!axis.tag().isBare()) {
      return axis.tag().suitsWavelength() && axis.couldBeWavelengths();
    }
    boolean corner = table.isTextColumn(axis.column()) || isCorner(axis);
    if (isUnderHeader(axis)) {
      return corner && Axes.canOnlyBeWavelengths(values, others(axis));
    }
    if (corner || axis.isTitled(WavelengthLabel::hasFullWord)) {
      // A row that starts with "name" is a header, in whatever order its bands are.
      boolean header =
          table.turned()
              && axis.isTitled(title -> Labels.isName(title) || title.equalsIgnoreCase("class"));
      return axis.couldBeWavelengths() || (header && axis.areLikeWavelengths());
    }
    if ((isIndex(axis) && axis.isCounting()) || !Axes.isAxis(values)) {
      return false;
    }
    if (Axes.canOnlyBeWavelengths(values, others(axis))) {
      return true;
    }
    if (axis.titles().isEmpty()) {
      // In a bare matrix the bands run the longer way.
      return table.height() >= table.width() + (table.turned() ? 0 : 1)
          && (Axes.areSpacedAsBands(values) || Axes.areMicrometres(values, others(axis)));
    }
    boolean hinted = axis.isTitled(t -> WavelengthLabel.hintsAtAxis(t) || t.equalsIgnoreCase("x"));
    return Axes.areSpacedAsBands(values)
        && (hinted || (isUnnamed(axis) && values.length > FEW_BANDS));
  }

  /** Under a header, a row is a spectrum unless it looks like one more header. */
  private static boolean isUnderHeader(Axis axis) {
    Table table = axis.table();
    return table.turned() && table.isTextColumn(0) && !table.isTextColumn(axis.column());
  }

  private static boolean isUnnamed(Axis axis) {
    return axis.titles().stream().allMatch(Labels::isPlaceholder);
  }

  /** Whether its title is a table's corner: empty, or saying what the other labels are. */
  private static boolean isCorner(Axis axis) {
    return axis.isTitled(title -> Labels.isIdentifier(title) || Labels.isBand(title))
        || (axis.table().headerRows() > 0
            && axis.titles().stream().allMatch(t -> Labels.isIndex(t) && !t.equalsIgnoreCase("x")));
  }

  /** The values of the next few columns. */
  private static double[][] others(Axis axis) {
    return IntStream.range(axis.column() + 1, axis.table().width())
        .limit(COMPARED_SPECTRA)
        .mapToObj(column -> axis.table().numbers(axis.rows(), column))
        .toArray(double[][]::new);
  }

  /** Refuses a column that has a name as a spectrum does, and values that are spaced as bands. */
  private static void refuseIfInDoubt(Axis axis) {
    double[] values = axis.values();
    if (axis.table().isTextColumn(axis.column())
        || axis.titles().isEmpty()
        || axis.isTitled(
            title -> Labels.isAxis(title) || Labels.isWidth(title) || Labels.endsWithBand(title))
        || isUnderHeader(axis)
        || isIndex(axis)
        || !Axes.isAxis(values)
        || !Axes.areSpacedAsBands(values)
        || !(isUnnamed(axis) || (values.length > 3 && Axes.isEven(values)))) {
      return;
    }
    String line = axis.table().turned() ? "row" : "column";
    throw axis.table()
        .file()
        .refuse(
            Text.format(
                "the %1$s %2$s could be a spectrum or the positions of the bands. Label it 'wavelength', or give --endmember-layout %1$ss if it holds the positions and --endmember-layout bare-%1$ss if not",
                line, Text.quote(axis.titles().get(0))));
  }

  /** Of a column and a row that both list bands, the one that does not name spectra. */
  private static Axis either(Axis column, Axis row) {
    Table table = column.table();
    boolean titled = column.isTitled(Labels::isAxis);
    // Behind a column of names, "wavelength" or "channel" describes the spectra.
    boolean named =
        column.isTitled(Labels::isIdentifier)
            || (titled ? IntStream.range(0, column.column()) : table.columns())
                .anyMatch(
                    c ->
                        c != column.column()
                            && table.isTextColumn(c)
                            && !table.isTitled(c, Labels::isBand));
    // Beside the names of bands, so does a column such as "elevation".
    boolean describes =
        row.namesBands() && !titled && !isCorner(column) && !Axes.spanSunlight(column.values());
    if (named || describes) {
      return row;
    }
    if (titled) {
      return column.isCounting() && !row.isCounting() && row.isTitled(WavelengthLabel::isAxis)
          ? row
          : column;
    }
    // Numbers of samples are seldom those of sunlight's wavelengths, or a long and even series.
    for (Predicate<Axis> likelier :
        List.<Predicate<Axis>>of(
            axis -> !axis.isCounting(),
            axis -> Axes.spanSunlight(axis.values()),
            axis -> axis.values().length > FEW_BANDS && Axes.isEven(axis.values()))) {
      if (likelier.test(column) != likelier.test(row)) {
        return likelier.test(column) ? column : row;
      }
    }
    throw table
        .file()
        .refuse(
            "its first column and its first row could both list the bands. Label one 'wavelength', or give --endmember-layout columns or rows for the way its spectra run");
  }

  /** Without an axis, names stand across the spectra, or else there are more bands than spectra. */
  private static Layout byNames(Table table) {
    Table down = table.withBandsDown();
    Axis column = labels(down);
    Axis row = labels(table.transposed());
    boolean headed = down.headerRows() > 0;
    boolean numbered = row.values().length > 1 && !row.tag().isOfSpectrum();
    int bands = down.body().length;
    int spectra = (int) down.columns().filter(c -> !down.isTextColumn(c)).count();
    boolean identified =
        down.columns()
            .anyMatch(c -> down.isTextColumn(c) && down.isTitled(c, Labels::isIdentifier));
    if (down.isTextColumn(0) || identified || (down.width() > 2 && down.isTextColumn(1))) {
      // The column of words holds bands if its title says so, or if it only counts: V1, V2 and on.
      boolean counts =
          !identified
              && column.values().length > 0
              && !column.tag().isOfSpectrum()
              && bands > spectra;
      boolean isDown = headed && !numbered && (column.isTitled(Labels::isAxis) || counts);
      return new Layout(isDown && down.isTextColumn(column.column()) ? column : row, true);
    }
    if (headed && !numbered) {
      return new Layout(column, true);
    }
    // A header of plain numbers is one more row of them; other labels tip a close call.
    boolean isDown = headed ? spectra <= bands + (row.tag().isBare() ? 0 : 1) : bands > spectra;
    Axis axis = isDown ? column : row;
    return new Layout(axis, headed ? isDown && !row.tag().isPlaceholder() : axis.column() >= 0);
  }

  /** The first column of words, or the last of row numbers, of those in front; or no column. */
  private static Axis labels(Table table) {
    List<Axis> front = front(table).toList();
    return front.stream()
        .filter(axis -> table.isTextColumn(axis.column()))
        .min(Comparator.comparing(axis -> axis.values().length == 0))
        .or(
            () ->
                front.stream()
                    .filter(axis -> isIndex(axis) && Axes.isAxis(axis.values()))
                    .reduce((earlier, later) -> later))
        .orElseGet(() -> Axis.in(table, -1));
  }
}
