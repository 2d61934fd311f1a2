package io.unmix.internal.library;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a library says about each of its spectra, such as its class.
 *
 * @param columns by name, in the file's order; each has a text for each spectrum, which is empty
 *     where the file has none
 */
public record Metadata(Map<String, List<String>> columns) {
  /** Nothing is said. */
  public static final Metadata NONE = new Metadata(Map.of());

  /** The column of this name, or else the only one that differs from it in letter case alone. */
  public Optional<List<String>> column(String name) {
    List<String> alike = columns.keySet().stream().filter(name::equalsIgnoreCase).toList();
    return Optional.ofNullable(columns.get(alike.size() == 1 ? alike.get(0) : name));
  }

  /** A copy with one more column. A name that is taken gets a number. */
  public Metadata with(String name, List<String> values) {
    Map<String, List<String>> more = new LinkedHashMap<>(columns);
    String unique = name;
    for (int copy = 2; more.containsKey(unique); copy++) {
      unique = name + "_" + copy;
    }
    more.put(unique, List.copyOf(values));
    return new Metadata(Collections.unmodifiableMap(more));
  }

  /** That of some spectra. */
  public Metadata select(int[] spectra) {
    Map<String, List<String>> some = new LinkedHashMap<>();
    columns.forEach(
        (name, all) -> some.put(name, IntStream.of(spectra).mapToObj(all::get).toList()));
    return new Metadata(Collections.unmodifiableMap(some));
  }

  /** That of several libraries, one after the other. Columns meet by name, in any letter case. */
  static Metadata of(List<Library> libraries) {
    Metadata names = NONE;
    for (Library library : libraries) {
      Metadata earlier = names;
      for (String name : library.metadata().columns.keySet()) {
        names = earlier.column(name).isPresent() ? names : names.with(name, List.of());
      }
    }
    Metadata joined = NONE;
    for (String name : names.columns.keySet()) {
      List<String> values = new ArrayList<>();
      for (Library library : libraries) {
        values.addAll(
            library
                .metadata()
                .column(name)
                .orElse(Collections.nCopies(library.names().size(), "")));
      }
      joined = joined.with(name, values);
    }
    return joined;
  }
}
