package io.unmix.internal.format.envi;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The fields of an ENVI header. Keys are in lower case; a field with an empty value is absent. */
final class EnviHeader {
  private static final Pattern ANY_FIELD = Pattern.compile("(?im)^[ \\t]*samples[ \\t]*=");
  private static final Pattern COMMENT_LINE = Pattern.compile("(?m)^[ \\t]*;.*$");

  private final Location file;
  private final Map<String, String> fields = new HashMap<>();

  private EnviHeader(Location file) {
    this.file = file;
  }

  static EnviHeader read(Location file) throws IOException {
    return find(file)
        .orElseThrow(
            () -> file.refuse("this is not an ENVI header, which starts with the word ENVI"));
  }

  /** Nothing if the file is a header of another kind. */
  static Optional<EnviHeader> find(Location file) throws IOException {
    String text = Text.decode(file.readAll(Limits.HEADER_BYTES, "an ENVI header"));
    if (!text.stripLeading().regionMatches(true, 0, "ENVI", 0, 4)
        && !ANY_FIELD.matcher(text).find()) {
      return Optional.empty();
    }
    EnviHeader header = new EnviHeader(file);
    header.parse(COMMENT_LINE.matcher(text.replace('\u00a0', ' ')).replaceAll(""));
    return Optional.of(header);
  }

  private void parse(String text) {
    for (int at = 0; at < text.length(); ) {
      int end = text.indexOf('\n', at);
      end = end < 0 ? text.length() : end;
      int equals = text.substring(at, end).indexOf('=');
      if (equals >= 0) {
        String key =
            text.substring(at, at + equals)
                .strip()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_]+", " ");
        int start = at + equals + 1;
        while (start < text.length() && Character.isWhitespace(text.charAt(start))) {
          start++;
        }
        if (text.startsWith("{", start)) {
          end = closingBrace(text, start, key) + 1;
          put(key, text.substring(start, end));
        } else if (start < end) {
          put(key, text.substring(start, end).replaceFirst(";.*", "").strip());
        }
      }
      at = end + 1;
    }
  }

  private int closingBrace(String text, int open, String key) {
    int depth = 0;
    for (int i = open; i < text.length(); i++) {
      depth += text.charAt(i) == '{' ? 1 : text.charAt(i) == '}' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    // Free text may hold a stray opening brace; a list that swallowed the next field may not.
    int first = text.indexOf('}', open);
    if (first < 0 || !key.equals("description")) {
      throw file.refuse(
          "the list of " + Text.quote(key) + " has no closing brace. The header may be truncated");
    }
    return first;
  }

  private void put(String key, String value) {
    if (!unbraced(value).isEmpty()) {
      fields.put(key, value);
    }
  }

  private static String unbraced(String value) {
    return value.startsWith("{") ? value.substring(1, value.length() - 1).strip() : value;
  }

  Location file() {
    return file;
  }

  BadInputException refuse(String cause) {
    return file.refuse(cause);
  }

  /** The value as written, with its braces. */
  Optional<String> raw(String key) {
    return Optional.ofNullable(fields.get(key));
  }

  String text(String key, String fallback) {
    return raw(key).map(value -> Text.oneLine(unbraced(value).replace("\"", ""))).orElse(fallback);
  }

  double number(String key, double fallback) {
    return fields.containsKey(key) ? parseNumber(key, text(key, "")) : fallback;
  }

  long integer(String key, long fallback) {
    double value = number(key, (double) fallback);
    if (value != Math.rint(value) || value < 0 || value > 1e15) {
      throw file.refuse(
          Text.quote(key) + " must be a whole number, 0 or more, got " + Text.quote(text(key, "")));
    }
    return (long) value;
  }

  long integer(String key) {
    if (!fields.containsKey(key)) {
      throw file.refuse("the header lacks " + Text.quote(key) + ". Add a line '" + key + " = ...'");
    }
    return integer(key, 0);
  }

  /** The items of a list; none if it is absent. */
  List<String> items(String key) {
    return split(key, ",");
  }

  double[] numbers(String key) {
    return split(key, "[,\\s]").stream().mapToDouble(item -> parseNumber(key, item)).toArray();
  }

  private List<String> split(String key, String separator) {
    return Arrays.stream(raw(key).map(EnviHeader::unbraced).orElse("").split(separator, -1))
        .map(Text::oneLine)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  private double parseNumber(String key, String text) {
    if (!NumberStyle.POINT.matches(text) && !NumberStyle.missing(text)) {
      throw file.refuse(Text.quote(key) + " holds " + Text.quote(text) + ", which is not a number");
    }
    return NumberStyle.POINT.parse(text);
  }
}
