package io.unmix.internal.format.ascii;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads the ASCII records of the USGS library, splib07. Each file is a title and one column. The
 * wavelengths are a record of their own, beside the spectrum or one directory up.
 */
final class Usgs {
  static final Pattern MARK = Pattern.compile("\\A\\s*[\\w ]{1,40} Record=\\h*\\d+:");

  private static final Pattern TITLE = Pattern.compile("(.*?) Record=\\h*(\\d+):\\h*(.*)");
  private static final Pattern MEASUREMENT =
      Pattern.compile("(.*?)\\h*((?:ASD|BECK|NIC4|AVIRIS)\\w*)\\h+([A-Z]{4})");
  private static final Pattern AUXILIARY =
      Pattern.compile("(?i)(.*\\h)?(wave(length|number)|bandpass|resolution|srf|error).*");
  private static final Pattern CHAPTER = Pattern.compile("Chapter\\w_(.+)");

  /** The library writes -1.23e34 for a deleted channel. */
  static final double DELETED = -1e30;

  private record Entry(String library, String number, String title, double[] values) {
    Wavelengths wavelengths() {
      boolean lengths = title.toLowerCase(Locale.ROOT).contains("wavelength");
      return new Wavelengths(values, new double[0], lengths ? "µm" : "cm-1");
    }
  }

  private final Map<URI, List<Entry>> axes = new HashMap<>();

  private static Entry entry(Listing listing) {
    int line = listing.find(TITLE);
    Matcher title = TITLE.matcher(line < listing.lines().size() ? listing.lines().get(line) : "");
    if (!title.matches()) {
      throw listing
          .file()
          .refuse("does not start as a USGS record does, with 'splib07a Record=1: title'");
    }
    double[] values =
        Arrays.stream(listing.columns(line + 1, 1)[0])
            .map(v -> v < DELETED ? Double.NaN : v)
            .toArray();
    return new Entry(title.group(1), title.group(2), Text.oneLine(title.group(3)), values);
  }

  /** Whether a record holds wavelengths, band widths or error bars. */
  static boolean isAuxiliary(Location file, String head) {
    Matcher title = TITLE.matcher(head.strip().lines().findFirst().orElse(""));
    return title.matches()
        && (file.name().startsWith("errorbars")
            || title.group(1).startsWith("error")
            || (AUXILIARY.matcher(title.group(3)).matches()
                && !MEASUREMENT.matcher(title.group(3)).matches()));
  }

  Library read(Listing listing) throws IOException {
    Location file = listing.file();
    Entry entry = entry(listing);
    Matcher measurement = MEASUREMENT.matcher(entry.title);
    boolean described = measurement.matches();
    String name = (described ? measurement.group(1) : entry.title).replaceAll("\\h+", " ");
    String spectrometer = described ? measurement.group(2) : "";
    Matcher chapter = CHAPTER.matcher(file.parent().name());
    Metadata metadata =
        Metadata.NONE
            .with("name", List.of(name))
            .with("material", List.of(name.replaceFirst(" .*", "")))
            .with("chapter", List.of(chapter.matches() ? chapter.group(1) : ""))
            .with("record", List.of(entry.number))
            .with("spectrometer", List.of(spectrometer))
            .with("measurement", List.of(described ? measurement.group(3) : ""));
    Wavelengths wavelengths = wavelengths(file, entry, spectrometer);

    return new Library(
            file, List.of(name), new double[][] {entry.values}, wavelengths, new int[0], true)
        .with(metadata);
  }

  private Wavelengths wavelengths(Location file, Entry entry, String spectrometer)
      throws IOException {
    List<Entry> found = new ArrayList<>();
    for (Location directory : List.of(file.parent(), file.parent().parent())) {
      if (found.isEmpty()) {
        axesIn(directory).stream()
            .filter(axis -> axis.values.length == entry.values.length)
            .forEach(found::add);
      }
    }
    String instrument = spectrometer.replaceFirst("^(ASD|BECK|NIC4|AVIRIS).*", "$1");
    prefer(found, axis -> axis.library.equals(entry.library));
    prefer(found, axis -> axis.title.contains(instrument));
    prefer(found, axis -> axis.wavelengths().lengths());
    if (found.isEmpty()) {
      return Wavelengths.NONE;
    }
    Wavelengths first = found.get(0).wavelengths();
    for (Entry other : found) {
      double[] own = first.inNanometres().centres();
      double[] others = other.wavelengths().on(first);
      if (!IntStream.range(0, own.length)
          .allMatch(b -> Math.abs(own[b] - others[b]) <= 1e-4 * own[b])) {
        throw file.refuse(
            "its wavelengths could be "
                + Text.quote(found.get(0).title)
                + " or "
                + Text.quote(other.title)
                + ". Keep only the right record beside it");
      }
    }
    return first;
  }

  private static void prefer(List<Entry> entries, Predicate<Entry> test) {
    if (entries.stream().anyMatch(test)) {
      entries.removeIf(test.negate());
    }
  }

  private List<Entry> axesIn(Location directory) throws IOException {
    List<Entry> found = axes.get(directory.uri());
    if (found == null) {
      found = new ArrayList<>();
      for (String name : directory.list()) {
        Location file = directory.child(name);
        if (name.matches("(?i)[^.].*wave(length|number).*|wave(length|number).*")
            && file.isFile()
            && MARK.matcher(Listings.head(file)).find()) {
          Entry entry = entry(Listing.read(file));
          if (entry.title.matches("(?i).*wave(length|number).*")
              && Arrays.stream(entry.values).allMatch(value -> value > 0)) {
            found.add(entry);
          }
        }
      }
      axes.put(directory.uri(), found);
    }
    return found;
  }
}
