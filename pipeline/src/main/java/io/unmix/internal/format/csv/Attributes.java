package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.model.Endmembers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a table says about its spectra, and which of that names them. */
final class Attributes {
  /**
   * One text for each spectrum.
   *
   * @param key its label in the table, or empty
   * @param words whether it is text rather than numbers
   * @param leading whether it stands before the bands
   */
  record Attribute(String key, List<String> values, boolean words, boolean leading) {
    long variety() {
      return values.stream().filter(value -> !NumberStyle.POINT.matches(value)).distinct().count();
    }

    boolean headsAxis() {
      return Labels.speaksOfBands(key);
    }
  }

  private final List<Attribute> all = new ArrayList<>();
  private final boolean headers;
  private final int count;

  /** {@code headers} tells that they are the rows above columns of spectra. */
  Attributes(List<Attribute> attributes, boolean headers, int count) {
    this.headers = headers;
    this.count = count;
    for (Attribute attribute : attributes) {
      List<String> values =
          attribute.values.stream().map(Records::unguard).map(Text::oneLine).toList();
      if (!values.stream().allMatch(String::isEmpty)) {
        all.add(
            new Attribute(Text.oneLine(attribute.key), values, attribute.words, attribute.leading));
      }
    }
  }

  List<String> names() {
    return naming()
        .map(
            found ->
                found.words || headers
                    ? found.values
                    : found.values.stream()
                        .map(v -> v.replaceFirst("^(\\d+)\\.0+$", "$1"))
                        .toList())
        .orElse(Endmembers.defaultNames(count));
  }

  Metadata metadata() {
    Metadata metadata = Metadata.NONE;
    Optional<Attribute> naming = naming();
    for (int i = 0; i < all.size(); i++) {
      Attribute attribute = all.get(i);
      boolean keyless = attribute.key.isEmpty() || isCorner(attribute);
      boolean names =
          naming.equals(Optional.of(attribute))
              && all.stream().noneMatch(a -> a.key.equalsIgnoreCase("name"));
      metadata =
          metadata.with(
              keyless ? names ? "name" : "column_" + (i + 1) : attribute.key, attribute.values);
    }
    return metadata;
  }

  /** The labels of those that hold numbers, which the user might have meant for bands. */
  List<String> numeric() {
    return all.stream()
        .filter(
            a -> (!a.words || (headers && a.variety() == 0)) && !a.key.isEmpty() && !isCorner(a))
        .map(Attribute::key)
        .toList();
  }

  /** Whether its label is that of the axis, and not its own. */
  private boolean isCorner(Attribute attribute) {
    return attribute.headsAxis() && (headers || attribute.equals(all.get(0)));
  }

  private Optional<Attribute> naming() {
    return headers ? namingRow() : namingColumn();
  }

  /** The row with the axis' label, unless that holds units; else the most specific one. */
  private Optional<Attribute> namingRow() {
    return first(a -> a.leading && a.headsAxis() && !holdsUnits(a))
        .or(() -> first(a -> a.leading && Labels.isName(a.key)))
        .or(
            () ->
                all.stream()
                    .filter(a -> a.leading && a.words && !Labels.isRemark(a.key))
                    .reduce((far, near) -> near.variety() >= far.variety() ? near : far))
        .or(() -> first(a -> a.leading));
  }

  private boolean holdsUnits(Attribute row) {
    return count > 1
        ? row.values.stream().distinct().count() == 1
        : (Labels.isValue(row.values.get(0)) || row.values.get(0).startsWith("%"))
            && all.stream().anyMatch(a -> Labels.isName(a.key));
  }

  /** Of several text columns, such as a class and a name, the most specific; else an index. */
  private Optional<Attribute> namingColumn() {
    boolean alone = all.stream().filter(a -> a.leading).count() == 1;
    return mostVaried(a -> a.leading && !Labels.isRemark(a.key))
        .or(() -> mostVaried(a -> !Labels.isRemark(a.key)))
        .or(() -> first(a -> Labels.isIdentifier(a.key)))
        .or(() -> mostVaried(a -> a.leading))
        .or(() -> first(a -> a.leading && (alone || Labels.isIndex(a.key))));
  }

  private Optional<Attribute> first(Predicate<Attribute> test) {
    return all.stream().filter(test).findFirst();
  }

  private Optional<Attribute> mostVaried(Predicate<Attribute> test) {
    return all.stream()
        .filter(a -> a.words)
        .filter(test)
        .max(Comparator.comparingLong(Attribute::variety));
  }
}
