package io.unmix.internal.format.text;

import com.google.errorprone.annotations.FormatMethod;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;

/** Decoding users' text, and writing numbers and names so that they read back as they were. */
public final class Text {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");
  private static final int LONGEST_QUOTE = 60;

  private Text() {}

  /**
   * UTF-8, UTF-16 or UTF-32 where the bytes say so, else Windows-1252; lines end in a line feed.
   */
  public static String decode(byte[] bytes) {
    String text;
    try {
      text = charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      // A stray byte must not garble the rest of a UTF-8 file.
      String lenient = new String(bytes, StandardCharsets.UTF_8);
      long flawed = lenient.chars().filter(c -> c == '\uFFFD').count();
      text =
          lenient.chars().filter(c -> c > 127).count() >= 2 * flawed && flawed > 0
              ? lenient
              : new String(bytes, WINDOWS);
    }
    // Files joined by a script can hold further byte-order marks, and old ones end in Ctrl-Z.
    return text.replace("\uFEFF", "").replace("\u001A", "").replaceAll("\r+\n|\r", "\n");
  }

  private static Charset charset(byte[] bytes) {
    if (bytes.length < 4) {
      return StandardCharsets.UTF_8;
    }
    int start = ByteBuffer.wrap(bytes).getInt();
    if (start == 0xfffe0000 || start == 0xfeff) {
      return Charset.forName("UTF-32");
    }
    if (start >>> 16 == 0xfffe || (bytes[0] != 0 && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if (start >>> 16 == 0xfeff || (bytes[0] == 0 && bytes[1] != 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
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

  /** A number rounded to some significant digits, for reading. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 9 ? rounded.toString() : rounded.toPlainString();
  }

  /** Formats in the same way in every locale. */
  @FormatMethod
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
