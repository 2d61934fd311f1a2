package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a table of spectra. It finds the table in the file ({@link Sheet}), the way its spectra run
 * ({@link Orientation}), their bands ({@link Layout}), the spectra themselves ({@link Roles}) and
 * their names and metadata ({@link Attributes}).
 */
public final class CsvLibrary {
  private static final int LISTED = 10;

  /** No spectrometer has more, so a longer table lists one value in each row, or pixels. */
  private static final int MOST_BANDS = 1 << 18;

  private CsvLibrary() {}

  /** Reads the file. */
  public static Library read(Location file, Consumer<Notice> notices) throws IOException {
    return read(file, "", notices);
  }

  /** Reads the file, or the named sheet of a workbook. */
  public static Library read(Location file, String sheet, Consumer<Notice> notices)
      throws IOException {
    Sheet columns = Sheet.of(Grid.read(file, sheet));
    if (columns.positions() > MOST_BANDS) {
      return LongTable.read(columns, notices).orElseThrow(() -> tooManySpectra(columns));
    }
    Orientation orientation = Orientation.of(columns);
    Optional<Library> stacked =
        orientation.against().atLeast(Axis.StageReports.LIKELY)
            ? Optional.empty()
            : LongTable.read(columns, notices);
    return stacked.orElseGet(() -> wide(orientation, notices));
  }

  static BadInputException tooManySpectra(Sheet sheet) {
    return sheet
        .grid()
        .file()
        .refuse(
            "this table is past the limit of "
                + Limits.LIBRARY_SPECTRA
                + " spectra in a library. Keep fewer of them");
  }

  private static Library wide(Orientation orientation, Consumer<Notice> notices) {
    Sheet sheet = orientation.sheet();
    Location file = sheet.grid().file();
    // The exact count is checked once the labels and totals are known.
    if (sheet.vectors() > Limits.BANDS) {
      throw tooManySpectra(sheet);
    }
    Layout layout = new Layout(sheet, orientation.axis());
    Attributes attributes = Attributes.of(sheet, layout);
    tell(orientation, layout, attributes, notices);
    List<String> names = attributes.names();
    Metadata metadata = attributes.metadata();
    List<Library> parts = new ArrayList<>();
    int from = 0;
    for (Roles.Group group : layout.roles().groups()) {
      int to = from + group.spectra().size();
      double[][] spectra =
          group.spectra().stream()
              .map(v -> spectrum(sheet, layout, group, v))
              .toArray(double[][]::new);
      Library part =
          group
              .bands()
              .library(file, names.subList(from, to), spectra)
              .with(metadata.select(IntStream.range(from, to).toArray()));
      parts.add(Statistics.removed(part, notices));
      from = to;
    }
    Library library = parts.size() == 1 ? parts.get(0) : Library.joined(file, parts);
    return orientation.certain() || library.wavelengths().known() ? library : library.undecided();
  }

  private static double[] spectrum(Sheet sheet, Layout layout, Roles.Group group, int vector) {
    double[] values = sheet.numbers(vector, group.positions());
    for (int flags : layout.roles().flags()) {
      for (int band = 0; band < values.length; band++) {
        values[band] =
            sheet.number(flags, group.positions()[band]) == 0 ? Double.NaN : values[band];
      }
    }
    return values;
  }

  private static void tell(
      Orientation orientation, Layout layout, Attributes attributes, Consumer<Notice> notices) {
    Sheet sheet = orientation.sheet();
    Axis axis = orientation.axis();
    String file = sheet.grid().file().name();
    String vector = sheet.down() ? "column" : "row";
    if (axis.isGuessed(sheet)) {
      String which =
          axis.label()
              .map(label -> "the " + vector + " " + Text.quote(label))
              .orElse("the first " + vector);
      if (axis.label().isPresent() && axis.reports() == Axis.StageReports.LIKELY) {
        throw sheet
            .grid()
            .file()
            .refuse(
                which
                    + " could be a spectrum or the positions of the bands. Label it 'wavelength', or put a "
                    + vector
                    + " 'band' in front");
      }
      notices.accept(
          Notice.note(
              "band-axis",
              "The values of " + which + " of " + file + " are the positions of its bands."));
    }
    if (axis.marksBands(sheet) && axis.series().isReordered()) {
      notices.accept(
          Notice.note(
              "band-order",
              "The bands of " + file + " are in alphabetical order; sorting them by number."));
    }
    if (!attributes.numeric().isEmpty()) {
      notices.accept(
          Notice.note(
              "columns",
              "Taking "
                  + list(attributes.numeric())
                  + " of "
                  + file
                  + " for metadata, not for bands."));
    }
    List<String> unused = new ArrayList<>(sheet.down() ? sheet.unused() : List.of());
    layout.roles().others().forEach(v -> unused.add(String.join(" ", sheet.labels(v))));
    if (!unused.isEmpty()) {
      notices.accept(
          Notice.note(
              "columns", "Not taking " + list(unused) + " of " + file + " for spectra or bands."));
    }
    if (sheet.grid().spaced() && sheet.labelPositions() == 0 && sheet.down() && sheet.first() > 0) {
      notices.accept(
          Notice.note(
              "unnamed-columns",
              "The text above the numbers of "
                  + file
                  + " does not give one name to each column. Put names with spaces in quotes."));
    }
  }

  static String list(List<String> labels) {
    return labels.stream().limit(LISTED).map(Text::quote).collect(Collectors.joining(", "))
        + (labels.size() > LISTED ? " and " + (labels.size() - LISTED) + " more" : "");
  }
}
