package io.unmix.internal.format.csv;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text file that is cut into rows of cells while it streams by. */
record Delimited(Location file, Source source, long length) {
  private static final int MOST_COLUMNS = 4 * Limits.BANDS;
  static final int LONGEST_CELL = 1 << 20;
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_CELLS = 50_000;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\n");
  private static final Pattern PADDING = Pattern.compile("^[\\h\\u200b]++|[\\h\\u200b]{1,99}+$");
  private static final Pattern FULL_WIDTH_NUMBER = Pattern.compile("[\\uff0b-\\uff19]+");

  /** A comment that sets a field, as in "##LOCALITY=Mine, County", or a fence of Markdown. */
  private static final Pattern ASIDE = Pattern.compile("(?s)##.*=.*|```.*");

  /** Gives the same text each time. */
  interface Source {
    Reader open() throws IOException;
  }

  /** A row that is neither blank nor a comment, and the line of the file on which it ends. */
  record Row(long line, String[] cells) {}

  static Delimited of(Location file) throws IOException {
    long length = file.length();
    if (length > Limits.TEXT_BYTES) {
      throw file.refuse(
          length
              + " bytes is past the limit of "
              + (Limits.TEXT_BYTES >> 20)
              + " MiB for a CSV file. Split it, or save it as Parquet");
    }
    Charset charset = Text.charsetOf(file.open());
    return new Delimited(file, () -> Text.reader(file.open(), charset), length);
  }

  /** The separator that a spreadsheet's first line names. */
  Optional<Character> declaredSeparator() throws IOException {
    try (Reader reader = new Plain(source.open(), '\t')) {
      char[] start = new char[16];
      Matcher declared = DECLARED.matcher(new String(start, 0, Math.max(0, reader.read(start))));
      return declared.lookingAt() ? Optional.of(declared.group(1).charAt(0)) : Optional.empty();
    }
  }

  /** The first rows: enough to tell how the file is written. */
  List<Row> sample(char separator) throws IOException {
    List<Row> rows = new ArrayList<>();
    int[] cells = {0};
    forEach(
        separator,
        row -> {
          rows.add(row);
          cells[0] += row.cells.length;
          return rows.size() < SAMPLE_ROWS && (cells[0] < SAMPLE_CELLS || rows.size() < 8);
        });
    return rows;
  }

  /**
   * Hands over the rows while the action asks for more. A space stands for any run of spaces and
   * tabs.
   *
   * @return whether the file was read to its end
   */
  boolean forEach(char separator, Predicate<Row> action) throws IOException {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setMaxColumns((int) Math.min(MOST_COLUMNS, length + 2));
    settings.setMaxCharsPerColumn((int) Math.min(LONGEST_CELL, 2 * length + 2));
    settings.setInputBufferSize(1 << 14);
    settings.setReadInputOnSeparateThread(false);
    CsvParser parser = new CsvParser(settings);
    try (Reader reader = new Plain(source.open(), separator == ' ' ? ' ' : '\t')) {
      parser.beginParsing(reader);
      for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
        String[] tidy = tidy(cells, separator == ' ');
        if (hasContent(tidy) && !action.test(new Row(parser.getContext().currentLine(), tidy))) {
          return false;
        }
      }
      return true;
    } catch (TextParsingException e) {
      if (!(e.getCause() instanceof IndexOutOfBoundsException)) {
        throw file.refuse("cannot be read", e.getCause() == null ? e : e.getCause());
      }
      throw file.refuse(
          e.getColumnIndex() >= MOST_COLUMNS
              ? "line "
                  + (e.getLineIndex() + 1)
                  + " is past the limit of "
                  + MOST_COLUMNS
                  + " columns"
              : "a cell that reaches line "
                  + (e.getLineIndex() + 1)
                  + " is past the limit of 1 MiB. Look for a quotation mark that is not closed");
    } finally {
      parser.stopParsing();
    }
  }

  void forAll(char separator, Consumer<Row> action) throws IOException {
    forEach(separator, always(action));
  }

  /** An action that always asks for more. */
  static Predicate<Row> always(Consumer<Row> action) {
    return row -> {
      action.accept(row);
      return true;
    };
  }

  private static String[] tidy(String[] cells, boolean dropEmpty) {
    int count = 0;
    for (String cell : cells) {
      String tidy = cell == null ? "" : tidy(cell);
      if (!dropEmpty || !tidy.isEmpty()) {
        cells[count++] = tidy;
      }
    }
    return count == cells.length ? cells : Arrays.copyOf(cells, count);
  }

  /** Without space around it, and with plain digits. */
  static String tidy(String cell) {
    if (cell.isEmpty()
        || (isVisible(cell.charAt(0)) && isVisible(cell.charAt(cell.length() - 1)))) {
      return cell;
    }
    String bare = PADDING.matcher(cell).replaceAll("");
    return FULL_WIDTH_NUMBER.matcher(bare).matches()
        ? Normalizer.normalize(bare, Normalizer.Form.NFKC)
        : bare;
  }

  private static boolean isVisible(char c) {
    return c > ' ' && c < 127;
  }

  /** NumPy writes its header row behind a '#', so only a lone cell is surely a comment. */
  private static boolean hasContent(String[] cells) {
    if (cells.length > 0
        && (cells[0].startsWith("##") || cells[0].startsWith("`"))
        && ASIDE.matcher(String.join(" ", cells)).matches()) {
      return false;
    }
    for (int c = cells.length - 1; c > 0; c--) {
      if (!cells[c].isEmpty()) {
        return true;
      }
    }
    return cells.length > 0 && !cells[0].isEmpty() && !cells[0].startsWith("#");
  }

  /** Text with a line feed for every line end, and {@code tab} for every tab. */
  private static final class Plain extends FilterReader {
    private final char tab;
    private char previous;

    Plain(Reader in, char tab) {
      super(in);
      this.tab = tab;
    }

    @Override
    public int read(char[] text, int offset, int length) throws IOException {
      int count = in.read(text, offset, length);
      int end = offset;
      for (int at = offset; at < offset + count; at++) {
        char c = text[at];
        // Files joined by a script can hold further byte-order marks, and old ones end in Ctrl-Z.
        if (c != '\uFEFF' && c != '\u001A' && !(c == '\n' && previous == '\r')) {
          text[end++] = c == '\r' ? '\n' : c == '\t' ? tab : c;
        }
        previous = c;
      }
      return count <= 0 ? count : end > offset ? end - offset : read(text, offset, length);
    }
  }
}
