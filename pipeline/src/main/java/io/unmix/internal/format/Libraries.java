package io.unmix.internal.format;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.ascii.Listings;
import io.unmix.internal.format.csv.CsvLibrary;
import io.unmix.internal.format.envi.EnviLibrary;
import io.unmix.internal.library.FillValues;
import io.unmix.internal.library.Library;
import io.unmix.internal.option.Settings;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.known.TableLayout;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Reads spectral libraries of every format. */
public final class Libraries {

  private final Listings listings = new Listings();
  private final String variable;
  private final Optional<TableLayout> layout;
  private final Consumer<Notice> notices;

  private Libraries(String variable, Optional<TableLayout> layout, Consumer<Notice> notices) {
    this.layout = layout;
    this.variable = variable;
    this.notices = notices;
  }

  /** Reads a whole library from a file that needs no further word. */
  public static Library read(Location file) {
    return read(file, "", notice -> {});
  }

  /** Reads a file, or the files of a pattern; {@code variable} names the array, or is empty. */
  public static Library read(Location file, String variable, Consumer<Notice> notices) {
    return read(List.of(file), variable, notices);
  }

  /**
   * Reads files and patterns as one library, in the order given and each file once. The spectra of
   * several files get the metadata column "file".
   */
  public static Library read(List<Location> given, String variable, Consumer<Notice> notices) {
    return new Libraries(variable, Optional.empty(), notices)
        .all(given, Collections.nCopies(given.size(), 1.0));
  }

  /**
   * Reads files and patterns as one library, and multiplies the spectra of each by its own factor.
   */
  public static Library read(
      List<Location> given, List<Double> scales, Settings settings, Consumer<Notice> notices) {
    return new Libraries(
            settings.get(LibraryOptions.VARIABLE), settings.find(LibraryOptions.LAYOUT), notices)
        .all(given, scales);
  }

  private Library all(List<Location> given, List<Double> scales) {
    Map<URI, Double> factors = new HashMap<>();
    for (int i = 0; i < given.size() && scales.stream().anyMatch(scale -> scale != 1); i++) {
      for (Location file : files(given.subList(i, i + 1))) {
        factors.putIfAbsent(file.uri(), scales.get(i));
      }
    }
    List<Location> files = files(given);
    if (files.size() == 1) {
      return one(files.get(0)).times(scales.get(0));
    }
    List<Library> libraries = new ArrayList<>();
    int spectra = 0;
    for (Location file : files) {
      Library library = one(file).times(factors.getOrDefault(file.uri(), 1.0));
      spectra += library.names().size();
      if (spectra > Limits.LIBRARY_SPECTRA) {
        throw file.refuse(
            "with this file the library is past the limit of "
                + Limits.LIBRARY_SPECTRA
                + " spectra");
      }
      libraries.add(library.amongOthers());
    }

    return Library.joined(given.get(0), libraries);
  }

  /** The files that hold spectra. A pattern also matches what merely comes with them. */
  private static List<Location> files(List<Location> given) {
    Map<URI, Location> files = new LinkedHashMap<>();
    Set<URI> companions = new HashSet<>();
    for (Location path : given) {
      try {
        boolean pattern = path.isPattern();
        List<Location> matches = new ArrayList<>();
        for (Location file : path.matches()) {
          if (!pattern || (file.isFile() && !Listings.isAuxiliary(file))) {
            matches.add(file);
          }
        }
        if (matches.isEmpty()) {
          throw path.refuse("no file of spectra matches this pattern");
        }
        for (Location file : matches) {
          if (pattern
              && !companions.contains(file.uri())
              && file.name().matches("(?i).*\\.(hdr|sli)")) {
            EnviLibrary.files(file).stream()
                .map(Location::uri)
                .filter(uri -> !uri.equals(file.uri()))
                .forEach(companions::add);
          }
          files.putIfAbsent(file.uri(), file);
        }
      } catch (IOException e) {
        throw path.refuse("cannot be read", e);
      }
    }
    given.forEach(path -> companions.remove(path.uri()));
    files.keySet().removeAll(companions);
    return List.copyOf(files.values());
  }

  private Library unlisted(Location file) throws IOException {
    Format format = Formats.of(file);
    return format.equals(Formats.TEXT) || format.equals(Formats.WORKBOOK)
        ? CsvLibrary.read(file, variable, layout, notices)
        : format.libraries().read(file, variable, notices);
  }

  private Library one(Location file) {
    try {
      Optional<Library> listed = listings.read(file, notices);
      return FillValues.marked(listed.isPresent() ? listed.get() : unlisted(file), notices);
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }
}
