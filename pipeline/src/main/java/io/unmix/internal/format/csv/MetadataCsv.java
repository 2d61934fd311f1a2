package io.unmix.internal.format.csv;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads the table that describes the spectra of another file, one in each row. */
public final class MetadataCsv {
  private static final int MOST_ROWS = 4 * Limits.LIBRARY_SPECTRA;
  private static final int MOST_COLUMNS = 256;

  private MetadataCsv() {}

  /** The table's rows, matched to the spectra by name. One that does not fit draws a notice. */
  public static Metadata read(Location file, Library library, Consumer<Notice> notices)
      throws IOException {
    List<String[]> rows = new ArrayList<>();
    try {
      Delimited text = Delimited.of(file);
      text.forEach(
          Dialect.ofWords(text),
          row ->
              rows.add(Arrays.copyOf(row.cells(), Math.min(MOST_COLUMNS, row.cells().length)))
                  && rows.size() < MOST_ROWS);
    } catch (BadInputException e) {
      notices.accept(
          Notice.note("metadata-ignored", "Ignoring the metadata in " + e.getMessage() + "."));
      return Metadata.NONE;
    }
    int width = rows.isEmpty() ? 0 : filled(rows.get(rows.size() / 2));
    // Titles, and a spreadsheet's "sep=" line.
    while (rows.size() > 1
        && (filled(rows.get(0)) < Math.min(2, width) || rows.get(0)[0].startsWith("sep="))) {
      rows.remove(0);
    }
    List<String[]> body = rows.isEmpty() ? rows : rows.subList(1, rows.size());
    boolean named =
        !rows.isEmpty()
            && Arrays.stream(rows.get(0))
                .anyMatch(cell -> cell.matches("(?i)(spectr\\w*.?)?names?"));
    int[] matched = match(library.names(), body, named, file.name(), notices);
    Metadata metadata = Metadata.NONE;
    if (IntStream.of(matched).allMatch(row -> row < 0)) {
      return metadata;
    }
    String[] header = rows.get(0);
    // R writes no label for its row names.
    int shift =
        body.stream()
                .allMatch(row -> row.length == header.length + 1 && !row[header.length].isEmpty())
            ? 1
            : 0;
    for (int c = 0; c < header.length; c++) {
      int column = c + shift;
      if (!header[c].isEmpty()) {
        metadata =
            metadata.with(
                Text.oneLine(header[c]),
                IntStream.of(matched)
                    .mapToObj(row -> row < 0 ? "" : cell(body.get(row), column))
                    .toList());
      }
    }
    return metadata;
  }

  private static int filled(String[] row) {
    return (int) Arrays.stream(row).filter(cell -> !cell.isEmpty()).count();
  }

  private static String cell(String[] row, int column) {
    return column < row.length ? Text.oneLine(row[column]) : "";
  }

  /** Each spectrum's row, or -1. Rows go by their order only if one side has no names. */
  private static int[] match(
      List<String> names,
      List<String[]> body,
      boolean named,
      String file,
      Consumer<Notice> notices) {
    int[] best = names.stream().mapToInt(name -> -1).toArray();
    int width = body.stream().mapToInt(row -> row.length).max().orElse(0);
    for (int column = 0; column < width; column++) {
      int[] rows = byName(names, body, column);
      best = lacking(rows) < lacking(best) ? rows : best;
    }
    long lacking = lacking(best);
    if (lacking == names.size()
        && body.size() == names.size()
        && (!named || names.equals(Endmembers.defaultNames(names.size())))) {
      return IntStream.range(0, names.size()).toArray();
    }
    if (lacking > 0) {
      notices.accept(
          Notice.note(
              "metadata-missing",
              file
                  + " has no row for "
                  + lacking
                  + " of the "
                  + names.size()
                  + " spectra, which get no metadata from it."));
    }
    return best;
  }

  private static long lacking(int[] rows) {
    return IntStream.of(rows).filter(row -> row < 0).count();
  }

  /** Spectra that share a name take its rows in turn, and share the last if those run out. */
  private static int[] byName(List<String> names, List<String[]> body, int column) {
    Map<String, Deque<Integer>> rows = new HashMap<>();
    for (int row = 0; row < body.size(); row++) {
      rows.computeIfAbsent(key(cell(body.get(row), column)), name -> new ArrayDeque<>()).add(row);
    }
    return names.stream()
        .map(name -> rows.getOrDefault(key(name), new ArrayDeque<>(List.of(-1))))
        .mapToInt(queue -> queue.size() > 1 ? queue.remove() : queue.element())
        .toArray();
  }

  /** An ENVI header cannot hold commas or braces in a name, so writers replace them. */
  private static String key(String name) {
    return ClassNames.visible(name)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\s,;{}()_-]+", " ")
        .strip();
  }
}
