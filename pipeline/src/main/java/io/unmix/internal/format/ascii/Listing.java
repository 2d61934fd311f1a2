package io.unmix.internal.format.ascii;

import io.unmix.internal.format.csv.Bands;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The lines of a file that has some text, and then columns of numbers to its end. */
record Listing(Location file, List<String> lines) {
  private static final Pattern SPACES = Pattern.compile("[\\h;]+");
  private static final Pattern SPACES_OR_COMMAS = Pattern.compile("[\\h;,]+");
  private static final Pattern PADDING = Pattern.compile("^\\h++|[\\h,;]{1,200}+$");

  /** What C and Fortran print for a value that is not finite, or too wide. */
  private static final Pattern NOT_FINITE =
      Pattern.compile("(?i)[+-]?(1[.,]#\\w+|nan\\(\\w*\\))|\\*+");

  static Listing read(Location file) throws IOException {
    String text = decode(file.readAll(Limits.HEADER_BYTES, "a listing of spectra"));
    return new Listing(
        file, text.lines().map(line -> PADDING.matcher(line).replaceAll("")).toList());
  }

  /** Text that was copied from a web page has no-break spaces. */
  static String decode(byte[] bytes) {
    return Text.decode(bytes).replace('\u00a0', ' ');
  }

  /** The first line that matches a pattern as a whole; the number of lines if none does. */
  int find(Pattern pattern) {
    return IntStream.range(0, lines.size())
        .filter(i -> pattern.matcher(lines.get(i)).matches())
        .findFirst()
        .orElse(lines.size());
  }

  /** The lines such as "Type: soil" before some line, as the metadata of one spectrum. */
  Metadata fields(int end, char mark) {
    Pattern field = Pattern.compile("(\\p{L}[^" + mark + "]{0,40}?)\\h*" + mark + "(.*)");
    Metadata fields = Metadata.NONE;
    for (String line : lines.subList(0, Math.min(end, Math.min(200, lines.size())))) {
      Matcher matcher = field.matcher(line);
      if (matcher.matches()) {
        fields = fields.with(matcher.group(1), List.of(Text.oneLine(matcher.group(2))));
      }
    }
    return fields;
  }

  /** The numbers from some line on, by column. Each line must have {@code width} of them. */
  double[][] columns(int start, int width) {
    List<double[]> rows = new ArrayList<>();
    for (int i = start; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isEmpty()) {
        continue;
      }
      String[] cells = SPACES.split(line);
      if (cells.length != width || line.contains(", ")) {
        cells = SPACES_OR_COMMAS.split(line);
      }
      int number = i + 1;
      if (cells.length != width) {
        throw file.refuse(
            "line "
                + number
                + ", "
                + Text.quote(line)
                + ", should hold "
                + width
                + " number(s). Correct it, or copy the file again");
      }
      rows.add(Arrays.stream(cells).mapToDouble(cell -> parse(cell, number)).toArray());
    }
    if (rows.isEmpty()) {
      throw file.refuse("ends before its numbers. Copy or download it again");
    }
    return Spectra.transpose(rows.toArray(double[][]::new));
  }

  private double parse(String cell, int line) {
    double value = (cell.contains(",") ? NumberStyle.COMMA : NumberStyle.POINT).parse(cell);
    if (Double.isNaN(value) && !NumberStyle.missing(cell) && !NOT_FINITE.matcher(cell).matches()) {
      throw file.refuse("line " + line + ": " + Text.quote(cell) + " is not a number. Correct it");
    }
    return value;
  }

  /** The file's name without its extension. */
  String stem() {
    return file.shownName().replaceFirst("(?i)(?<=.)(\\.spectrum)?\\.[^.]*$", "");
  }

  /** A library of one spectrum, whose values are divided by {@code full}. */
  Library single(String name, Bands bands, double[] values, double full, Metadata metadata) {
    double[][] spectra = {Arrays.stream(values).map(value -> value / full).toArray()};
    return bands.library(file, List.of(name), spectra).with(metadata);
  }

  /** The text of a field, or an empty one. */
  static String field(Metadata fields, String name) {
    return fields.column(name).map(values -> values.get(0)).orElse("");
  }

  /** Refuses a file that has fewer bands than its header announces. */
  void checkCount(String announced, int found, int slack) {
    if (announced.matches("\\d{1,9}") && Integer.parseInt(announced) > found + slack) {
      throw file.refuse(
          "the file is truncated: it has "
              + found
              + " of "
              + announced
              + " bands. Copy or download it again");
    }
  }
}
