package io.unmix.internal.format.envi;

import io.unmix.internal.format.text.Text;
import java.util.List;

/** Builds the header of a little-endian float32 BIP image. */
public final class EnviHeaderWriter {
  /** GDAL stops reading a header at a line of 10,000 characters. */
  private static final int LINE_LENGTH = 100;

  private final StringBuilder text = new StringBuilder("ENVI\n");

  /** Starts with the fields that describe the layout. */
  public EnviHeaderWriter(String description, int lines, int samples, int bands) {
    list("description", List.of(description));
    field("samples", Integer.toString(samples));
    field("lines", Integer.toString(lines));
    field("bands", Integer.toString(bands));
    field("header offset", "0");
    field("file type", "ENVI Standard");
    field("data type", "4");
    field("interleave", "bip");
    field("byte order", "0");
  }

  /** Adds a field whose value is already in the header's syntax. */
  public EnviHeaderWriter field(String key, String value) {
    text.append(key).append(" = ").append(value).append('\n');
    return this;
  }

  /** Adds a list. The format has no quoting, so its own punctuation in an item is replaced. */
  public EnviHeaderWriter list(String key, List<String> items) {
    StringBuilder list = new StringBuilder("{");
    int lineStart = 0;
    for (int i = 0; i < items.size(); i++) {
      list.append(i == 0 ? "" : ",");
      if (list.length() - lineStart > LINE_LENGTH) {
        lineStart = list.append('\n').length();
      }
      String item =
          Text.oneLine(
              items
                  .get(i)
                  .replace('{', '(')
                  .replace('}', ')')
                  .replace('=', '-')
                  .replaceAll("[,;]\\s*", " "));
      list.append(i == 0 ? "" : " ").append(item.isEmpty() ? "unnamed" : item);
    }
    return field(key, list.append('}').toString());
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
