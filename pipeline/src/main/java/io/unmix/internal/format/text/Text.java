package io.unmix.internal.format.text;

import com.google.errorprone.annotations.FormatMethod;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Decoding users' text, and writing numbers and names so that they read back as they were. */
public final class Text {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");
  private static final int LONGEST_QUOTE = 60;

  private Text() {}

  /**
   * UTF-8, UTF-16 or UTF-32 where the bytes say so, else Windows-1252; lines end in a line feed.
   */
  public static String decode(byte[] bytes) {
    StringWriter text = new StringWriter(bytes.length);
    try (Reader reader = Encoding.of(() -> new ByteArrayInputStream(bytes)).reader('\t')) {
      reader.transferTo(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** The text on one line, without control characters or space around it. */
  public static String oneLine(String text) {
    return CONTROLS.matcher(text).replaceAll(" ").strip();
  }

  /** The text as HTML or XML, inside an element or an attribute in double quotes. */
  public static String markup(String text) {
    return oneLine(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** A piece of a user's file, made fit for a message. */
  public static String quote(String text) {
    String line = oneLine(text);
    return "'"
        + (line.length() > LONGEST_QUOTE ? line.substring(0, LONGEST_QUOTE) + "..." : line)
        + "'";
  }

  /** A number that reads back to the same double, without a needless ".0". */
  public static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** Formats in the same way in every locale. */
  @FormatMethod
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
