package io.unmix.internal.georef;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A node of well-known text, the usual notation for coordinate systems.
 *
 * @param word a keyword; or, without items, a number, a word or a quoted name as it is written
 */
record Wkt(String word, List<Wkt> items) {
  /** In radians, as such texts round it. */
  static final double DEGREE = 0.0174532925199433;

  /** A value, a keyword with its opening bracket, or a closing bracket. */
  private static final Pattern TOKEN =
      Pattern.compile("((?:\"[^\"]*+\")++|[^\\s,\"\\[\\]()]++)(\\s*+[\\[(])?|[\\])]");

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,99}\\.?\\d{0,99}|\\.\\d{1,99})([eE][+-]?\\d{1,4})?");
  private static final int DEEPEST = 16;

  /** NaN for anything but a decimal number. */
  static double decimal(String text) {
    String plain = text.strip().replace('\u2212', '-').replaceAll("[dD]", "e");
    return NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
  }

  /** The number with a decimal point and no exponent. It reads back to the same double. */
  static String decimal(double value) {
    String plain = Double.isFinite(value) ? BigDecimal.valueOf(value).toPlainString() : "0";
    return plain.contains(".") ? plain : plain + ".0";
  }

  /** A node of names, numbers and nodes. */
  static Wkt of(String keyword, Object... items) {
    return new Wkt(keyword, Stream.of(items).map(Wkt::item).toList());
  }

  private static Wkt item(Object item) {
    if (item instanceof String name) {
      return of('"' + name.replace('"', '\'') + '"');
    }
    return item instanceof Double number ? of(decimal(number)) : (Wkt) item;
  }

  /** A projected system of some parts, in a unit of so many metres. */
  static Wkt projected(String name, Stream<Wkt> parts, double metres) {
    Wkt unit = of("UNIT", Term.nameOf("length", metres).orElse("unknown"), metres);
    return of(
        "PROJCS", Stream.concat(Stream.concat(Stream.of(name), parts), Stream.of(unit)).toArray());
  }

  /** Nothing unless the text starts with a complete node. */
  static Optional<Wkt> parse(String text) {
    Deque<Wkt> open = new ArrayDeque<>();
    Matcher token = TOKEN.matcher(text.replaceAll("[\\p{Cc}\\u2028\\u2029]+", " "));
    while (token.find() && open.size() < DEEPEST) {
      if (token.group(2) != null) {
        open.push(new Wkt(token.group(1).toUpperCase(Locale.ROOT), new ArrayList<>()));
        continue;
      }
      Wkt item = token.group(1) == null ? open.poll() : new Wkt(token.group(1), List.of());
      if (open.isEmpty()) {
        return Optional.ofNullable(item).filter(node -> !node.items.isEmpty());
      }
      open.element().items.add(item);
    }
    return Optional.empty();
  }

  /** Whether its keyword matches a pattern. */
  boolean is(String keywords) {
    return !items.isEmpty() && word.matches(keywords);
  }

  String name() {
    return items.get(0).word.replace("\"", "");
  }

  /** NaN if there is no number at this place, of which the name has the first. */
  double number(int index) {
    return decimal(index < items.size() ? items.get(index).word.replace("\"", "") : "");
  }

  Stream<Wkt> children(String keywords) {
    return items.stream().filter(item -> item.is(keywords));
  }

  Optional<Wkt> child(String keywords) {
    return children(keywords).findFirst();
  }

  /** A copy without such nodes at any depth. */
  Wkt without(String keywords) {
    Stream<Wkt> kept = items.stream().filter(item -> !item.is(keywords));
    return new Wkt(word, kept.map(item -> item.without(keywords)).toList());
  }

  /** The size of a system's unit, in metres or in radians. */
  double unit() {
    return child("UNIT").map(unit -> unit.number(1)).orElse(1.0);
  }

  /** The same projection with coordinates in another unit; nothing if that changes nothing. */
  Optional<Wkt> inUnit(double metres) {
    double factor = unit() / metres;
    UnaryOperator<Wkt> scaled =
        part ->
            part.name().matches("(?i)false_(east|north)ing")
                ? of(part.word, part.name(), part.number(1) * factor)
                : part;
    return Optional.of(
            projected("unknown", children("GEOGCS|PROJECTION|PARAMETER").map(scaled), metres))
        .filter(other -> is("PROJCS") && Math.abs(factor - 1) > 1e-9);
  }

  /** The system without any heights. */
  Wkt horizontal() {
    return is("COMPD_CS|COMPOUNDCRS") ? child(".*").orElse(this) : this;
  }

  /** The EPSG code that it gives itself, or 0. */
  int code() {
    Stream<Wkt> codes = children("AUTHORITY|ID").filter(id -> id.name().equalsIgnoreCase("EPSG"));
    return codes.mapToInt(id -> (int) id.number(1)).findFirst().orElse(0);
  }

  @Override
  public String toString() {
    return items.isEmpty()
        ? word
        : items.stream().map(Wkt::toString).collect(Collectors.joining(",", word + "[", "]"));
  }
}
