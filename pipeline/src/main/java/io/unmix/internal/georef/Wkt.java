package io.unmix.internal.georef;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A node of well-known text, the usual notation for coordinate systems.
 *
 * @param values its numbers, words and quoted names, as written
 * @param children the nodes that follow them
 */
record Wkt(String keyword, List<String> values, List<Wkt> children) {
  private static final Pattern TOKEN =
      Pattern.compile("(?:\"[^\"]*+\")++|[\\[\\]()]|[^\\s,\"\\[\\]()]++");
  private static final int DEEPEST = 16;

  /** A node with a name, and after it numbers and nodes. */
  static Wkt of(String keyword, String name, Object... items) {
    List<String> values = new ArrayList<>(List.of('"' + name.replace('"', '\'') + '"'));
    List<Wkt> children = new ArrayList<>();
    for (Object item : items) {
      if (item instanceof Wkt child) {
        children.add(child);
      } else {
        values.add(item instanceof Double number ? Notation.real(number) : "\"" + item + '"');
      }
    }
    return new Wkt(keyword, values, children);
  }

  /** Nothing unless the text starts with a complete node. */
  static Optional<Wkt> parse(String text) {
    List<String> tokens = TOKEN.matcher(text).results().map(MatchResult::group).toList();
    List<Wkt> open = new ArrayList<>();
    for (int i = 0; i < tokens.size() && open.size() < DEEPEST; i++) {
      if (i + 1 < tokens.size() && "[(".contains(tokens.get(i + 1))) {
        open.add(
            new Wkt(
                tokens.get(i++).toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>()));
      } else if (open.isEmpty()) {
        break;
      } else if ("])".contains(tokens.get(i))) {
        Wkt closed = open.remove(open.size() - 1);
        if (open.isEmpty()) {
          return Optional.of(closed);
        }
        open.get(open.size() - 1).children.add(closed);
      } else {
        open.get(open.size() - 1).values.add(tokens.get(i));
      }
    }
    return Optional.empty();
  }

  /** Whether its keyword matches a pattern. */
  boolean is(String keywords) {
    return keyword.matches(keywords);
  }

  String name() {
    return values.isEmpty() ? "" : values.get(0).replace("\"", "");
  }

  /** NaN if there is no number at this place, of which the name has the first. */
  double number(int index) {
    return index < values.size() ? Notation.parse(values.get(index).replace("\"", "")) : Double.NaN;
  }

  Optional<Wkt> child(String keywords) {
    return children.stream().filter(child -> child.is(keywords)).findFirst();
  }

  /** A copy without such nodes at any depth. */
  Wkt without(String keywords) {
    return new Wkt(
        keyword,
        values,
        children.stream().filter(c -> !c.is(keywords)).map(c -> c.without(keywords)).toList());
  }

  Wkt plus(Wkt child) {
    return new Wkt(keyword, values, Stream.concat(children.stream(), Stream.of(child)).toList());
  }

  /** The system without any heights. */
  Wkt horizontal() {
    return is("COMPD_CS|COMPOUNDCRS") && !children.isEmpty() ? children.get(0) : this;
  }

  /** The EPSG code that it gives itself, or 0. */
  int code() {
    return children.stream()
        .filter(child -> child.is("AUTHORITY|ID") && child.name().equalsIgnoreCase("EPSG"))
        .mapToInt(child -> (int) child.number(1))
        .findFirst()
        .orElse(0);
  }

  @Override
  public String toString() {
    return Stream.concat(values.stream(), children.stream().map(Wkt::toString))
        .collect(Collectors.joining(",", keyword + "[", "]"));
  }
}
