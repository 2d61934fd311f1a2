package io.unmix.internal.format.text;

import com.google.errorprone.annotations.FormatMethod;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.UniversalDetector;

/** Decoding users' text, and writing numbers and names so that they read back as they were. */
public final class Text {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");
  private static final int LONGEST_QUOTE = 60;

  private Text() {}

  /** The character set of a stream, which this closes. Windows-1252 where it shows none. */
  public static Charset charsetOf(InputStream bytes) throws IOException {
    try (bytes) {
      String name = UniversalDetector.detectCharset(bytes);
      return Charset.forName(name != null && Charset.isSupported(name) ? name : "windows-1252");
    }
  }

  /** The text of a stream, after its byte-order mark. */
  public static Reader reader(InputStream bytes, Charset charset) throws IOException {
    PushbackReader text = new PushbackReader(new InputStreamReader(bytes, charset));
    int first = text.read();
    if (first >= 0 && first != '\uFEFF') {
      text.unread(first);
    }
    return text;
  }

  /** The text in some bytes, without byte-order marks or Ctrl-Z. Its lines end in a line feed. */
  public static String decode(byte[] bytes) {
    try {
      return new String(bytes, charsetOf(new ByteArrayInputStream(bytes)))
          .replaceAll("[\\uFEFF\\u001A]", "")
          .replaceAll("\r{1,2}\n|\r", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
