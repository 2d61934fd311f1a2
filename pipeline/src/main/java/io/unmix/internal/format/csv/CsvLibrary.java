package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Axes;
import io.unmix.internal.library.Library;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.stage.known.TableLayout;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a table of spectra. {@link Table} finds it in the file, {@link Layout} tells where its
 * bands are, and {@link WideTable} or {@link LongTable} takes the spectra from it.
 */
public final class CsvLibrary {
  /** No spectrometer has more, so a longer table lists one value in each row, or pixels. */
  private static final int MOST_BANDS = 1 << 18;

  private static final Pattern NAME_IN_COMMENT =
      Pattern.compile("(?im)^#+\\h*(?:names?|title)\\h*[=:]\\h*(\\S.*)");

  private CsvLibrary() {}

  /** Reads the file, or the named sheet of a workbook, by the rule or in the given layout. */
  public static Library read(
      Location file, String sheet, Optional<TableLayout> named, Consumer<Notice> notices)
      throws IOException {
    Table table = Table.read(file, sheet);
    Optional<Library> stacked =
        named.filter(TableLayout::inRows).isPresent()
            ? Optional.empty()
            : LongTable.read(table, notices);
    if (stacked.isPresent()) {
      return stacked.get();
    }
    if (table.height() > MOST_BANDS) {
      throw tooManySpectra(file);
    }
    Layout layout = named.map(given -> Layout.of(table, given)).orElseGet(() -> Layout.of(table));
    Axis axis = layout.axis();
    // The exact count is checked once the labels and totals are known.
    if (axis.table().width() > Limits.BANDS) {
      throw tooManySpectra(file);
    }
    if (named.isEmpty()) {
      tell(axis, notices);
    }
    Library library = namedInComment(new WideTable(axis).library(notices));
    if (named.isPresent() && axis.column() < 0) {
      // Numbered bands keep the first spectrum from being doubted again.
      double[] numbers = IntStream.rangeClosed(1, library.bands()).asDoubleStream().toArray();
      return new Bands("", numbers)
          .library(file, library.names(), library.spectra())
          .with(library.metadata());
    }
    return layout.certain() || library.wavelengths().known() ? library : library.undecided();
  }

  static BadInputException tooManySpectra(Location file) {
    return file.refuse(
        "this table is past the limit of "
            + Limits.LIBRARY_SPECTRA
            + " spectra in a library. Keep fewer of them");
  }

  /** A file of one spectrum may give its name as in "# name: quartz" or "##TITLE=quartz". */
  private static Library namedInComment(Library library) throws IOException {
    if (!library.names().equals(Endmembers.defaultNames(1))) {
      return library;
    }
    Matcher name = NAME_IN_COMMENT.matcher(Text.decode(library.file().head(Head.BYTES)));
    return name.find()
        ? library.with(List.of(Text.oneLine(name.group(1))), library.spectra())
        : library;
  }

  private static void tell(Axis axis, Consumer<Notice> notices) {
    Table table = axis.table();
    String file = table.file().name();
    // An index without a title is usual, but one of fractions could be a spectrum without a name.
    boolean byValues =
        axis.titles().isEmpty()
            ? table.headerRows() == 0 || (!table.turned() && Axes.peak(axis.values()) < 1)
            : !axis.isTitled(title -> Labels.speaksOfBands(title) || Labels.isMetadata(title));
    if (axis.column() >= 0 && !table.isTextColumn(axis.column()) && byValues) {
      notices.accept(
          Notice.note(
              "band-axis",
              Text.format(
                  "The values of %s of %s are the positions of its bands.",
                  table.transposed().place(axis.column()), file)));
    }
    if (!Arrays.equals(axis.rows(), IntStream.of(axis.rows()).sorted().toArray())) {
      notices.accept(
          Notice.note(
              "band-order",
              "The bands of " + file + " are in alphabetical order; sorting them by number."));
    }
    if (table.cells().separator() == ' '
        && !table.turned()
        && table.headerRows() == 0
        && table.first() > 0) {
      notices.accept(
          Notice.note(
              "unnamed-columns",
              "The text above the numbers of "
                  + file
                  + " does not give one name to each column. Put names with spaces in quotes."));
    }
  }
}
