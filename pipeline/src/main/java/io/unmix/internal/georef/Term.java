package io.unmix.internal.georef;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * A part of a coordinate system with its names in all notations: a row of terms.tsv, which explains
 * the columns.
 */
record Term(String kind, String name, List<String> aliases, String value, Pattern spellings) {
  private static final Pattern FILLERS =
      Pattern.compile("^d_|datum|ensemble|19(?=\\d\\d)|[^a-z0-9+]");
  static final List<Term> ALL = table("terms.tsv").map(Term::of).toList();

  /** The rows of a resource of this package, without its comments. */
  static Stream<String[]> table(String name) {
    try (InputStream stored = Term.class.getResourceAsStream(name);
        InputStream bytes = name.endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
      String[] rows = new String(bytes.readAllBytes(), StandardCharsets.ISO_8859_1).split("\n");
      return Stream.of(rows).filter(row -> !row.startsWith("#")).map(row -> row.split("\t", -1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A name without what the spellings of Esri, GDAL and EPSG differ in. */
  static String key(String name) {
    return FILLERS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  private static Term of(String[] row) {
    String aliases = row.length > 2 ? row[2] : "";
    String keys = (key(row[1]) + " " + aliases).strip().replace("_", "").replace(' ', '|');
    String value = row.length > 3 ? row[3] : "";
    return new Term(row[0], row[1], List.of(aliases.split(" ")), value, Pattern.compile(keys));
  }

  static Stream<Term> all(String kind) {
    return ALL.stream().filter(term -> term.kind.equals(kind));
  }

  /** The one that any notation names or numbers so. */
  static Optional<Term> named(String kind, String name) {
    String key = key(name);
    return all(kind).filter(term -> term.spellings.matcher(key).matches()).findFirst();
  }

  /** The size of a unit, or the code of a datum. */
  static double valueOf(String kind, String name, double fallback) {
    return named(kind, name).map(term -> Double.valueOf(term.value)).orElse(fallback);
  }

  static Optional<String> nameOf(String kind, double value) {
    return all(kind)
        .filter(term -> Double.parseDouble(term.value) == value)
        .map(Term::name)
        .findFirst();
  }
}
