package io.unmix.internal.format.vector;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The attribute table of a shapefile.
 *
 * @param rows nothing for one that is marked as deleted
 */
record Dbase(List<String> fields, List<Optional<List<String>>> rows) {
  private static final int FIELD_BYTES = 32;

  /** Code pages, by the language driver's number in the header. */
  private static final Map<Integer, String> DRIVERS =
      Arrays.stream(
              "1=437 2=850 3=1252 19=932 31=852 38=866 77=936 78=949 79=950 80=874 100=852 101=866 106=737 107=857 120=950 121=949 122=936 123=932 124=874 125=1255 126=1256 200=1250 201=1251 202=1254 203=1253 204=1257"
                  .split(" "))
          .map(pair -> pair.split("=", -1))
          .collect(Collectors.toMap(pair -> Integer.valueOf(pair[0]), pair -> pair[1]));

  /** Reads it in a code page; without one, in the header's, or else as any other text is read. */
  static Dbase read(Location file, String codePage) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.wrap(file.readAll(Limits.CHUNK_BYTES / 2, "an attribute table"))
            .order(ByteOrder.LITTLE_ENDIAN);
    try {
      Optional<Charset> charset =
          charset(
              file, codePage.isEmpty() ? DRIVERS.getOrDefault(bytes.get(29) & 255, "") : codePage);
      List<Integer> fields = new ArrayList<>();
      for (int at = FIELD_BYTES; bytes.get(at) != '\r'; at += FIELD_BYTES) {
        fields.add(at);
      }
      List<Optional<List<String>>> rows = new ArrayList<>();
      for (int row = 0; row < bytes.getInt(4); row++) {
        int at = bytes.getChar(8) + row * bytes.getChar(10);
        boolean deleted = bytes.get(at++) == '*';
        List<String> values = new ArrayList<>();
        for (int field : fields) {
          int length = bytes.get(field + 16) & 255;
          String value = text(bytes, at, length, charset);
          boolean number = bytes.get(field + 11) == 'N' || bytes.get(field + 11) == 'F';
          values.add(number ? value.replaceFirst("^\\*+$|\\.0*$|(\\.\\d*[1-9])0+$", "$1") : value);
          at += length;
        }
        rows.add(deleted ? Optional.empty() : Optional.of(values));
      }
      return new Dbase(
          fields.stream().map(field -> text(bytes, field, 11, charset)).toList(), rows);
    } catch (IndexOutOfBoundsException e) {
      throw file.refuse("the table is damaged or truncated. Copy it again");
    }
  }

  private static Optional<Charset> charset(Location file, String codePage) {
    String name =
        codePage
            .replaceFirst("(?i)^(ANSI|OEM|CP)[ -]?", "")
            .replaceFirst("^8859-?", "ISO-8859-")
            .replace("65001", "UTF-8");
    return codePage.isEmpty() || codePage.equalsIgnoreCase("System")
        ? Optional.empty()
        : Optional.of(
            Stream.of("windows-" + name, "cp" + name, name)
                .filter(
                    candidate -> candidate.matches("\\w[\\w-]*") && Charset.isSupported(candidate))
                .findFirst()
                .map(Charset::forName)
                .orElseThrow(
                    () ->
                        file.refuse(
                            "its code page "
                                + Text.quote(codePage)
                                + " is unknown. Correct the .cpg file beside it")));
  }

  private static String text(ByteBuffer bytes, int at, int most, Optional<Charset> charset) {
    int length = 0;
    while (length < most && bytes.get(at + length) != 0) {
      length++;
    }
    ByteBuffer cell = bytes.slice(at, length);
    try {
      return (charset.isPresent()
              ? charset.get().decode(cell)
              : StandardCharsets.UTF_8.newDecoder().decode(cell))
          .toString()
          .strip();
    } catch (CharacterCodingException e) {
      return Charset.forName("windows-1252").decode(cell.rewind()).toString().strip();
    }
  }
}
