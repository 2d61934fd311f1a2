package io.unmix.internal.format.vector;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The attribute table of a shapefile, read a row at a time.
 *
 * <pre>
 * header  4 rows   8 bytes before the first row   10 bytes in a row   29 language driver
 * field   0 name   11 type   16 bytes in a cell                       (32 bytes each, then CR)
 * row     0 '*' if it is deleted, and then the cells as text
 * </pre>
 */
final class Dbase implements Closeable {
  private static final int FIELD_BYTES = 32;
  private static final Pattern PADDING = Pattern.compile("^\\*+$|\\.0*$|(\\.\\d*[1-9])0+$");

  /** Each code page, and the language drivers that stand for it. */
  private static final String DRIVERS =
      """
      437 1 11 13 15 17 21 24 25 27
      850 2 10 14 16 18 20 22 26 29 37 55
      852 31 34 35 64 100 135
      857 107 136
      860 36
      861 103
      863 28 108
      865 8 23 102
      866 38 101
      737 106 134
      874 80 124
      932 19 123
      936 77 122
      949 78 121
      950 79 120
      1250 200
      1251 201
      1252 3 87 88 89
      1253 203
      1254 202
      1255 125
      1256 126
      1257 204
      x-MacRoman 4
      x-MacCyrillic 150
      x-MacCentralEurope 151
      x-MacGreek 152
      Kamenicky 104
      Mazovia 105
      """;

  private record Field(String name, int start, int length, boolean number) {}

  private final Location file;
  private final InputStream in;
  private final List<Field> fields = new ArrayList<>();
  private String codePage = "";
  private Optional<Charset> charset = Optional.empty();
  private int rows;
  private int rowBytes;

  Dbase(Location file) throws IOException {
    this.file = file;
    in = new BufferedInputStream(file.open());
  }

  /** Declares the fields. The code page that a .cpg file states goes before the header's. */
  void readHeader(String stated, LayerBuilder layer) throws IOException {
    ByteBuffer head = ByteBuffer.wrap(next(FIELD_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    rows = head.getInt(4);
    rowBytes = head.getChar(10);
    // These words mean whatever the writer's Windows used.
    codePage =
        stated.matches("(?i)|ANSI|OEM|System|LDID/\\d+")
            ? ofDriver(stated.contains("/") ? stated.substring(5) : "" + (head.get(29) & 255))
                .orElse(stated.equalsIgnoreCase("OEM") ? stated : "")
            : stated;
    charset = charset(codePage);
    byte[] list = next(head.getChar(8) - FIELD_BYTES);
    int start = 1;
    for (int at = 0; at + FIELD_BYTES <= list.length && list[at] != '\r'; at += FIELD_BYTES) {
      Field field =
          new Field(
              layer.declare(text(list, at, 11)),
              start,
              list[at + 16] & 255,
              list[at + 11] == 'N' || list[at + 11] == 'F');
      start += field.length;
      if (layer.keeps(field.name)) {
        fields.add(field);
      }
    }
    if (start > rowBytes) {
      throw damaged();
    }
  }

  int rows() {
    return rows;
  }

  /** Hands the next row to the layer, unless it is marked as deleted. Returns whether it did. */
  boolean readRow(LayerBuilder layer) throws IOException {
    byte[] row = next(rowBytes);
    for (Field field : row[0] == '*' ? List.<Field>of() : fields) {
      String value = text(row, field.start, field.length);
      layer.value(field.name, field.number ? PADDING.matcher(value).replaceFirst("$1") : value);
    }
    return row[0] != '*';
  }

  private byte[] next(int count) throws IOException {
    byte[] bytes = in.readNBytes(Math.max(0, count));
    if (bytes.length != count) {
      throw damaged();
    }
    return bytes;
  }

  private RuntimeException damaged() {
    return file.refuse("the table is damaged or truncated. Copy it again");
  }

  private static Optional<String> ofDriver(String driver) {
    return DRIVERS
        .lines()
        .filter(line -> (line + " ").contains(" " + driver + " "))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .findFirst();
  }

  private static Optional<Charset> charset(String codePage) {
    String name =
        codePage
            .replaceFirst("(?i)^(ANSI|OEM|CP|Windows)[ _-]?", "")
            .replaceFirst("(?i)^(ISO[ _-]?)?(8859[ _-]?|2859)", "ISO-8859-")
            .replaceFirst("(?i)^(65001|UTF.?8)$", "UTF-8");
    return Stream.of("windows-" + name, "cp" + name, name)
        .filter(candidate -> candidate.matches("\\w[\\w-]*") && Charset.isSupported(candidate))
        .findFirst()
        .map(Charset::forName);
  }

  /** ASCII is the same in every code page, even in one that is not known. */
  private String text(byte[] bytes, int start, int most) {
    int end = start;
    boolean ascii = true;
    for (; end < start + most && bytes[end] != 0; end++) {
      ascii &= bytes[end] > 0;
    }
    if (ascii || charset.isPresent()) {
      return new String(bytes, start, end - start, charset.orElse(StandardCharsets.US_ASCII))
          .strip();
    }
    if (!codePage.isEmpty()) {
      throw file.refuse(
          "its code page "
              + Text.quote(codePage)
              + " is unknown. Name one, such as 850 or UTF-8, in a .cpg file beside it");
    }
    return Text.decode(Arrays.copyOfRange(bytes, start, end)).strip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
